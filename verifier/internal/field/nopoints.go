package field

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
)

// CheckNoPoints checks the hypotheses of Theorem K1. For a local
// obstruction it returns the place that has no points.
func (o *order) checkNoPoints(curve curve, claim *certificate.NoPoints) (emptyPlace string) {
	g := o.transform(curve.r, claim.Model)
	if g.degree()%2 == 1 {
		exact.Reject(exact.KindNoObstruction, "a model of odd degree has a rational point at infinity")
	}
	chains, norms := o.checkElements(g, claim)
	var images [][]uint64
	incomplete := o.checkImages(g, claim.Places, func(completion, certificate.Image) []chain { return chains }, func(l *local) {
		if images = append(images, l.values); len(l.values) == 0 && emptyPlace == "" {
			emptyPlace = o.Place
		}
	})
	if emptyPlace != "" {
		return emptyPlace
	}
	o.checkComplete(claim.Places, incomplete)
	o.checkUnlisted(g, claim.Places, chains, norms)
	rational.CheckObstruction(o.Checker, images)
	return ""
}

// checkElements checks that the elements are units of k[x]/(g) with square norms.
func (o *order) checkElements(g poly, claim *certificate.NoPoints) (chains []chain, norms []number) {
	roots := claim.Places.Field.NormRoots
	if len(roots) != len(claim.Elements) {
		exact.Reject(exact.KindNorm, "there are %d square roots of norms, for %d elements", len(roots), len(claim.Elements))
	}
	for i, element := range claim.Elements {
		if element.Root != nil {
			exact.Reject(exact.KindElement, "element %d has a root, which serves only over Q", i+1)
		}
		chains = append(chains, o.unit(g, element.Poly, "element", i))
		norms = append(norms, o.norm(chains[i]))
		o.Hold(norms[i].bytes())
		if !o.equal(o.power(o.read(roots[i]), 2), norms[i]) {
			exact.Reject(exact.KindNorm, "the norm of element %d is not the square of %s", i+1, exact.NumberText(roots[i]))
		}
	}
	return chains, norms
}

// checkComplete checks that each place that is not listed is complex, or lies above an
// odd prime that is not listed. It takes the result of checkImages.
func (o *order) checkComplete(places certificate.Places, incomplete *big.Int) {
	if incomplete != nil {
		exact.Reject(exact.KindMissingPlace, "a prime of the field above %v is not listed", incomplete)
	}
	if count := o.realPlaces(); len(places.Real) != count {
		exact.Reject(exact.KindMissingPlace, "%d of the %d real places are listed", len(places.Real), count)
	}
	if !slices.ContainsFunc(places.Primes, func(p certificate.Prime) bool { return exact.FromBig(p.P) == exact.Two }) {
		exact.Reject(exact.KindMissingPlace, "the prime 2 is not listed")
	}
}

// checkUnlisted checks that Lemma K8 gives the value 0 above each prime that is not listed.
func (o *order) checkUnlisted(g poly, places certificate.Places, chains []chain, norms []number) {
	if m := o.unlistedPoles(g, g.lead(), places.Primes); m != exact.One {
		exact.Reject(exact.KindMissingPlace, "the primes of %v, in a denominator or the leading coefficient of the model, are not listed", m)
	}
	for i, links := range chains {
		if m := o.unlistedPoles(o.polynomial(links), norms[i], places.Primes); m != exact.One {
			exact.Reject(exact.KindMissingPlace, "the primes of %v, in a denominator or the norm of element %d, are not listed", m, i+1)
		}
	}
}

// unlistedPoles returns 1 if the coefficients of f, and 1/unit, are integral away
// from the listed primes. Otherwise it returns a product of other primes.
func (o *order) unlistedPoles(f poly, unit number, primes []certificate.Prime) exact.Integer {
	for _, u := range append(slices.Clip(f), o.over(numberOne, unit)) {
		if m := rational.Unlisted(o.Checker, o.denominator(u), primes); m != exact.One {
			return m
		}
	}
	return exact.One
}
