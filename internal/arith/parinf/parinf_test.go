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

func field(coefficients ...int64) nf.Field { return nf.New(nf.Lower(nf.Ints(coefficients...))) }

func TestConversionRespectsArithmetic(t *testing.T) {
	fractional := nf.New([]*big.Rat{big.NewRat(1, 3), big.NewRat(1, 2), big.NewRat(-5, 7)})
	for _, k := range []nf.Field{nf.Q, field(-2, 0, 1), field(-8, -2, -1, 1), field(7, 1, 0, 3, 6), fractional} {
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
	for _, k := range []nf.Field{field(-4, 0, 1), field(1, 2, 1), field(4, 0, 0, 0, 1)} {
		err := pari.Do(t.Context(), func(s *pari.Session) error { New(s, k); return nil })
		if !errors.Is(err, ErrReducible) || !strings.Contains(err.Error(), "divides") {
			t.Errorf("%v: got %v", k, err)
		}
	}
}
