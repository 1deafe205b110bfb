package corpus

import (
	"encoding/binary"
	"iter"
	"math/bits"
	"math/rand/v2"

	"github.com/twocover/twocover/arith"
)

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
