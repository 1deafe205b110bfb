package verifier

import (
	"slices"

	"github.com/twocover/twocover/certificate"
)

// checkNoPoints checks the hypotheses of Theorem 1. For a local obstruction it
// returns the place that has no points.
func (c *checker) checkNoPoints(curve curve, claim *certificate.NoPoints) (emptyPlace string) {
	g := c.model(curve.r, claim.Model)
	if g.degree()%2 == 1 {
		reject(kindNoObstruction, "a model of odd degree has a rational point at infinity")
	}
	chains := make([]chain, len(claim.Elements))
	resultants := make([]integer, len(chains))
	for i, element := range claim.Elements {
		chains[i] = c.element(g, element.Poly, "element", i)
		resultants[i] = c.resultant(chains[i])
		if !c.isSquare(c.normClass(chains[i], resultants[i])) {
			reject(kindNorm, "the norm of element %d is not a square", i+1)
		}
	}
	var images [][]uint64
	c.checkPlaces(g, claim.Places, func(place, certificate.Image) []chain { return chains }, func(l *local) {
		if images = append(images, l.values); len(l.values) == 0 && emptyPlace == "" {
			emptyPlace = c.place
		}
	})
	if emptyPlace != "" {
		return emptyPlace
	}
	c.checkNoneMissing(g, claim, chains, resultants)
	c.checkObstruction(images)
	return ""
}

// element checks that f has integer coefficients and is a unit of Q[x]/(g).
func (c *checker) element(g poly, f certificate.Poly, role string, index int) chain {
	l := c.fromPoly(f)
	if l.den != one || len(l.num) >= len(g) {
		reject(kindElement, "%s %d must have integer coefficients and degree below %d", role, index+1, g.degree())
	}
	links := c.euclid(g, l.num)
	if links == nil {
		reject(kindCommonFactor, "%s %d shares a factor with the curve's polynomial", role, index+1)
	}
	return links
}

// checkNoneMissing checks that Lemma 4 gives the value 0 at every unlisted place.
func (c *checker) checkNoneMissing(g poly, claim *certificate.NoPoints, chains []chain, resultants []integer) {
	primes := claim.Places.Primes
	if len(claim.Places.Real) == 0 {
		reject(kindMissingPlace, "the real place is not listed")
	}
	if !slices.ContainsFunc(primes, func(p certificate.Prime) bool { return fromBig(p.P) == two }) {
		reject(kindMissingPlace, "the prime 2 is not listed")
	}
	if m := c.unlisted(g.lead(), primes); m != one {
		reject(kindMissingPlace, "the primes of %v, in the leading coefficient, are not listed", m)
	}
	for i, element := range claim.Elements {
		m := c.unlisted(resultants[i], primes)
		if m == one {
			continue
		}
		if element.Root == nil {
			reject(kindMissingPlace, "the primes of %v, in the resultant of element %d, are not listed", m, i+1)
		}
		root := c.mod(fromBig(element.Root), m)
		if c.evalMod(g, root, m) != zero || c.evalMod(c.elementOf(chains[i]), root, m) != zero {
			reject(kindMissingPlace, "element %d has no common root with the curve's polynomial at %v modulo %v", i+1, root, m)
		}
		if c.gcd(m, c.evalMod(c.derivative(g), root, m)) != one {
			reject(kindMissingPlace, "the root of element %d is not simple modulo %v", i+1, m)
		}
	}
}

// unlisted returns what remains of |n| ≠ 0 without the listed primes.
func (c *checker) unlisted(n integer, primes []certificate.Prime) integer {
	for _, prime := range primes {
		_, n = c.strip(n, fromBig(prime.P))
	}
	return n.abs()
}

func (c *checker) evalMod(f poly, x, m integer) (value integer) {
	for _, a := range slices.Backward(f) {
		value = c.mod(c.add(c.mul(value, x), a), m)
	}
	return value
}
