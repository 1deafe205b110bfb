package verifier

import (
	"math/big"
	"strings"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/verifier/internal/exact"
)

const ellipticFolder = "testdata/elliptic"

// ellipticSamples came from the prover. Where a curve is defined over Q, its rank is the sum of
// PARI's ellrank on it and on its twist. That of sha is the paper's, and the others are the prover's.
var ellipticSamples = []struct {
	name, about string
	rank        int
}{
	{"cubic", "an elliptic curve of conductor 389 with h, over a real quadratic field", 3},
	{"torsion", "a curve with full 2-torsion, over the Gaussian numbers", 2},
	{"order-4", "a point of order 4 stands for the torsion", 0},
	{"quartic", "the Jacobian of a quartic", 3},
	{"non-monic", "neither the cubic nor the polynomial of the field is monic", 2},
	{"grh", "a quintic field, with a span that assumes GRH", 2},
	{"sha", "the bounds are 0 and 2, for Sha is not trivial", 0},
	{"pairing", "the same curve, with the classes of Sha excluded", 0},
}

func ellipticRecipes(t testing.TB) (b cookbook) {
	alter := func(name string, verdict exact.Kind, about, sample string, change func(*certificate.Certificate)) {
		cert := decodedVector(t, ellipticFolder, sample)
		change(cert)
		b.add(name, verdict, about, cert)
	}
	for _, s := range ellipticSamples {
		alter(s.name, valid, s.about, s.name, func(*certificate.Certificate) {})
		alter(s.name+"-too-high", "bounds", "the lower bound is past the rank", s.name, func(c *certificate.Certificate) { c.Rank.Lower, c.Rank.Upper = s.rank+1, s.rank+9 })
		if s.rank > 0 || s.name == "sha" {
			alter(s.name+"-too-low", "bounds", "the upper bound is below that of the descent", s.name, func(c *certificate.Certificate) { c.Rank.Lower, c.Rank.Upper = 0, c.Rank.Upper-1 })
		}
	}
	descent := func(name string, verdict exact.Kind, about, sample string, change func(*certificate.Elliptic)) {
		alter(name, verdict, about, sample, func(c *certificate.Certificate) { change(c.Rank.Elliptic) })
	}
	one, dyadic := knumber("1"), func(p certificate.Places) *certificate.FinitePlace { return &p.Primes[0].Places[0] }

	alter("jacobian-of-cubic", exact.KindModel, "a cubic is replaced by its Jacobian", "cubic", func(c *certificate.Certificate) { c.Rank.Jacobian = true })
	alter("quartic-kept", exact.KindModel, "a quartic is not replaced", "quartic", func(c *certificate.Certificate) { c.Rank.Jacobian = false })
	alter("quartic-with-cubic-model", exact.KindModel, "the curve is a quartic whose model is a monic cubic", "order-4", func(c *certificate.Certificate) {
		c.Curve.F, c.Rank.Elliptic.Points = kpoly(",1,,4,1"), nil
		c.Rank.Elliptic.Model = &certificate.Model{B: one, C: one, Scale: one}
	})
	alter("genus-2", exact.KindModel, "the curve is a quintic", "order-4", func(c *certificate.Certificate) { c.Curve.F = kpoly(",4,,,,1") })
	alter("singular", exact.KindCurve, "the cubic has a double root", "order-4", func(c *certificate.Certificate) { c.Curve.F = kpoly(",,4,1") })
	alter("other-twist", "witness", "the proof is given for a twist", "torsion", func(c *certificate.Certificate) {
		c.Curve.F, c.Rank.Elliptic.Points = kpoly(",-225,,1"), nil
	})
	descent("model-not-monic", exact.KindModel, "the model is four times a monic cubic", "order-4", func(e *certificate.Elliptic) {
		e.Model = &certificate.Model{A: one, D: one, Scale: knumber("2")}
	})
	descent("model-quartic", exact.KindModel, "the model is a monic quartic", "order-4", func(e *certificate.Elliptic) {
		e.Model = &certificate.Model{A: knumber("2"), B: one, C: one, Scale: knumber("1/4")}
	})
	descent("field-not-proved", exact.KindField, "the field polynomial is not shown to be irreducible", "cubic", func(e *certificate.Elliptic) {
		e.Places.Field.Irreducible.At = big.NewInt(0)
	})
	descent("norm-roots", exact.KindNorm, "the field data have a square root", "cubic", func(e *certificate.Elliptic) { e.Places.Field.NormRoots = []certificate.Number{one} })

	descent("point-off-curve", exact.KindPoint, "a point has a wrong y", "cubic", func(e *certificate.Elliptic) { e.Points[0].Y = knumber("7 7") })
	descent("point-at-infinity", exact.KindPoint, "the origin is listed", "cubic", func(e *certificate.Elliptic) {
		e.Points = append(e.Points, certificate.Point{Infinite: true})
	})
	descent("point-twice", "bounds", "one point stands for two", "cubic", func(e *certificate.Elliptic) { e.Points[1] = e.Points[0] })
	descent("point-of-order-2", "bounds", "the third point of order 2 stands for a generator", "torsion", func(e *certificate.Elliptic) {
		e.Points = append(e.Points[:3], certificate.Point{X: knumber("5")}, certificate.Point{X: knumber("-5")}, certificate.Point{})
	})
	descent("point-spare", valid, "a dependent point does no harm", "cubic", func(e *certificate.Elliptic) { e.Points = append(e.Points, e.Points[0]) })

	descent("generator-long", exact.KindElement, "a generator has degree 3", "cubic", func(e *certificate.Elliptic) { e.Generators[0] = kpoly("1,,,1") })
	descent("generator-not-unit", exact.KindCommonFactor, "a generator divides G", "torsion", func(e *certificate.Elliptic) { e.Generators[0] = kpoly(",1") })
	descent("generator-missing", "span", "the generators do not span", "cubic", func(e *certificate.Elliptic) { e.Generators = e.Generators[1:] })
	descent("generator-twice", "bounds", "a repeated generator raises the bound", "cubic", func(e *certificate.Elliptic) { e.Generators = append(e.Generators, e.Generators[0]) })
	descent("generator-ramified", "valuation", "a generator has an odd valuation outside S", "cubic", func(e *certificate.Elliptic) { e.Generators[0] = kpoly("101") })
	descent("span-lacks-field", "algebra", "a field is left out, which would lower the torsion", "torsion", func(e *certificate.Elliptic) { e.Span.Fields = e.Span.Fields[1:] })
	descent("span-field-twice", "algebra", "a field is repeated, which would raise the torsion", "cubic", func(e *certificate.Elliptic) {
		e.Span.Fields = append(e.Span.Fields, e.Span.Fields[0])
	})
	descent("span-lacks-prime", exact.KindMissingPlace, "a bad prime is not in the span", "torsion", func(e *certificate.Elliptic) { e.Span.S = e.Span.S[:1] })

	descent("places-dropped", "bounds", "no place is listed", "cubic", func(e *certificate.Elliptic) { e.Places.Real, e.Places.Primes = nil, nil })
	descent("place-twice", exact.KindPlaces, "a prime is listed twice", "cubic", func(e *certificate.Elliptic) { e.Places.Primes = append(e.Places.Primes, e.Places.Primes[0]) })
	descent("witness-root", "witness", "G vanishes at a witness", "torsion", func(e *certificate.Elliptic) { dyadic(e.Places).Image.Witnesses[0] = nil })
	descent("witness-no-point", "witness", "G is no square at a witness above 2", "torsion", func(e *certificate.Elliptic) { dyadic(e.Places).Image.Witnesses[0] = knumber("1 1") })
	descent("witness-negative", "witness", "G is negative at a real witness", "cubic", func(e *certificate.Elliptic) { e.Places.Real[0].Image.Witnesses[0] = knumber("-1000") })

	for _, name := range []string{"selmer-cubic", "selmer-quartic"} {
		selmer := func(suffix string, verdict exact.Kind, about string, change func(*certificate.Selmer)) {
			alter(name+suffix, verdict, about, name, func(c *certificate.Certificate) { change(c.Selmer) })
		}
		selmer("", valid, "a Selmer set with witnesses, over a cubic field in which 2 is inert", func(*certificate.Selmer) {})
		selmer("-no-span", valid, "witnesses need no span", func(s *certificate.Selmer) { s.Span = nil })
		selmer("-class-missing", exact.KindClasses, "the class of a point is left out", func(s *certificate.Selmer) { s.Classes = s.Classes[1:] })
		selmer("-few-witnesses", exact.KindClasses, "one witness above 2 is too few", func(s *certificate.Selmer) {
			dyadic(s.Places).Image.Witnesses = dyadic(s.Places).Image.Witnesses[:1]
		})
		selmer("-no-point", "witness", "G is no square at a witness", func(s *certificate.Selmer) { dyadic(s.Places).Image.Witnesses[0] = knumber("1 1") })
	}
	cert := decodedVector(t, ellipticFolder, "selmer-cubic")
	cert.Selmer.Span = nil
	data := encoded(cert)
	data[2] = 1
	b.raw("selmer-version-1", "version", "witnesses belong to version 2", data)
	b.constantValues(t)
	shaRecipes(t, &b)
	return b
}

