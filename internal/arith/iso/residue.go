package iso

import (
	"math/big"
	"math/bits"
	"slices"
)

// A prime is an odd prime below 2³¹, so that a product of two residues plus a
// third fits a word. Forms modulo p are slices of n+1 residues.
type prime struct {
	p          uint64
	reciprocal uint64 // ⌊2⁶⁴/p⌋
}

// primeAfter returns the least odd prime above n.
func primeAfter(n uint64) prime {
search:
	for p := max(n+1, 3) | 1; ; p += 2 {
		for d := uint64(3); d*d <= p; d += 2 {
			if p%d == 0 {
				continue search
			}
		}
		return prime{p, ^uint64(0) / p}
	}
}

// mod is Barrett's reduction: the quotient is short by at most 1.
func (p prime) mod(x uint64) uint64 {
	quotient, _ := bits.Mul64(x, p.reciprocal)
	x -= quotient * p.p
	return min(x, x-p.p)
}

func (p prime) inverse(x uint64) uint64 { return p.pow(x, p.p-2) }

func (p prime) pow(x, e uint64) uint64 {
	result := uint64(1)
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			result = p.mod(result * x)
		}
		x = p.mod(x * x)
	}
	return result
}

// reduce sets r to f modulo p, and reports whether that is not zero.
func (p prime) reduce(r []uint64, f form) bool {
	var union uint64
	for i, c := range f {
		r[i] = p.residue(c)
		union |= r[i]
	}
	return union != 0
}

func (p prime) residue(c *big.Int) uint64 {
	var r uint
	if words := c.Bits(); len(words) == 1 {
		r = uint(p.mod(uint64(words[0])))
	} else {
		for _, w := range slices.Backward(words) {
			_, r = bits.Div(r, uint(w), uint(p.p))
		}
	}
	if c.Sign() < 0 && r != 0 {
		return p.p - uint64(r)
	}
	return uint64(r)
}

// shift replaces r(x) by r(x + t).
func (p prime) shift(r []uint64, t uint64) {
	for low := range len(r) - 1 {
		for i := len(r) - 2; i >= low; i-- {
			r[i] = p.mod(r[i] + t*r[i+1])
		}
	}
}

// expandAt sets e to r(x + t), or to the reverse of r if t = p, which stands
// for infinity throughout.
func (p prime) expandAt(e, r []uint64, t uint64) {
	if copy(e, r); t == p.p {
		slices.Reverse(e)
	} else {
		p.shift(e, t)
	}
}

// squarefree reports whether the form r has n distinct roots on the
// projective line, for p > n.
func (p prime) squarefree(r []uint64) bool {
	u := trim(slices.Clone(r))
	if len(u) < len(r)-1 {
		return false
	}
	v := make([]uint64, len(u)-1)
	for i := range v {
		v[i] = p.mod(uint64(i+1) * u[i+1])
	}
	for len(v) > 0 {
		inverse := p.inverse(v[len(v)-1])
		for len(u) >= len(v) {
			c, top := p.p-p.mod(u[len(u)-1]*inverse), u[len(u)-len(v):]
			for i := range v {
				top[i] = p.mod(top[i] + c*v[i])
			}
			u = trim(u)
		}
		u, v = v, u
	}
	return len(u) == 1
}

func trim(r []uint64) []uint64 {
	for len(r) > 0 && r[len(r)-1] == 0 {
		r = r[:len(r)-1]
	}
	return r
}
