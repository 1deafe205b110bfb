package scan

import (
	"math"

	"github.com/twocover/twocover/internal/arith/zx"
)

// boxBatch is the most candidates that one call of Box.Next tries.
const boxBatch = 1 << 12

// A Box goes through the polynomials of one degree, by increasing height.
type Box struct {
	curve  *Curve
	height int64
	u      []int64
}

// NewBox returns the box of the given positive degree.
func (c *Curve) NewBox(degree int) *Box {
	b := &Box{curve: c, u: make([]int64, degree+1)}
	b.grow()
	return b
}

// grow moves to the first polynomial of the next height.
func (b *Box) grow() {
	b.height++
	for i := range b.u {
		b.u[i] = -b.height
	}
	b.u[len(b.u)-1] = 1
}

// advance moves to the next polynomial, and reports whether it has the same height.
func (b *Box) advance() bool {
	inside := true
	for _, c := range b.u[1:] {
		inside = inside && -b.height < c && c < b.height
	}
	if inside && b.u[0] < b.height {
		b.u[0] = b.height
		return true
	}
	for i := range b.u {
		if b.u[i] < b.height {
			b.u[i]++
			return true
		}
		b.u[i] = -b.height
	}
	b.grow()
	return false
}

// Next tries the next polynomials, of one height. It returns those that pass the
// filters and are primitive, and the ticks spent.
func (b *Box) Next() (passed []zx.Poly, ticks int64) {
	terms := len(b.u)
	size := math.Pow(float64(2*b.height+1), float64(terms))
	filters := b.curve.filtersFor(terms-1, filtersNeeded(min(size, 1<<40))*(terms+2)/(terms+1))
	u, r := make([]uint64, terms), make([]uint64, terms)
	for tried, more := 0, true; more && tried < boxBatch; tried, more = tried+1, b.advance() {
		ok := true
		for i := 0; ok && i < len(filters); i++ {
			for j, c := range b.u {
				u[j] = uint64(c + b.height*int64(filters[i].P))
			}
			ok = !filters[i].rejects(u, r)
			ticks += int64(4 * terms)
		}
		if ok && isPrimitive(b.u) {
			passed = append(passed, zx.Ints(b.u...))
		}
	}
	return passed, ticks
}

func isPrimitive(v []int64) bool {
	var d int64
	for _, c := range v {
		for c != 0 {
			d, c = c, d%c
		}
	}
	return d == 1 || d == -1
}
