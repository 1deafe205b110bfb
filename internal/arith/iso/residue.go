package iso

import (
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
)

// A prime is an odd prime. Forms modulo it are slices of n+1 residues.
type prime struct{ fp.Field }

// primeAfter returns the least prime above n ≥ 2.
func primeAfter(n uint64) prime {
	primes := fp.Primes(int(2 * n))
	i, _ := slices.BinarySearch(primes, uint32(n+1))
	return prime{fp.New(uint64(primes[i]))}
}

// reduce sets r to f modulo p, and reports whether that is not zero.
func (p prime) reduce(r []uint64, f form) bool {
	var union uint64
	for i, c := range f {
		r[i] = p.Int(c)
		union |= r[i]
	}
	return union != 0
}

// shift replaces r(x) by r(x + t).
func (p prime) shift(r []uint64, t uint64) {
	for low := range len(r) - 1 {
		for i := len(r) - 2; i >= low; i-- {
			r[i] = p.Reduce(r[i] + t*r[i+1])
		}
	}
}

// expandAt sets e to r(x + t), or to the reverse of r if t = p, which stands
// for infinity throughout.
func (p prime) expandAt(e, r []uint64, t uint64) {
	if copy(e, r); t == p.P {
		slices.Reverse(e)
	} else {
		p.shift(e, t)
	}
}

// squarefree reports whether the form r has n distinct roots on the
// projective line.
func (p prime) squarefree(r []uint64) bool {
	u := fp.Trim(r)
	return len(u) >= len(r)-1 && len(p.GCD(u, p.Derivative(u))) == 1
}
