package exact

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
)

// A RatPoly is the polynomial num/den over Q, with den > 0.
type RatPoly struct {
	Num Poly
	Den Integer
}

func FromRat(q *big.Rat) Fraction { return Fraction{FromBig(q.Num()), FromBig(q.Denom())} }

func FromNumber(u certificate.Number) Fraction {
	if len(u) == 0 {
		return Fraction{Zero, One}
	}
	return FromRat(u[0])
}

// FromPoly puts numbers over their least common denominator.
func (c *Checker) FromPoly(f certificate.Poly) RatPoly {
	g := RatPoly{make(Poly, len(f)), One}
	for _, u := range f {
		g.Den = c.LCM(g.Den, FromNumber(u).Den)
	}
	c.Room(8 * int64(len(f)) * g.Den.Words())
	for i, u := range f {
		q := FromNumber(u)
		g.Num[i] = c.Mul(q.Num, c.Quo(g.Den, q.Den))
	}
	return g
}

// FromRats puts rationals over their least common denominator.
func (c *Checker) FromRats(given []*big.Rat) RatPoly {
	f := make(certificate.Poly, len(given))
	for i := range given {
		f[i] = given[i : i+1]
	}
	return c.FromPoly(f)
}

func (c *Checker) EvalRat(f RatPoly, x Fraction) Fraction {
	return Fraction{c.Eval(f.Num, x.Num, x.Den), c.Mul(f.Den, c.Pow(x.Den, max(0, f.Num.Degree())))}
}

// Reduce returns f ≠ 0 modulo g, in lowest terms.
func (c *Checker) Reduce(f RatPoly, g Poly) RatPoly {
	num, den := c.PseudoRem(f.Num, g), c.Mul(f.Den, c.Pow(g.Lead(), PseudoPower(f.Num, g)))
	_, part := c.Primitive(append(num, den))
	return RatPoly{part[:len(num)], part.Lead()}
}

// A Fraction is num/den with den ≠ 0, not always in lowest terms.
type Fraction struct{ Num, Den Integer }
