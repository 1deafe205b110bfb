package corpus

import (
	"errors"
	"fmt"
	"math/bits"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/limit"
)

const (
	maxGenus  = limit.Degree/2 - 1
	maxHeight = 1_000_000_000_000_000_000
)

// A model is y² = Σ fᵢxⁱ, given by all 2g+3 coefficients. The last may be zero.
// M(D) is the set of smooth models with every |fᵢ| ≤ D.
type model []int64

func checkBox(genus int, height int64) error {
	if genus < 1 || genus > maxGenus {
		return fmt.Errorf("the genus must be from 1 to %d", maxGenus)
	}
	if height < 1 || height > maxHeight {
		return errors.New("the height must be from 1 to 10^18")
	}
	return nil
}

func (f model) curve() arith.Curve { return arith.Curve{F: nf.Ints(f...)} }

func (f model) height() (h int64) {
	for _, c := range f {
		h = max(h, c, -c)
	}
	return h
}

// smooth reports whether f is squarefree, of degree 2g+1 or 2g+2: whether its
// discriminant as a binary form is not zero. The first prime nearly always
// shows that. Once the primes that divide the discriminant multiply to more
// than Mahler's bound nⁿ·‖f‖^(2n−2), it is zero. Within the limits on genus and
// height, the primes below 2¹⁶ are enough for that.
func (f model) smooth() bool {
	n, primes := len(f)-1, fp.Primes(1<<16)
	budget := 2 * n * (bits.Len64(uint64(f.height())) + bits.Len(uint(n)))
	residues := make(fp.Poly, len(f))
	for i := len(primes) - 1; budget >= 0; i-- {
		k := fp.New(uint64(primes[i]))
		for j, c := range f {
			residues[j] = k.Int64(c)
		}
		if r := fp.Trim(residues); len(r) >= n && len(k.GCD(r, k.Derivative(r))) == 1 {
			return true
		}
		budget -= bits.Len64(k.P) - 1
	}
	return false
}
