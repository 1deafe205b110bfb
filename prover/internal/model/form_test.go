package model

import (
	"math/big"
	"math/rand"
	"testing"

	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

func TestReduceUndoesAChangeOfVariable(t *testing.T) {
	random := rand.New(rand.NewSource(6))
	forms := []zx.Poly{zx.Ints(2, 1, 0, 0, 0, 0, 2), zx.Ints(-17, 0, 0, 0, 1), zx.Ints(-1, 1, -1, 3, -4, 0, 1, 1, -2), zx.Ints(-2, 0, 3, 0, 1, 0, 2)}
	nftest.WithPARI(t, func(s *pari.Session) {
		for i := range 48 {
			bound := new(big.Int).Lsh(big.NewInt(1), uint([]int{6, 30, 300}[i%3]))
			entry := func() *big.Int { return new(big.Int).Rand(random, bound) }
			given := identity(forms[i%4])
			start := given
			start.F = given.substitute(s, entry(), entry(), entry(), entry()).F
			form := Reduce(s, start.F)
			again := start.substitute(s, form.A, form.B, form.C, form.D)
			if zx.BitLen(form.F) > smallBits || !zx.Equal(again.F, form.F) || again.Scalar.Cmp(form.Scalar) != 0 {
				t.Errorf("%v, moved by %d bits, was reduced to %d bits", given.F, bound.BitLen()-1, zx.BitLen(form.F))
			}
		}
	})
}
