// Package rank checks a 2-descent on the divisor classes of a curve over Q, and the
// bounds on the rank that follow. Comments cite docs/certificate-rank.md, and the
// names W, V and Z are from there.
//
// rank.go has the bounds, descent.go the spaces that give them, and witness.go the
// local conditions.
package rank

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// The kinds of rejection that only a descent has.
const (
	kindDivisor exact.Kind = "divisor"
	kindWitness exact.Kind = "witness"
	kindBounds  exact.Kind = "bounds"
)

// Check checks the hypotheses of Theorem R for y² = r. It returns the part of the
// lower bound that holds even if the span assumes GRH.
func Check(c *exact.Checker, r exact.RatPoly, claim *certificate.Rank) (sure int) {
	if claim.Jacobian {
		r = Jacobian(c, r)
	}
	d := Descend(c, r, &claim.Descent)
	evenGenus := d.G.Degree()%4 == 2
	sure, slack, bonus := d.explained-d.offset, 0, 0
	if !d.odd {
		slack = max(d.deficient-1, 0)
		if evenGenus {
			slack, bonus = min(slack, 1), min(d.squareScalars, 1)
		}
	}
	if lower := max(sure+bonus, 0); claim.Lower > lower {
		exact.Reject(kindBounds, "the divisors show a rank of at least %d, not %d", lower, claim.Lower)
	}
	if upper := min(d.Bound+slack, d.second); claim.Upper < upper {
		exact.Reject(kindBounds, "the witnesses show a rank of at most %d, not %d", upper, claim.Upper)
	}
	return min(max(sure, 0), claim.Lower)
}

// Jacobian returns x³ − 27I·x − 27J, for the invariants of the quartic r.
func Jacobian(c *exact.Checker, r exact.RatPoly) exact.RatPoly {
	if r.Num.Degree() != 4 {
		exact.Reject(exact.KindModel, "only a quartic is replaced by its Jacobian")
	}
	term := func(factor int64, indices ...int) exact.Integer {
		product := exact.FromInt(factor)
		for _, i := range indices {
			product = c.Mul(product, r.Num[i])
		}
		return product
	}
	i := c.Add(c.Add(term(12, 4, 0), term(-3, 3, 1)), term(1, 2, 2))
	j := c.Add(c.Add(term(72, 4, 2, 0), term(9, 3, 2, 1)), c.Add(c.Add(term(-27, 4, 1, 1), term(-27, 3, 3, 0)), term(-2, 2, 2, 2)))
	// Those are I·den² and J·den³.
	cube, minus27 := c.Pow(r.Den, 3), exact.FromInt(-27)
	return exact.RatPoly{Num: exact.Poly{c.Mul(minus27, j), c.Mul(minus27, c.Mul(i, r.Den)), exact.Zero, cube}, Den: cube}
}
