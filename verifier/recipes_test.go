package verifier

import (
	"bytes"
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// A cookbook collects the test vectors.
type cookbook []vector

func recipes() cookbook {
	var b cookbook
	b.encodings()
	b.curvesAndPoints()
	b.modelsAndElements()
	b.listsOfPlaces()
	b.primality()
	b.intervals()
	b.discs()
	b.factorizations()
	b.selmerSets()
	b.vastWork()
	b.numberFields()
	b.edges()
	return b
}

const valid exact.Kind = "valid"

func (b *cookbook) raw(name string, verdict exact.Kind, about string, data []byte) {
	*b = append(*b, vector{name, string(verdict), about, data})
}

func (b *cookbook) add(name string, verdict exact.Kind, about string, cert *certificate.Certificate) {
	b.raw(name, verdict, about, encoded(cert))
}

// alter adds a no-points certificate after a change to its claim.
func (b *cookbook) alter(name string, verdict exact.Kind, about string, cert *certificate.Certificate, change func(*certificate.NoPoints)) {
	change(cert.NoPoints)
	b.add(name, verdict, about, cert)
}

// The first example of Bruin and Stoll, with an element that obstructs at 2.
var sextic, sexticElement = exact.PolyOf(2, 1, 0, 0, 0, 0, 2), exact.PolyOf(-5, 0, 0, 0, 4, -2)

func sexticProof(more ...int64) *certificate.Certificate {
	return draftNoPoints(sextic, []exact.Poly{sexticElement}, append([]int64{0, 2}, more...)...)
}

// Reichardt and Lind's curve, which has two real intervals.
func quarticProof() *certificate.Certificate {
	return draftNoPoints(exact.PolyOf(-34, 0, 0, 0, 2), []exact.Poly{exact.PolyOf(-3, 0, -1)}, 0, 2)
}

func genus50Proof() *certificate.Certificate {
	g := make(exact.Poly, 103)
	for _, i := range []int{102, 101, 97, 95, 93, 90, 86, 80, 77, 75, 71, 70, 68, 65, 64, 63, 62, 59, 58, 53, 50,
		49, 48, 46, 45, 44, 38, 37, 36, 35, 32, 31, 26, 25, 22, 16, 11, 8, 7, 1, 0} {
		g[i] = exact.FromInt(5)
	}
	return draftNoPoints(g, []exact.Poly{exact.PolyOf(0, 1)}, 0, 2, 5)
}

func pointOn(f, h exact.Poly, point certificate.Point) *certificate.Certificate {
	return &certificate.Certificate{Curve: certificate.Curve{F: wire(f), H: wire(h)}, Point: &point}
}

func (b *cookbook) encodings() {
	good := encoded(sexticProof())
	b.raw("sextic", valid, "2x^6+x+2 has no point, by one element", good)
	b.add("quartic", valid, "2x^4-34 has no point, by one element", quarticProof())
	b.add("genus-50", valid, "Creutz and Srivastava's curve of genus 50, by the element x", genus50Proof())
	b.raw("empty", "malformed", "no bytes", nil)
	b.raw("truncated", "malformed", "the last byte is missing", good[:len(good)-1])
	b.raw("not-a-map", "malformed", "an array in place of the map", []byte{0x81, 1})
	b.raw("no-claim", "malformed", "a curve and no claim", slices.Concat([]byte{0xa2}, good[1:14]))
	b.raw("two-claims", "malformed", "a point claim beside the no-points claim", slices.Concat([]byte{0xa4}, good[1:14], []byte{2, 0x81, 0}, good[14:]))
	b.raw("trailing-byte", "trailing-bytes", "a zero byte after the certificate", slices.Concat(good, []byte{0}))
	b.raw("duplicate-key", "duplicate-key", "a second curve under the same key", slices.Concat([]byte{0xa4}, good[1:], []byte{1, 0x82, 0x84, 1, 0, 0, 1, 0x80}))
	b.raw("version-2", exact.Kind(KindVersion), "an unknown version", slices.Concat([]byte{0xa3, 0, 2}, good[3:]))
	b.raw("unknown-key", "non-canonical", "a key that version 1 does not have", slices.Concat([]byte{0xa4}, good[1:], []byte{9, 0}))
	b.raw("keys-out-of-order", "non-canonical", "the version comes last", slices.Concat(good[:1], good[3:], good[1:3]))
	for _, c := range []struct{ name, about, constant string }{
		{"long-integer", "2 in two bytes", "\x18\x02"},
		{"needless-bignum", "2 as a bignum", "\xc2\x41\x02"},
		{"unreduced-fraction", "2 as 4/2", "\xd8\x1e\x82\x04\x02"},
	} {
		b.raw(c.name, "non-canonical", c.about, slices.Concat(good[:6], []byte(c.constant), good[7:]))
	}
	b.raw("leading-zero", "non-canonical", "f ends in a zero coefficient", slices.Concat(good[:5], []byte{0x88}, good[6:13], []byte{0}, good[13:]))
	b.raw("deep-nesting", exact.KindLimit, "100 arrays, one within another", slices.Concat(good[:4], bytes.Repeat([]byte{0x81}, 100), []byte{0}, good[14:]))
	b.raw("degree-257", exact.KindLimit, "f has degree 257", slices.Concat(good[:5], []byte{0x99, 1, 2}, bytes.Repeat([]byte{1}, 258), good[13:]))
}

func (b *cookbook) curvesAndPoints() {
	at := func(x, y int64) certificate.Point { return certificate.Point{X: qnumber(x, 1), Y: qnumber(y, 1)} }
	infinity := func(y int64) certificate.Point { return certificate.Point{Infinite: true, Y: qnumber(y, 1)} }
	cubic := exact.PolyOf(-2, 0, 0, 1)
	b.add("point", valid, "(129/100, 383/1000) on x^3-2", pointOn(cubic, nil, certificate.Point{X: qnumber(129, 100), Y: qnumber(383, 1000)}))
	b.add("point-with-h", valid, "(1, -2) on [x^5-x, x^3+1]", pointOn(exact.PolyOf(0, -1, 0, 0, 0, 1), exact.PolyOf(1, 0, 0, 1), at(1, -2)))
	b.add("infinity-odd", valid, "the point at infinity of a cubic", pointOn(cubic, nil, infinity(0)))
	b.add("infinity-with-h", valid, "y/x^3 = -1 at infinity on [x^5-x, x^3+1]", pointOn(exact.PolyOf(0, -1, 0, 0, 0, 1), exact.PolyOf(1, 0, 0, 1), infinity(-1)))
	b.add("point-off-curve", exact.KindPoint, "(3, 4) on x^3-2", pointOn(cubic, nil, at(3, 4)))
	b.add("infinity-off-curve", exact.KindPoint, "y/x^3 = 0 at infinity on a sextic", pointOn(sextic, nil, infinity(0)))
	b.add("conic", exact.KindCurve, "a curve of degree 2", pointOn(exact.PolyOf(1, 0, 1), nil, at(0, 1)))
	b.add("repeated-root", exact.KindCurve, "(x+1)^2 (x^2+1)", pointOn(exact.PolyOf(1, 2, 2, 2, 1), nil, at(0, 1)))
	b.add("degree-258-by-h", exact.KindLimit, "h has degree 129", pointOn(exact.PolyOf(1), append(make(exact.Poly, 129), exact.One), at(0, 1)))
	swapped := sexticProof()
	swapped.Curve.F = wire(exact.PolyOf(1, 1, 0, 0, 0, 0, 2))
	b.add("swapped-curve", exact.KindNorm, "the proof for 2x^6+x+2, on 2x^6+x+1", swapped)
	b.add("odd-degree", exact.KindNoObstruction, "a no-points claim for a cubic", draftNoPoints(cubic, nil))
}

func (b *cookbook) modelsAndElements() {
	withModel := func(name string, verdict exact.Kind, about string, m [5]int64) {
		cert := sexticProof()
		// This f(x) is sextic(2x − 1)/4.
		cert.Curve.F = wire(unmetered().Shift(sextic, exact.FromInt(-1), exact.Two))
		for _, u := range cert.Curve.F {
			u[0].Quo(u[0], big.NewRat(4, 1))
		}
		cert.NoPoints.Model = &certificate.Model{A: qnumber(m[0], 2), B: qnumber(m[1], 2), C: qnumber(m[2], 2), D: qnumber(m[3], 2), Scale: qnumber(m[4], 1)}
		b.add(name, verdict, about, cert)
	}
	withModel("model", valid, "a change of model leads to 2x^6+x+2", [5]int64{1, 1, 0, 2, 2})
	withModel("model-wrong", exact.KindNorm, "the change of model leads to another curve than the proof's", [5]int64{1, 3, 0, 2, 2})
	withModel("model-singular", exact.KindModel, "the matrix has determinant 0", [5]int64{2, 2, 2, 2, 2})
	withModel("model-scale-zero", exact.KindModel, "the scale is 0", [5]int64{1, 1, 0, 2, 0})
	withModel("model-not-integral", exact.KindModel, "G has denominators", [5]int64{1, 1, 0, 2, 1})
	element := func(name string, verdict exact.Kind, about string, l certificate.Poly) {
		b.alter(name, verdict, about, sexticProof(), func(c *certificate.NoPoints) { c.Elements[0].Poly = l })
	}
	element("element-not-integral", exact.KindElement, "the element is 1/3", certificate.Poly{qnumber(1, 3)})
	element("element-degree", exact.KindElement, "the element has the degree of G", wire(unmetered().AddPoly(sexticElement, sextic)))
	element("element-zero", exact.KindCommonFactor, "the element is 0", nil)
	b.alter("common-factor", exact.KindCommonFactor, "x^2+1 divides G", draftNoPoints(exact.PolyOf(2, 0, 3, 0, 1), []exact.Poly{exact.PolyOf(1)}, 0, 2),
		func(c *certificate.NoPoints) { c.Elements[0].Poly = wire(exact.PolyOf(1, 0, 1)) })
	b.add("norm-not-square", exact.KindNorm, "the element 1-x has the norm 5/2", draftNoPoints(sextic, []exact.Poly{exact.PolyOf(1, -1)}, 0, 2, 5))
	b.add("no-obstruction", exact.KindNoObstruction, "honest data that do not obstruct", draftNoPoints(sextic, []exact.Poly{exact.PolyOf(0, 1)}, 0, 2))
}

func (b *cookbook) listsOfPlaces() {
	c := unmetered()
	b.add("local-real", valid, "-x^4-1 has no real point", draftNoPoints(exact.PolyOf(-1, 0, 0, 0, -1), nil, 0))
	b.add("local-2", valid, "3x^4+3 has no 2-adic point", draftNoPoints(exact.PolyOf(3, 0, 0, 0, 3), nil, 2))
	b.add("local-3", valid, "3x^4+3 has no 3-adic point", draftNoPoints(exact.PolyOf(3, 0, 0, 0, 3), nil, 3))
	b.add("extra-primes", valid, "primes are listed that are not needed", sexticProof(3, 73, 12479))
	b.add("real-left-out", exact.KindMissingPlace, "the real place is not listed", draftNoPoints(sextic, []exact.Poly{sexticElement}, 2))
	b.add("2-left-out", exact.KindMissingPlace, "the prime 2 is not listed", draftNoPoints(exact.PolyOf(1, 1, 0, 0, 1), []exact.Poly{exact.PolyOf(0, 1)}, 0))
	b.add("leading-prime-left-out", exact.KindMissingPlace, "3 divides the leading coefficient", draftNoPoints(exact.PolyOf(1, 1, 0, 0, 3), []exact.Poly{exact.PolyOf(-1)}, 0, 2))
	b.add("prime-left-out", exact.KindMissingPlace, "5 divides a resultant", draftNoPoints(sextic, []exact.Poly{sexticElement, exact.PolyOf(5)}, 0, 2))
	rooted := func(name string, verdict exact.Kind, about string, g exact.Poly, root int64, elements ...exact.Poly) {
		b.alter(name, verdict, about, draftNoPoints(g, elements, 0, 2), func(c *certificate.NoPoints) { c.Elements[0].Root = big.NewInt(root) })
	}
	square := exact.PolyOf(1, -2, 1) // of a prime above 5; G has the root 16 modulo 25
	rooted("root", valid, "a root excuses the prime 5", sextic, 16, c.PseudoRem(c.MulPoly(sexticElement, square), sextic))
	rooted("root-not-of-curve", exact.KindMissingPlace, "the root is not one of G modulo 25", sextic, 1, square, sexticElement)
	rooted("root-not-of-element", exact.KindMissingPlace, "the root is not one of the element modulo 625", exact.PolyOf(-2, 0, 1, 0, 1), 1, exact.PolyOf(5))
	rooted("root-not-simple", exact.KindMissingPlace, "the root is double modulo 3", exact.PolyOf(18, 0, 5, 0, 0, 0, 2), 0, exact.PolyOf(0, 1))
	places := func(name string, verdict exact.Kind, about string, change func(*certificate.Places)) {
		b.alter(name, verdict, about, sexticProof(3), func(c *certificate.NoPoints) { change(&c.Places) })
	}
	places("real-twice", exact.KindPlaces, "the real place is listed twice", func(p *certificate.Places) { p.Real = append(p.Real, p.Real[0]) })
	places("prime-twice", exact.KindPlaces, "2 is listed twice, which would cancel its value", func(p *certificate.Places) { p.Primes[1] = p.Primes[0] })
	places("prime-without-place", exact.KindPlaces, "3 is listed with no data", func(p *certificate.Places) { p.Primes[1].Places = nil })
	places("values-unsorted", exact.KindImage, "a value is listed twice", func(p *certificate.Places) { p.Real[0].Image.Values = []uint64{0, 0} })
	places("value-too-wide", exact.KindImage, "a value has more bits than there are elements", func(p *certificate.Places) { p.Real[0].Image.Values = []uint64{0, 2} })
	places("value-dropped-real", exact.KindImage, "the real image is said to be empty", func(p *certificate.Places) { p.Real[0].Image.Values = nil })
	places("value-dropped-2", exact.KindImage, "the image at 2 is said to be empty", func(p *certificate.Places) { p.Primes[0].Places[0].Image.Values = nil })
}

func (b *cookbook) intervals() {
	samples := func(name, about string, xs ...*big.Rat) {
		b.alter(name, exact.KindInterval, about, quarticProof(), func(c *certificate.NoPoints) { c.Places.Real[0].Samples = xs })
	}
	samples("interval-left-out", "one of two real intervals has no sample", big.NewRat(3, 1))
	samples("interval-twice", "both samples lie in one interval", big.NewRat(3, 1), big.NewRat(4, 1))
	samples("sample-negative", "G is negative at a sample", big.NewRat(0, 1), big.NewRat(3, 1))
}
