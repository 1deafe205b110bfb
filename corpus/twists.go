package corpus

import (
	"iter"
	"math"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/nf"
)

// Twists yields each squarefree integer d from first to last, both included,
// with the quadratic twist of c by d. That is y² = d·F, or y² = d·(4F + H²) if
// c has an H, except that the twist by 1 is c itself. Over a number field, two
// values of d may give the same curve.
func Twists(c arith.Curve, first, last int64) iter.Seq2[int64, arith.Curve] {
	return func(yield func(int64, arith.Curve) bool) {
		k := nf.New(c.Field)
		r := k.CompleteSquare(c.F, c.H)
		for d := first; d <= last; d++ {
			if isSquarefree(d) {
				twist := c
				if d != 1 {
					twist.F, twist.H = k.PolyScale(r, nf.Int64(d)), nil
				}
				if !yield(d, twist) {
					return
				}
			}
			if d == math.MaxInt64 {
				return
			}
		}
	}
}

func isSquarefree(d int64) bool {
	n := uint64(max(d, -d))
	if n == 0 {
		return false
	}
	for _, prime := range fp.Primes(int(math.Cbrt(float64(n))) + 1) {
		if p := uint64(prime); n%p == 0 {
			if n /= p; n%p == 0 {
				return false
			}
		}
	}
	// What is left has at most two prime factors.
	root := uint64(math.Round(math.Sqrt(float64(n))))
	return n == 1 || root*root != n
}
