package lattice

import (
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
)

// Restrict passes to the sublattice on which forms vanish modulo p. Each form is 1
// at its own pivot, and 0 at the others. The Dual becomes 2^shift times too large.
func (l *Lattice) Restrict(p uint64, forms [][]uint64, pivots []int) (shift int) {
	for j := range l.Rows {
		for row := 0; row < len(pivots) && !slices.Contains(pivots, j); row++ {
			l.Add(j, pivots[row], -int64(forms[row][j]))
		}
	}
	if p == 2 {
		l.Double(pivots)
		return 1
	}
	for _, j := range pivots {
		l.Scale(j, p)
	}
	return 0
}

// Normalize scales a form so that its first non-zero entry is 1, and returns where that
// is, or −1.
func Normalize(k fp.Field, form []uint64) (pivot int) {
	if pivot = slices.IndexFunc(form, func(value uint64) bool { return value != 0 }); pivot >= 0 {
		inverse := k.Inv(form[pivot])
		for j := range form {
			form[j] = k.Mul(form[j], inverse)
		}
	}
	return pivot
}
