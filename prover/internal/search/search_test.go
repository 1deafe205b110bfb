package search

import (
	"math/big"
	"slices"
	"testing"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// Each curve is (x − 2)·P·h(x) + x⁴ or the like, for a product P of many primes, and so has a point at 2.
func TestManyPrimesBesideARootDoNotCrashTheSearch(t *testing.T) {
	for _, bound := range []int{60, 130, 251, 320, 1000} {
		product := big.NewInt(1)
		for _, p := range fp.Primes(bound) {
			product.Mul(product, big.NewInt(int64(p)))
		}
		for _, h := range []zx.Poly{zx.Ints(1, 0, 0, 0, 1), zx.Ints(0, 1, 0, 0, 0, 1), zx.Ints(0, 1, 0, 0, 1)} {
			g := zx.Add(zx.Scale(zx.Mul(zx.Ints(-2, 1), h), product), zx.Ints(0, 0, 0, 0, 1))
			nftest.WithPARI(t, func(s *pari.Session) {
				if xs := Affine(s, g, 20); !slices.ContainsFunc(xs, func(x *big.Rat) bool { return x.RatString() == "2" }) {
					t.Errorf("with the primes up to %d and h = %v, the points are at %v", bound, h, xs)
				}
			})
		}
	}
}
