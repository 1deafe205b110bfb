package verifier

import (
	"slices"

	"github.com/twocover/twocover/certificate"
)

// checkNoPointsClaim checks the hypotheses of Theorem K1. For a local
// obstruction it returns the place that has no points.
func (o *order) checkNoPointsClaim(curve fieldCurve, claim *certificate.NoPoints) (emptyPlace string) {
	g := o.transform(curve.r, claim.Model)
	if g.degree()%2 == 1 {
		reject(kindNoObstruction, "a model of odd degree has a rational point at infinity")
	}
	chains, norms := o.checkElements(g, claim)
	var images [][]uint64
	incomplete := o.checkImages(g, claim.Places, func(completion, certificate.Image) []fieldChain { return chains }, func(l *fieldLocal) {
		if images = append(images, l.values); len(l.values) == 0 && emptyPlace == "" {
			emptyPlace = o.place
		}
	})
	if emptyPlace != "" {
		return emptyPlace
	}
	if incomplete != nil {
		reject(kindMissingPlace, "a prime of the field above %v is not listed", incomplete)
	}
	o.checkUnlisted(g, claim.Places, chains, norms)
	o.checkObstruction(images)
	return ""
}

// checkElements checks that the elements are units of k[x]/(g) with square norms.
func (o *order) checkElements(g fieldPoly, claim *certificate.NoPoints) (chains []fieldChain, norms []number) {
	roots := claim.Places.Field.NormRoots
	if len(roots) != len(claim.Elements) {
		reject(kindNorm, "there are %d square roots of norms, for %d elements", len(roots), len(claim.Elements))
	}
	for i, element := range claim.Elements {
		if element.Root != nil {
			reject(kindElement, "element %d has a root, which serves only over Q", i+1)
		}
		chains = append(chains, o.unit(g, element.Poly, "element", i))
		norms = append(norms, o.norm(chains[i]))
		o.hold(norms[i].bytes())
		if !o.equal(o.power(o.read(roots[i]), 2), norms[i]) {
			reject(kindNorm, "the norm of element %d is not the square of %s", i+1, numberText(roots[i]))
		}
	}
	return chains, norms
}

// checkUnlisted checks that Lemma K8 gives the value 0 at every place that is
// neither listed nor above a listed prime.
func (o *order) checkUnlisted(g fieldPoly, places certificate.Places, chains []fieldChain, norms []number) {
	if count := o.realPlaces(); len(places.Real) != count {
		reject(kindMissingPlace, "%d of the %d real places are listed", len(places.Real), count)
	}
	if !slices.ContainsFunc(places.Primes, func(p certificate.Prime) bool { return fromBig(p.P) == two }) {
		reject(kindMissingPlace, "the prime 2 is not listed")
	}
	if m := o.unlistedPoles(g, g.lead(), places.Primes); m != one {
		reject(kindMissingPlace, "the primes of %v, in a denominator or the leading coefficient of the model, are not listed", m)
	}
	for i, links := range chains {
		if m := o.unlistedPoles(o.polynomial(links), norms[i], places.Primes); m != one {
			reject(kindMissingPlace, "the primes of %v, in a denominator or the norm of element %d, are not listed", m, i+1)
		}
	}
}

// unlistedPoles returns 1 if the coefficients of f, and 1/unit, are integral away
// from the listed primes. Otherwise it returns a product of other primes.
func (o *order) unlistedPoles(f fieldPoly, unit number, primes []certificate.Prime) integer {
	for _, u := range append(slices.Clip(f), o.over(numberOne, unit)) {
		if m := o.unlisted(o.denominator(u), primes); m != one {
			return m
		}
	}
	return one
}