// constantValues has proofs of no points without discs above 2. The first three came from the prover.
func (b *cookbook) constantValues(t testing.TB) {
	alter := func(name string, verdict exact.Kind, about, sample string, change func(nf.Field, *certificate.NoPoints, *certificate.Constant)) {
		cert := decodedVector(t, ellipticFolder, "constant-"+sample)
		change(nf.New(cert.Curve.Field), cert.NoPoints, cert.NoPoints.Places.Primes[0].Places[0].Image.Constant)
		b.add("constant-"+name, verdict, about, cert)
	}
	for _, s := range [][2]string{
		{"inert", "a quartic has no point over a sextic field in which 2 is inert"},
		{"ramified", "2 is totally ramified, and the proof there needs no witness"},
		{"pole", "the roots of G are not integral above 2"},
	} {
		alter(s[0], valid, s[1], s[0], func(nf.Field, *certificate.NoPoints, *certificate.Constant) {})
		alter(s[0]+"-other-value", exact.KindImage, "the other value is listed", s[0], func(_ nf.Field, claim *certificate.NoPoints, _ *certificate.Constant) {
			claim.Places.Primes[0].Places[0].Image.Values[0] ^= 1
		})
	}
	scale := func(name string, verdict exact.Kind, about, sample, by string) {
		alter(name, verdict, about, sample, func(k nf.Field, _ *certificate.NoPoints, c *certificate.Constant) {
			c.Scalar = k.Mul(c.Scalar, knumber(by))
		})
	}
	scale("scalar-1-mod-8", valid, "the scalar changes by a square near 1", "inert", "1 8")
	scale("scalar-1-mod-4", "witness", "the scalar changes by a unit that is 1 modulo 4, and no square", "inert", "1 0 0 0 0 4")
	scale("scalar-1-mod-4-pi", valid, "1 modulo 4 times the prime is near enough", "ramified", "1 4")
	scale("scalar-5", "witness", "1 modulo 4 is not", "ramified", "5")
	scale("scalar-zero", "witness", "the scalar is 0", "inert", "")
	proof := func(name, about, sample string, change func(nf.Field, *certificate.Constant)) {
		alter(name, "witness", about, sample, func(k nf.Field, _ *certificate.NoPoints, c *certificate.Constant) { change(k, c) })
	}
	proof("root-zero", "the root is 0", "inert", func(_ nf.Field, c *certificate.Constant) { c.Root = nil })
	proof("root-near-but-for-pole", "the product is 1 + 8θ + 16θ², and 2θ is a unit", "pole", func(k nf.Field, c *certificate.Constant) {
		c.Root = k.PolyMul(c.Root, kpoly("1,4"))
	})
	proof("witness-left-out", "a factor is missing", "inert", func(_ nf.Field, c *certificate.Constant) { c.Witnesses = c.Witnesses[1:] })
	proof("witness-no-point", "the product is right, but G is no square at a witness", "ramified", func(k nf.Field, c *certificate.Constant) {
		var x certificate.Number
		inverse, _ := k.PolyInvMod(nf.Poly{x, knumber("-1")}, kpoly("-34,,,,2"))
		c.Witnesses, c.Root = append(c.Witnesses, x, x), k.PolyMul(c.Root, inverse)
	})
	alter("two-elements", exact.KindElement, "the claim has two elements", "ramified", func(_ nf.Field, claim *certificate.NoPoints, _ *certificate.Constant) {
		claim.Elements, claim.Places.Field.NormRoots = append(claim.Elements, certificate.Element{Poly: kpoly("1")}), append(claim.Places.Field.NormRoots, knumber("1"))
	})
	alter("no-element", exact.KindElement, "the claim has no element", "ramified", func(_ nf.Field, claim *certificate.NoPoints, _ *certificate.Constant) {
		claim.Elements, claim.Places.Field.NormRoots, claim.Places.Real = nil, nil, nil
		claim.Places.Primes[0].Places[0].Image.Values[0] = 0
	})
	data := vectorIn(t, ellipticFolder, "constant-ramified")
	data[2] = 1
	b.raw("constant-version-1", "version", "a constant value belongs to version 2", data)
	b.constantsOutOfPlace(t)
}

