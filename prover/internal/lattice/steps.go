package lattice

import (
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
)

// A Step is a change of basis: the new basis is Change/Divisor times the old.
type Step struct {
	Change  [][]int64
	Divisor uint64
}

// Replay returns vector i of the basis that the steps lead to, on the first basis, over k.
// The lattice has dimension n.
func Replay(k fp.Field, steps []Step, n, i int) []uint64 {
	v, next, divisor := make([]uint64, n), make([]uint64, n), uint64(1)
	v[i] = 1
	for _, step := range slices.Backward(steps) {
		clear(next)
		for j, row := range step.Change {
			for c, entry := range row {
				next[c] = k.Reduce(next[c] + v[j]*k.Int64(entry))
			}
		}
		v, next, divisor = next, v, k.Mul(divisor, k.Reduce(step.Divisor))
	}
	inverse := k.Inv(divisor)
	for c := range v {
		v[c] = k.Mul(v[c], inverse)
	}
	return v
}
