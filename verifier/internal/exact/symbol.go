package exact

// A Place of Q is a prime, or zero for the real place.
type Place struct{ P Integer }

const RealName = "real"

// A Class is an element of Q_v*/Q_v*². The group law is exclusive or.
type Class uint8

const (
	OddValuation Class = 1 << iota
	Negative           // over R; at 2, the unit part is 3 mod 4
	NonSquare          // the unit part is no square mod p; at 2, it is ±3 mod 8
)

// Class returns the class of a ≠ 0.
func (c *Checker) Class(v Place, a Integer) Class {
	if v.P == Zero {
		return When(a.Sign() < 0, Negative)
	}
	valuation, unit := c.Strip(a, v.P)
	k := When(valuation%2 == 1, OddValuation)
	if v.P != Two {
		return k | When(c.NonResidue(unit, v.P), NonSquare)
	}
	r := c.Mod(unit, FromInt(8)).small
	return k | When(r%4 == 3, Negative) | When(r == 3 || r == 5, NonSquare)
}

func When(condition bool, k Class) Class {
	if condition {
		return k
	}
	return 0
}

// Hilbert returns the Hilbert symbol of a and b in F₂, where minusOne is the
// class of −1. It is the usual formula for R,
// for 2 and for odd p at once: the bits that a place does not use are zero.
func Hilbert(a, b, minusOne Class) uint64 {
	return uint64((a&b)>>1^a&(b>>2)^b&(a>>2)^a&b&(minusOne>>2)) & 1
}

// ClassAt returns the class of f(x + ε), for f ≠ 0 and every small enough
// square ε: that of the first non-zero Taylor coefficient of f at x.
func (c *Checker) ClassAt(v Place, f Poly, x Fraction) Class {
	for k := int64(1); ; k++ {
		if value := c.Eval(f, x.Num, x.Den); value != Zero {
			if f.Degree()%2 == 1 {
				value = c.Mul(value, x.Den)
			}
			return c.Class(v, value)
		}
		f = c.Derivative(f).Each(c.Quo, FromInt(k))
	}
}
