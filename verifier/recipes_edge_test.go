package verifier

import (
	"math/big"
	"slices"
	"strings"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// edges adds degenerate certificates. Each that denies points is for a curve
// that has one.
func (b *cookbook) edges() {
	b.edgesOfEncodings()
	b.edgesOfCurves()
	b.edgesOfPlaces()
	b.edgesOfSelmerSets()
	b.add("vast-symbols", exact.KindLimit, "1,024 generators, and 64 tests at each of 20 primes", manySymbols())
	b.add("vast-primality", exact.KindLimit, "one step of a primality proof, for a number of 4,089 bits", longStep())
}

// The offsets are those of the example in docs/certificate.md.
func (b *cookbook) edgesOfEncodings() {
	good := string(encoded(sexticProof()))
	add := func(name string, verdict exact.Kind, about, data string) { b.raw(name, verdict, about, []byte(data)) }
	add("self-described", "non-canonical", "the certificate stands behind tag 55799", "\xd9\xd9\xf7"+good)
	add("self-described-long", "non-canonical", "the same, with the tag in five bytes", "\xda\x00\x00\xd9\xf7"+good)
	add("self-described-curve", "non-canonical", "the curve stands behind tag 55799", good[:4]+"\xd9\xd9\xf7"+good[4:])
	add("tagged", "non-canonical", "the certificate stands behind tag 6", "\xc6"+good)
	add("tagged-version", "non-canonical", "the version is a bignum", good[:2]+"\xc2\x41"+good[2:])
	add("indefinite-map", "non-canonical", "the map has no stated length", "\xbf"+good[1:]+"\xff")
	add("null-claim", "malformed", "a null point beside the claim", "\xa4"+good[1:14]+"\x02\xf6"+good[14:])
	add("65-elements", exact.KindLimit, "the element is listed 65 times", good[:16]+"\x98\x41"+strings.Repeat(good[17:25], 65)+good[25:])
	add("empty-proof", "non-canonical", "2 has a primality proof of no steps", good[:33]+"\x83"+good[34:]+"\x80")
	add("discs-too-few", "malformed", "the list of discs has no tree at infinity", good[:39]+"\x89"+good[40:len(good)-1])
	add("discs-too-many", "malformed", "the list of discs goes on after both trees", good[:39]+"\x8b"+good[40:]+"\x00")
}

func (b *cookbook) edgesOfCurves() {
	infinity := func(y int64) certificate.Point { return certificate.Point{Infinite: true, Y: qnumber(y, 1)} }
	pole := pointOn(exact.PolyOf(1, 0, 0, 0, 1, 0, 0, 0, -1), exact.PolyOf(0, 0, 0, 0, 2), infinity(1))
	b.add("infinity-pole", valid, "deg h > g+1, so there is a point at infinity, but it is not (1 : 1 : 0)", pole)
	pole.Curve.Field = []*big.Rat{big.NewRat(-2, 1), new(big.Rat), big.NewRat(1, 1)}
	b.add("infinity-pole-field", valid, "the same over Q(sqrt 2)", pole)
	b.add("infinity-cancelling", valid, "4f+h^2 has odd degree, and deg h = g+1", pointOn(exact.PolyOf(1, 0, 0, 1, -1), exact.PolyOf(0, 0, 2), infinity(-1)))
	b.add("curve-cancels", exact.KindCurve, "4f+h^2 is 0", pointOn(exact.PolyOf(0, 0, 0, 0, -1), exact.PolyOf(0, 0, 2), infinity(-1)))
	unit := qnumber(1, 1)
	invert := func(name string, verdict exact.Kind, about string, f exact.Poly, cert *certificate.Certificate) {
		cert.Curve.F, cert.NoPoints.Model = wire(f), &certificate.Model{B: unit, C: unit, Scale: unit}
		b.add(name, verdict, about, cert)
	}
	cubic, quartic := exact.PolyOf(2, 0, 0, 1), exact.PolyOf(0, 1, 0, 0, 2)
	invert("model-degree-drops", exact.KindNoObstruction, "the model moves the point (0, 0) to infinity", quartic, draftNoPoints(cubic, nil))
	invert("model-degree-rises", exact.KindNoObstruction, "the model moves a cubic's point at infinity to 0", cubic, draftNoPoints(quartic, []exact.Poly{exact.PolyOf(-1)}, 0, 2))
}

func noRealPoints(g exact.Poly) *certificate.Certificate {
	cert := draftNoPoints(g, nil)
	cert.NoPoints.Places.Real = make([]certificate.RealPlace, 1)
	return cert
}

func (b *cookbook) edgesOfPlaces() {
	c := unmetered()
	for i, name := range []string{"one", "zero", "negative"} {
		p := []int64{1, 0, -3}[i]
		cert := draftNoPoints(exact.PolyOf(1, 0, 0, 0, 3), nil)
		cert.NoPoints.Places.Primes = []certificate.Prime{{P: big.NewInt(p), Places: make([]certificate.FinitePlace, 1)}}
		b.add("prime-"+name, exact.KindPrimality, exact.FromInt(p).String()+" is listed as a prime", cert)
	}
	b.alter("only-near-infinity", exact.KindDisc, "the disc at infinity is said to be Void, and all 3-adic points lie there",
		draftNoPoints(exact.PolyOf(2, 0, -1, 0, 1), nil, 3), func(c *certificate.NoPoints) {
			at := &c.Places.Primes[0].Places[0]
			at.Infinity, at.Image.Values = certificate.Disc{}, nil
		})
	// spike is −(1000x + r)²·(x¹⁰ + 1) + k.
	spike := func(r, k int64) *certificate.Certificate {
		g := c.MulPoly(c.MulPoly(exact.PolyOf(r, 1000), exact.PolyOf(-r, -1000)), exact.PolyOf(1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1))
		return noRealPoints(c.AddPoly(g, exact.PolyOf(k)))
	}
	b.add("real-nearly-positive", valid, "no real point in degree 12, with two roots near the real line", spike(333, -1))
	b.add("real-narrow-right", exact.KindInterval, "no sample, and G > 0 only near the point (333/1000, 1)", spike(-333, 1))
	b.add("real-narrow-left", exact.KindInterval, "no sample, and G > 0 only near the point (-3333/1000, 1)", spike(3333, 1))
}

func (b *cookbook) edgesOfSelmerSets() {
	b.alterSelmer("selmer-scale-zero", exact.KindModel, "the scale is 0", func(s *certificate.Selmer) { s.Scale = nil })
	b.alterSelmer("class-negative", exact.KindClasses, "the exponents of a class are negated", func(s *certificate.Selmer) { s.Classes[1].Exponents.Neg(s.Classes[1].Exponents) })
	b.alterSelmer("class-too-wide", exact.KindClasses, "a class has a bit for which there is no generator", func(s *certificate.Selmer) {
		s.Classes[1].Exponents.SetBit(s.Classes[1].Exponents, 64, 1)
	})
	cert := draftSelmer(exact.PolyOf(1, 1, 0, 0, 1), nil, nil)
	cert.Selmer.Classes[0].Known = &certificate.KnownPoint{Point: certificate.Point{Y: qnumber(1, 1)}}
	b.add("known-zero", exact.KindKnownPoint, "the scalar and the root are 0", cert)
}

// manySymbols asks for over a million symbols (1, 1).
func manySymbols() *certificate.Certificate {
	g, units := exact.PolyOf(1, 1, 0, 0, 1), slices.Repeat([]exact.Poly{{exact.One}}, certificate.MaxGenerators)
	primes := []int64{3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73}
	cert := draftSelmer(g, nil, func(int64) []exact.Poly { return units[:certificate.MaxElements] }, primes...)
	cert.Selmer.Generators = wireAll(units)
	return cert
}

// longStep lists a product of Mersenne primes, modulo which no denominator is
// likely to lack an inverse.
func longStep() *certificate.Certificate {
	c, n := unmetered(), exact.One
	for _, e := range []int{607, 1279, 2203} {
		n = c.Mul(n, c.Sub(c.Pow(exact.Two, e), exact.One))
	}
	cert, unit := draftNoPoints(exact.PolyOf(1, 1, 0, 0, 1), nil), big.NewInt(1)
	cert.NoPoints.Places.Primes = []certificate.Prime{{P: n.Big(), Places: make([]certificate.FinitePlace, 1),
		Proof: []certificate.PrimeStep{{T: big.NewInt(4), S: unit, A: unit, X: unit, Y: big.NewInt(5)}}}}
	return cert
}
