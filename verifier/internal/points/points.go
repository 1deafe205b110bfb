// Package points checks that a list holds all the rational points of a curve over
// Q. A method confines x on the last of a chain of curves to a finite set, and the
// set is pulled back along the chain. Comments cite docs/certificate-points.md.
package points

import (
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rank"
	"github.com/twocover/twocover/verifier/internal/rational"
	"github.com/twocover/twocover/verifier/internal/sieve"
	"github.com/twocover/twocover/verifier/internal/span"
)

// The kinds of rejection that only a points claim has.
const (
	kindMap        exact.Kind = "map"
	kindGenerators exact.Kind = "generators"
	kindList       exact.Kind = "list"
)

// An abscissa is the point (x : z) of the projective line. x and z are not both zero.
type abscissa struct{ x, z exact.Integer }

// A Result describes an accepted claim.
type Result struct {
	Method string
	Rank   int  // from which the sieve of method 1 starts
	GRH    bool // whether a span of the proof assumes it
}

// Check checks the hypotheses of Theorem P.
func Check(c *exact.Checker, curve rational.Curve, claim *certificate.Points) (result Result) {
	last, maps := curve.R, make([]quotient, len(claim.Maps))
	for i, given := range claim.Maps {
		maps[i] = checkMap(c, last, given, i)
		last = maps[i].to
	}
	var xs []abscissa
	switch {
	case claim.NoPoints != nil:
		result.Method = NoPointsMethod(rational.CheckNoPoints(c, rational.Curve{R: last}, claim.NoPoints))
	case claim.Sieved != nil:
		xs, result.Method, result.Rank = checkSieved(c, last, claim.Sieved)
		result.GRH = span.AssumesGRH(claim.Sieved.Descent.Span)
	default:
		xs, result.GRH = checkCovered(c, last, claim.Covered)
		result.Method = "elliptic-chabauty"
	}
	for _, m := range slices.Backward(maps) {
		if xs = m.pullBack(c, xs); m.degree > 1 && claim.Covered == nil {
			result.Method = "quotient"
		}
	}
	checkList(c, curve, claim.List, xs)
	return result
}

// NoPointsMethod names the method of a no-points claim, by its place with no points.
func NoPointsMethod(emptyPlace string) string {
	if emptyPlace == "" {
		return "descent"
	}
	return "local"
}

// checkSieved returns the x of all the rational points of y² = r.
func checkSieved(c *exact.Checker, r exact.RatPoly, proof *certificate.Sieved) (xs []abscissa, method string, bound int) {
	d := rank.Descend(c, r, &proof.Descent)
	if !d.Spans {
		exact.Reject(kindGenerators, "the divisors do not span the Selmer group")
	}
	var known []sieve.Point
	for i, given := range proof.Known {
		if i > 0 && given.Cmp(proof.Known[i-1]) <= 0 {
			exact.Reject(kindList, "the known x are not in increasing order")
		}
		x := exact.FromRat(given)
		y, square := c.Sqrt(c.Eval(d.G, x.Num, x.Den))
		if !square {
			exact.Reject(exact.KindPoint, "the model has no point with x = %s", given.RatString())
		}
		den := c.Pow(x.Den, d.G.Degree()/2)
		if known = append(known, sieve.Point{X: x, Y: exact.Fraction{Num: y, Den: den}}); y != exact.Zero {
			known = append(known, sieve.Point{X: x, Y: exact.Fraction{Num: y.Neg(), Den: den}})
		}
		xs = append(xs, fromModel(c, proof.Descent.Model, x))
	}
	divisors := make([]sieve.Divisor, len(d.Divisors))
	for i, divisor := range d.Divisors {
		divisors[i] = sieve.Divisor(divisor)
	}
	// Only a curve with no point has a negative bound, and for that any rank serves.
	sieve.Check(c, d.G, divisors, max(d.Bound, 0), known, &proof.Sieve)
	switch {
	case len(xs) == 0:
		return xs, "sieve", d.Bound
	case d.Bound == 0:
		return xs, "rank-0", d.Bound
	}
	return xs, "chabauty", d.Bound
}

// fromModel returns (Ax + B : Cx + D).
func fromModel(c *exact.Checker, m *certificate.Model, x exact.Fraction) abscissa {
	if m == nil {
		return abscissa{x.Num, x.Den}
	}
	e := c.FromPoly(certificate.Poly{m.B, m.A, m.D, m.C}).Num
	return abscissa{c.Eval(e[:2], x.Num, x.Den), c.Eval(e[2:], x.Num, x.Den)}
}

// checkList checks that the list has all the points of the curve with an x in xs,
// given that it has no others: its points are distinct, and as many.
func checkList(c *exact.Checker, curve rational.Curve, list []certificate.Point, xs []abscissa) {
	seen := map[string]bool{}
	for _, point := range list {
		rational.CheckPoint(c, curve, point)
		text := exact.PointText(point)
		if c.Hold(64 + int64(len(text))); seen[text] {
			exact.Reject(kindList, "the point %s is listed twice", text)
		}
		seen[text] = true
	}
	count := 0
	for _, x := range xs {
		count += pointsAt(c, curve.R, x)
	}
	if count != len(list) {
		exact.Reject(kindList, "the proof leaves %d points, and the list has %d", count, len(list))
	}
}

// pointsAt returns the number of rational points of y² = r with a given x.
func pointsAt(c *exact.Checker, r exact.RatPoly, at abscissa) int {
	value := c.Eval(r.Num, at.x, at.z)
	if r.Num.Degree()%2 == 1 {
		value = c.Mul(value, at.z)
	}
	switch {
	case value == exact.Zero:
		return 1
	case c.IsSquare(c.Mul(value, r.Den)):
		return 2
	}
	return 0
}
