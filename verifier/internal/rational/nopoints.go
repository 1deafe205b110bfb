// Package rational checks points, and that there are none, over Q. Start at
// CheckNoPoints. Comments cite the lemmas of docs/certificate.md.
package rational

import (
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// CheckNoPoints checks the hypotheses of Theorem 1. For a local obstruction it
// returns the place that has no points.
func CheckNoPoints(c *exact.Checker, curve Curve, claim *certificate.NoPoints) (emptyPlace string) {
	g := Model(c, curve.R, claim.Model)
	if g.Degree()%2 == 1 {
		exact.Reject(exact.KindNoObstruction, "a model of odd degree has a rational point at infinity")
	}
	chains := make([]exact.Chain, len(claim.Elements))
	resultants := make([]exact.Integer, len(chains))
	for i, element := range claim.Elements {
		chains[i] = CheckElement(c, g, element.Poly, "element", i)
		resultants[i] = c.Resultant(chains[i])
		if !c.IsSquare(c.NormClass(chains[i], resultants[i])) {
			exact.Reject(exact.KindNorm, "the norm of element %d is not a square", i+1)
		}
	}
	var images [][]uint64
	CheckPlaces(c, g, claim.Places, func(exact.Place, certificate.Image) []exact.Chain { return chains }, func(l *Local) {
		if images = append(images, l.Values); len(l.Values) == 0 && emptyPlace == "" {
			emptyPlace = c.Place
		}
	})
	if emptyPlace != "" {
		return emptyPlace
	}
	checkNoneMissing(c, g, claim, chains, resultants)
	CheckObstruction(c, images)
	return ""
}

// CheckElement checks that f has integer coefficients and is a unit of Q[x]/(g).
func CheckElement(c *exact.Checker, g exact.Poly, f certificate.Poly, role string, index int) exact.Chain {
	l := c.FromPoly(f)
	if l.Den != exact.One || len(l.Num) >= len(g) {
		exact.Reject(exact.KindElement, "%s %d must have integer coefficients and degree below %d", role, index+1, g.Degree())
	}
	links := c.Euclid(g, l.Num)
	if links == nil {
		exact.Reject(exact.KindCommonFactor, "%s %d shares a factor with the curve's polynomial", role, index+1)
	}
	return links
}

// checkNoneMissing checks that Lemma 4 gives the value 0 at every unlisted place.
func checkNoneMissing(c *exact.Checker, g exact.Poly, claim *certificate.NoPoints, chains []exact.Chain, resultants []exact.Integer) {
	primes := claim.Places.Primes
	if len(claim.Places.Real) == 0 {
		exact.Reject(exact.KindMissingPlace, "the real place is not listed")
	}
	if !slices.ContainsFunc(primes, func(p certificate.Prime) bool { return exact.FromBig(p.P) == exact.Two }) {
		exact.Reject(exact.KindMissingPlace, "the prime 2 is not listed")
	}
	if m := Unlisted(c, g.Lead(), primes); m != exact.One {
		exact.Reject(exact.KindMissingPlace, "the primes of %v, in the leading coefficient, are not listed", m)
	}
	for i, element := range claim.Elements {
		m := Unlisted(c, resultants[i], primes)
		if m == exact.One {
			continue
		}
		if element.Root == nil {
			exact.Reject(exact.KindMissingPlace, "the primes of %v, in the resultant of element %d, are not listed", m, i+1)
		}
		root := c.Mod(exact.FromBig(element.Root), m)
		if c.EvalMod(g, root, m) != exact.Zero || c.EvalMod(c.ElementOf(chains[i]), root, m) != exact.Zero {
			exact.Reject(exact.KindMissingPlace, "element %d has no common root with the curve's polynomial at %v modulo %v", i+1, root, m)
		}
		if c.GCD(m, c.EvalMod(c.Derivative(g), root, m)) != exact.One {
			exact.Reject(exact.KindMissingPlace, "the root of element %d is not simple modulo %v", i+1, m)
		}
	}
}

// Unlisted returns what remains of |n| ≠ 0 without the listed primes.
func Unlisted(c *exact.Checker, n exact.Integer, primes []certificate.Prime) exact.Integer {
	for _, prime := range primes {
		_, n = c.Strip(n, exact.FromBig(prime.P))
	}
	return n.Abs()
}
