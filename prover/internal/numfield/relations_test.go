package numfield

import (
	"math/big"
	"testing"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// corank is that of the valuations of the relations X, outside S, at the ideals of
// norm up to T and any others that they meet.
const corank = `(K, S, X, T)->my(name = (P->idealhnf(K, P)), odd = (F->[name(F[i, 1]) | i <- [1..#F~], F[i, 2] % 2]));
	my(rows = [Set(odd(idealfactor(K, Colrev(x, #K.zk)))) | x <- X], small = [name(P) | P <- concat([idealprimedec(K, p, logint(T, p)) | p <- primes([2, T])])]);
	my(columns = setminus(Set(concat(concat([small], rows))), Set(apply(name, S))));
	#columns - matrank(matrix(#columns, #rows, i, j, Mod(setsearch(rows[j], columns[i]) > 0, 2)))`

func TestRelationsFromTheClassGroup(t *testing.T) {
	for _, test := range []struct {
		poly zx.Poly
		s    int64
		want int
	}{
		{zx.Ints(105, 0, 1), 2, 2},
		{zx.Ints(105, 0, 1), 1000039, 2}, // an ideal of S that no factor base has
		{zx.Ints(-113, 0, 0, 1), 113, 2},
		{zx.Ints(-1, -1, 0, 0, 0, 0, 0, 0, 0, 0, 1), 2, 0},
	} {
		for _, grh := range []bool{false, true} {
			err := pari.Do(t.Context(), func(s *pari.Session) error {
				f := new(Cache).Base(s, s.Call("nfinit", s.IntPoly(pari.Y, test.poly))).Open(s)
				support := f.Above(big.NewInt(test.s))
				r, err := f.classGroupRelations(s.Call("_.zk", f.NF), support, grh)
				if err != nil {
					return err
				}
				rows := pari.Map(r.Rows, func(row zx.Poly) pari.Gen { return s.IntPoly(pari.X, row) })
				if got := s.Call(corank, f.NF, s.Vec(support...), s.Vec(rows...), s.Small(r.Bound)).Small(); got != test.want || r.GRH && !grh {
					t.Errorf("%v without %d: the corank is %d, want %d; GRH is %v", test.poly, test.s, got, test.want, r.GRH)
				}
				return nil
			})
			if err != nil {
				t.Errorf("%v: %v", test.poly, err)
			}
		}
	}
}

// Each field is that of the 2-torsion of an elliptic curve over a field of high degree, whose numbers
// give far more than their share of the short vectors. PARI's class group would take seconds.
func TestRelationsAreFoundOverALargeSubfield(t *testing.T) {
	for _, test := range [][2]zx.Poly{
		{zx.Ints(1, 1, 0, 0, 0, 0, 0, 0, 0, 1), zx.Ints(1, 4)},
		{zx.Ints(1, 1, 0, 1, 1, 0, 0, 0, 1), zx.Ints(0, 1)},
		{zx.Ints(1, 0, 0, 0, 0, 0, 0, 0, 1), zx.Ints(1, 0, -4)},
	} {
		err := pari.Do(t.Context(), func(s *pari.Session) error {
			nf := s.Call("(m, b)->nfinit(subst(polredbest(rnfequation(nfinit(m), 'x^2 + Mod(b, m) * 'x + 16 * Mod(1 + 'y, m))), 'x, 'y))",
				s.IntPoly(pari.Y, test[0]), s.IntPoly(pari.Y, test[1]))
			f := new(Cache).Base(s, nf).Open(s)
			if basis := f.Basis(f.Above(big.NewInt(2), big.NewInt(1000003))); basis.relations == nil {
				t.Errorf("over %v the relations gave way to the class group: %v", test[0], f.reason)
			}
			return nil
		})
		if err != nil {
			t.Error(err)
		}
	}
}
