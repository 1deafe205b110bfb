package rank

import (
	"math"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/elliptic"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
	"github.com/twocover/twocover/verifier/internal/span"
)

// A Descent is what Corollary R says of y² = G, if that has a rational point: the
// rank is at most Bound; and if Spans is set, the rank is Bound, and Divisors
// generate a subgroup of finite odd index in P.
type Descent struct {
	G     exact.Poly
	Bound int
	Spans bool
	// Divisors are those of the claim, and then (gᵢ, 0) for each factor but the last.
	Divisors []Divisor

	explained     int  // dim V
	offset        int  // dim Z + τ, which is #S + m
	squareScalars int  // k
	odd           bool // whether V has an odd pair
	deficient     int  // the number of places with no odd witness
	second        int  // b, which needs no rational point
}

// A Divisor is the points with U(x) = 0 and y = V(x).
type Divisor struct {
	U exact.Poly
	V exact.RatPoly
}

// Descend makes checks 2 to 6 for y² = r. A pair (δ, ε) is a vector with a bit for
// each generator of A(2,S), and then the bit ε.
func Descend(c *exact.Checker, r exact.RatPoly, given *certificate.Descent) Descent {
	g := rational.Model(c, r, given.Model)
	if g.Degree()%2 == 1 || c.IsSquare(g.Lead()) {
		exact.Reject(exact.KindModel, "the model must have even degree, and a leading coefficient that is not a square")
	}
	group := span.Check(c, g, given.Span)
	d := Descent{G: g, offset: len(group.Primes) + len(group.Fields)}

	// These lie in A(2,S) by Lemma R1. The last factor would add nothing to V.
	elements := []exact.Poly{{exact.One.Neg()}}
	for _, p := range group.Primes {
		elements = append(elements, exact.Poly{p})
	}
	scalars := len(elements)
	for i, divisor := range given.Divisors {
		d.Divisors = append(d.Divisors, CheckDivisor(c, g, divisor, i))
		elements = append(elements, d.Divisors[i].U)
	}
	for _, f := range group.Fields[:len(group.Fields)-1] {
		d.Divisors = append(d.Divisors, Divisor{f.Poly, exact.RatPoly{Den: exact.One}})
		elements = append(elements, FactorWitness(c, g, f.Poly))
	}

	w := newConditions(c, g, group)
	c.Hold(int64(len(elements)) * int64(64+w.parity/8))
	var v exact.Space
	for i, pair := range group.Coordinates(elements) {
		if elements[i].Degree()%2 == 1 {
			pair.SetBit(pair, w.parity, 1)
			d.odd = true
		}
		if v.Add(c, pair); i == scalars-1 {
			d.squareScalars = scalars - len(v)
		}
	}
	d.deficient = w.addWitnesses(given.Witnesses)
	solutions := w.parity + 1 - len(w.rows) // dim W
	d.explained, d.second = len(v), secondBound(c, g, given)
	d.Bound = min(solutions-d.offset, d.second)
	d.Spans = d.explained-d.offset == d.Bound
	return d
}

// secondBound makes check 6, and returns b: the bound of the second descent, or the largest int.
func secondBound(c *exact.Checker, g exact.Poly, given *certificate.Descent) int {
	if given.Second == nil {
		return math.MaxInt
	}
	if span.AssumesGRH(given.Second.Span) && !span.AssumesGRH(given.Span) {
		exact.Reject(kindBounds, "the second descent assumes GRH, and the first does not")
	}
	return elliptic.BoundOverQ(c, g, given.Second)
}

// CheckDivisor checks that u is primitive and prime to g, and divides v² − g.
func CheckDivisor(c *exact.Checker, g exact.Poly, given certificate.Divisor, index int) Divisor {
	u, v := c.FromPoly(given.U), c.FromPoly(given.V)
	if u.Den != exact.One || len(u.Num) < 2 {
		exact.Reject(kindDivisor, "divisor %d must have a u with integer coefficients and positive degree", index+1)
	}
	if content, _ := c.Primitive(u.Num); content != exact.One {
		exact.Reject(kindDivisor, "divisor %d has a u that is not primitive", index+1)
	}
	if !coprime(c, g, u.Num) {
		exact.Reject(kindDivisor, "divisor %d has a u that shares a factor with the curve's polynomial", index+1)
	}
	difference := c.AddPoly(c.MulPoly(v.Num, v.Num), g.Each(c.Mul, c.Pow(v.Den, 2).Neg()))
	if len(c.PseudoRem(difference, u.Num)) > 0 {
		exact.Reject(kindDivisor, "divisor %d is not on the curve", index+1)
	}
	c.Hold(u.Num.Bytes() + v.Num.Bytes())
	return Divisor{u.Num, v}
}

func coprime(c *exact.Checker, g, u exact.Poly) bool {
	defer c.Restore(c.Memory)
	return c.Euclid(g, c.PseudoRem(u, g)) != nil
}

// FactorWitness returns h − g/h for a primitive factor h. It is a witness for the class of (h, 0).
func FactorWitness(c *exact.Checker, g, h exact.Poly) exact.Poly {
	return c.AddPoly(h, cofactor(c, g, h).Each(c.Mul, exact.One.Neg()))
}

// cofactor returns g/h for a primitive factor h. It is integral, by Gauss's lemma.
func cofactor(c *exact.Checker, g, h exact.Poly) exact.Poly {
	q := make(exact.Poly, len(g)-h.Degree())
	for i := q.Degree(); i >= 0; i-- {
		rest := g[i+h.Degree()]
		for j := 1; j <= h.Degree(); j++ {
			rest = c.Sub(rest, c.Mul(q.At(i+j), h[h.Degree()-j]))
		}
		q[i] = c.Quo(rest, h.Lead())
	}
	return q
}
