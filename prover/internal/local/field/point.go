package field

import (
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover/internal/local"
)

// smallTries is the number of integers that LocalPoint tries before it looks at discs.
const smallTries = 24

// LocalPoint returns an x at which f is a non-zero square in the completion, which must exist.
func LocalPoint(v local.Place, k nf.Field, f nf.Poly) nf.Elem {
	for i := range int64(smallTries) {
		x := nf.Int64((i + 1) / 2 * (2*(i%2) - 1))
		if y := k.Eval(f, x); len(y) > 0 && v.Class(y).IsZero() {
			return x
		}
	}
	if p := v.Prime(); p != nil && p.Bit(0) == 0 {
		for x := range DyadicPoints(v, f) {
			return x
		}
	}
	return v.Cover(f).Patches()[0][0]
}
