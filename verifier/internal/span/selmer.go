package span

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/field"
)

// CheckSelmer checks that the generators of a Selmer claim over Q, on y² = g,
// span A(2,S), with the scalars if g has even degree (Theorem S2). The rest of
// the claim has been checked, so they are prime to g.
func CheckSelmer(c *exact.Checker, g exact.Poly, claim *certificate.Selmer) {
	s := checkSupport(c, claim.Span)
	s.checkRational(g)
	elements := readElements(c, claim.Generators)
	if g.Degree()%2 == 0 {
		for _, scalar := range append([]exact.Integer{exact.One.Neg()}, s.primes...) {
			elements = append(elements, element{whole(exact.Poly{scalar})})
		}
	}
	if embedded(claim.Span) {
		model := make(element, len(g))
		for i := range g {
			model[i] = whole(g[i : i+1].Trim())
		}
		s.checkEmbedded(algebra{exact.PolyOf(0, 1), model, whole(nil)}, claim.Span, elements)
		return
	}
	checkSpanning(claim.Span, s.checkFactors(g, claim.Span.Fields), elements, func(_ int, f *Field, u element) exact.RatPoly {
		poly := make(exact.Poly, len(u))
		for i, a := range u {
			poly[i] = a.Num.At(0) // generators have integer coefficients
		}
		return whole(f.PseudoRem(poly, f.Poly))
	})
}

// CheckOverField is CheckSelmer over a number field k, for generators that are known to
// be prime to G.
func CheckOverField(c *exact.Checker, curve field.Curve, given *certificate.Span, generators []certificate.Poly) {
	a := algebra{curve.M, curve.Coefficients(), curve.Resultant()}
	s := checkSupport(c, given)
	den := a.m.Lead()
	for _, u := range a.g {
		den = c.LCM(den, u.Den)
	}
	if rest := s.without(s.primes, den); rest != exact.One {
		exact.Reject(exact.KindMissingPlace, "S does not hold the primes of %v, which is in a denominator of G or of a", rest)
	}
	s.checkBadPrimes(s.resultant(a.m, a.g[len(a.g)-1].Num), s.resultant(a.m, a.marker.Num))
	if even := len(a.g)%2 == 1; even != (given.Base != nil) {
		exact.Reject(kindAlgebra, "a span over a number field has a base exactly if G has even degree")
	}
	elements := readElements(c, generators)
	if given.Base != nil {
		s.checkBase(a, *given.Base)
		for i, scalar := range given.Scalars {
			if len(scalar) == 0 {
				exact.Reject(exact.KindElement, "scalar %d is zero", i+1)
			}
			elements = append(elements, element{c.FromRats(scalar)})
		}
	}
	s.checkEmbedded(a, given, elements)
}

// An element of A is a polynomial in θ, whose coefficients are polynomials in a.
type element []exact.RatPoly

func readElements(c *exact.Checker, given []certificate.Poly) []element {
	elements := make([]element, len(given))
	for i, f := range given {
		for j, u := range f {
			elements[i] = append(elements[i], c.FromRats(u))
			c.Hold(elements[i][j].Num.Bytes())
		}
	}
	return elements
}

// checkSpanning checks that units of A lie in A(2,S), and span it. image returns
// the class of one in a field.
func checkSpanning(given *certificate.Span, fields []*Field, elements []element, image func(int, *Field, element) exact.RatPoly) {
	var characters echelon
	for i, f := range fields {
		checkNoGenerators(given.Fields[i])
		memory, images := f.Memory, make([]exact.Poly, len(elements))
		for j, u := range elements {
			images[j] = f.checkEven(image(i, f, u), j)
			f.Hold(images[j].Bytes())
		}
		f.addCharacters(&characters, images, len(images))
		f.Restore(memory)
	}
}

func checkNoGenerators(given certificate.SpanField) {
	if len(given.Generators) > 0 {
		exact.Reject(kindSpan, "in a Selmer claim, a field has no generators of its own")
	}
}