// constantsOutOfPlace has what the encoder will not write. Each puts a form where a marked witness was.
func (b *cookbook) constantsOutOfPlace(t testing.TB) {
	const marked, proof = "\x81\x1a\x00\x01\x2f\xd1", "\x80\x01\x81\x01" // [77777], and then [], 1, [1]
	mark := []certificate.Number{knumber("77777")}
	put := func(name string, verdict exact.Kind, about string, cert *certificate.Certificate, old, form string) {
		before, after, found := strings.Cut(string(encoded(cert)), old)
		if !found {
			t.Fatalf("%s has no mark", name)
		}
		b.raw("constant-"+name, verdict, about, []byte(before+form+after))
	}
	for _, s := range [][3]string{
		{"in-selmer", "a Selmer claim has a constant value", "selmer-quartic"},
		{"in-rank", "the descent on a cubic has a constant value", "cubic"},
		{"in-sha", "a place of a subspace of Sha has a constant value", "pairing"},
	} {
		cert := decodedVector(t, ellipticFolder, s[2])
		var places certificate.Places
		if cert.Selmer != nil {
			places = cert.Selmer.Places
		} else if e := cert.Rank.Elliptic; e.Sha != nil {
			places = e.Sha.Places
		} else {
			places = e.Places
		}
		places.Primes[0].Places[0].Image.Witnesses = mark
		put(s[0], "malformed", s[1], cert, "\x83\x00"+marked, "\x83\x01\x84\x00"+proof)
	}
	cert := decodedVector(t, ellipticFolder, "constant-ramified")
	cert.NoPoints.Places.Primes[0].Places[0].Image = certificate.Image{Values: []uint64{0}, Constant: &certificate.Constant{Witnesses: mark}}
	put("value-2", "malformed", "the value is 2", cert, "\x84\x00"+marked, "\x84\x02"+marked)
	put("65-witnesses", exact.KindLimit, "a place has 65 witnesses", cert, marked, "\x98\x41"+strings.Repeat("\x01", 65))
}

func TestEllipticVectorsFollowTheirRecipes(t *testing.T) {
	checkRecipes(t, ellipticFolder, ellipticRecipes(t))
}

func TestEllipticVectors(t *testing.T) { checkVerdicts(t, vectorsIn(t, ellipticFolder)) }
