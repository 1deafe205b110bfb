package parinf

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
)

func TestConversionRespectsArithmetic(t *testing.T) {
	fractional := nf.New([]*big.Rat{big.NewRat(1, 3), big.NewRat(1, 2), big.NewRat(-5, 7)})
	for _, k := range []nf.Field{nf.Q, nftest.Field(-2, 0, 1), nftest.Field(-8, -2, -1, 1), nftest.Field(7, 1, 0, 3, 6), fractional} {
		nftest.WithPARI(t, func(s *pari.Session) {
			in := New(s, k)
			u := nf.Trim([]*big.Rat{big.NewRat(3, 2), big.NewRat(-1, 1), big.NewRat(4, 5), big.NewRat(2, 1)}[:k.Degree()])
			f := nf.Poly{u, nil, nf.Int64(2), k.Inv(u)}
			if got := in.ToPoly(s.Pow(in.Poly(f), 2)); !nf.PolyEqual(got, k.PolyMul(f, f)) {
				t.Errorf("%v: the square is %v", k, got)
			}
			if got := in.ToElem(s.Call("nfalgtobasis", in.NF, in.Elem(u))); !nf.Equal(got, u) {
				t.Errorf("%v: got %v from a column, want %v", k, got, u)
			}
			if root, ok := in.Sqrt(k.Mul(u, u)); !ok || !nf.Equal(k.Mul(root, root), k.Mul(u, u)) {
				t.Errorf("%v: the root of a square is %v", k, root)
			}
			if _, ok := in.Sqrt(nf.Int64(101)); ok {
				t.Errorf("%v: 101 is a square", k)
			}
			if basis := in.Basis(); len(basis) != k.Degree() || !nf.Equal(basis[0], nf.Int64(1)) {
				t.Errorf("%v: the basis is %v", k, basis)
			}
		})
	}
}

func TestReduciblePolynomialIsAnError(t *testing.T) {
	for _, k := range []nf.Field{nftest.Field(-4, 0, 1), nftest.Field(1, 2, 1), nftest.Field(4, 0, 0, 0, 1)} {
		err := pari.Do(t.Context(), func(s *pari.Session) error { New(s, k); return nil })
		if !errors.Is(err, ErrReducible) || !strings.Contains(err.Error(), "divides") {
			t.Errorf("%v: got %v", k, err)
		}
	}
}

// The stand-in for nfmodpr answers as PARI 2.18 does.
func TestResiduesAreTheSameWhicheverTypeNfmodprGives(t *testing.T) {
	nftest.WithPARI(t, func(s *pari.Session) {
		k := New(s, nftest.Field(-2, 0, 1))
		newer := k.residue(s.Call(`()->(K, u, m)->my(r = nfmodpr(K, u, m)); if(type(r) == "t_FFELT" && r.f == 1, Mod(polcoef(r.pol, 0), r.p), r)`))
		for _, p := range []int{2, 3, 7} {
			for _, residue := range []pari.Gen{k.Residue(), newer} {
				if !s.Call(`(K, p, residue, back)->my(P = idealprimedec(K, p)[1], m = nfmodprinit(K, P), u = 4 * 'y + 3, r = residue(u, m));
					type(r) == "t_FFELT" && [r.p, r.f] == [p, P.f] && nfeltval(K, nfeltadd(K, back(r, m), -u), P) > 0`, k.NF, s.Small(p), residue, k.Lift()).Bool() {
					t.Errorf("a residue above %d is wrong", p)
				}
			}
		}
	})
}
