package verifier

// A place of Q is a prime, or zero for the real place.
type place struct{ p integer }

const realName = "real"

// A class is an element of Q_v*/Q_v*². The group law is exclusive or.
type class uint8

const (
	oddValuation class = 1 << iota
	negative           // over R; at 2, the unit part is 3 mod 4
	nonSquare          // the unit part is no square mod p; at 2, it is ±3 mod 8
)

// class returns the class of a ≠ 0.
func (c *checker) class(v place, a integer) class {
	if v.p == zero {
		return when(a.sign() < 0, negative)
	}
	valuation, unit := c.strip(a, v.p)
	k := when(valuation%2 == 1, oddValuation)
	if v.p != two {
		return k | when(c.nonResidue(unit, v.p), nonSquare)
	}
	r := c.mod(unit, fromInt(8)).small
	return k | when(r%4 == 3, negative) | when(r == 3 || r == 5, nonSquare)
}

func when(condition bool, k class) class {
	if condition {
		return k
	}
	return 0
}

// hilbert returns the Hilbert symbol of a and b in F₂, where minusOne is the
// class of −1. It is the usual formula for R,
// for 2 and for odd p at once: the bits that a place does not use are zero.
func hilbert(a, b, minusOne class) uint64 {
	return uint64((a&b)>>1^a&(b>>2)^b&(a>>2)^a&b&(minusOne>>2)) & 1
}

// A fraction is num/den with den ≠ 0, not always in lowest terms.
type fraction struct{ num, den integer }

// classAt returns the class of f(x + ε), for f ≠ 0 and every small enough
// square ε: that of the first non-zero Taylor coefficient of f at x.
func (c *checker) classAt(v place, f poly, x fraction) class {
	for k := int64(1); ; k++ {
		if value := c.eval(f, x.num, x.den); value != zero {
			if f.degree()%2 == 1 {
				value = c.mul(value, x.den)
			}
			return c.class(v, value)
		}
		f = c.derivative(f).each(c.quo, fromInt(k))
	}
}
