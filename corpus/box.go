package corpus

import (
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"math/bits"
	"math/rand/v2"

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

// Sample yields, without end, independent and uniform draws from the models
// y² = f(x) of the genus whose coefficients are integers of absolute value at
// most height. Such an f is squarefree, of degree 2·genus+1 or 2·genus+2. The
// draws are of models, not of isomorphism classes, and may repeat.
//
// The same arguments give the same curves on every machine and in every
// release. Different heights give independent streams.
func Sample(genus int, height int64, seed uint64) (iter.Seq[arith.Curve], error) {
	if err := checkBox(genus, height); err != nil {
		return nil, err
	}
	var key [32]byte
	for i, word := range []uint64{seed, uint64(genus), uint64(height)} {
		binary.LittleEndian.PutUint64(key[8*i:], word)
	}
	return func(yield func(arith.Curve) bool) {
		source, f := rand.NewChaCha8(key), make(model, 2*genus+3)
		for {
			for i := range f {
				f[i] = drawCoefficient(source, height)
			}
			if f.smooth() && !yield(f.curve()) {
				return
			}
		}
	}, nil
}

// drawCoefficient depends only on the words of the source, which are specified,
// unlike the way in which rand.Rand brings them into a range.
func drawCoefficient(source *rand.ChaCha8, height int64) int64 {
	top := uint64(2 * height)
	for {
		if x := source.Uint64() >> bits.LeadingZeros64(top); x <= top {
			return int64(x) - height
		}
	}
}
