package verifier

import (
	"bytes"
	"math/big"
	"slices"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

const chabautyFolder = "testdata/chabauty"

// chabautySamples came from the prover.
var chabautySamples = []struct {
	name, about string
	points      int
}{
	{"bruin-stoll", "2x^6 + x^4 + 3x^2 - 2, by a sieve over a quadratic field", 4},
	{"cubic-field", "rank 2 over a cubic field by a sieve, and rank 1 by a lone prime", 7},
	{"roots", "26x(x^2 + 1)(x^2 - 2x - 1), whose known points include some with y = 0", 2},
	{"central", "an even sextic, whose quartics have central abscissas with no point", 6},
	{"over-q", "the twist by 105, whose quotient is over Q", 2},
	{"mixed", "the twist by 271, with quotients of both kinds", 2},
	{"grh", "the same, with each span made to assume GRH", 2},
}

func chabautyRecipes(t testing.TB) (b cookbook) {
	alter := func(name string, verdict exact.Kind, about, sample string, change func(*certificate.Covered)) {
		cert := decodedVector(t, chabautyFolder, sample)
		change(cert.Points.Covered)
		b.add(name, verdict, about, cert)
	}
	for _, s := range chabautySamples {
		b.raw(s.name, valid, s.about, vectorIn(t, chabautyFolder, s.name))
		cert := decodedVector(t, chabautyFolder, s.name)
		cert.Points.List = cert.Points.List[1:]
		b.add(s.name+"-short", "list", "the first point is left out", cert)
	}

	covered := func(name string, verdict exact.Kind, about string, change func(*certificate.Covered)) {
		alter(name, verdict, about, "bruin-stoll", change)
	}
	covered("class-left-out", exact.KindClasses, "a class is left out, with its choice", func(c *certificate.Covered) {
		c.Selmer.Classes, c.Choices = c.Selmer.Classes[:1], c.Choices[:1]
	})
	covered("span-faulty", "algebra", "the span of the Selmer set lacks a field", func(c *certificate.Covered) { c.Selmer.Span.Fields = c.Selmer.Span.Fields[:1] })
	covered("choice-left-out", "quotient", "the last class has no choice", func(c *certificate.Covered) { c.Choices = c.Choices[:1] })
	covered("choice-too-many", "quotient", "a choice has no class", func(c *certificate.Covered) { c.Choices = append(c.Choices, c.Choices[0]) })
	covered("root-wrong", "quotient", "a root is 0", func(c *certificate.Covered) { c.Choices[1].Root = nil })
	alter("choice-wrong", "quotient", "a class chooses the quotient of another", "roots", func(c *certificate.Covered) { c.Choices[1] = c.Choices[0] })
	covered("twist-zero", exact.KindCurve, "the twist and the roots are 0", func(c *certificate.Covered) {
		c.Quotients[0].Twist, c.Choices[0].Root, c.Choices[1].Root = nil, nil, nil
	})
	covered("factor-quintic", "quotient", "g has a term x^5", func(c *certificate.Covered) { c.Quotients[0].Factor = append(c.Quotients[0].Factor, knumber("1")) })
	covered("factor-not-monic", "quotient", "g begins with 2x^4", func(c *certificate.Covered) { c.Quotients[0].Factor[4] = knumber("2") })
	covered("factor-foreign", "quotient", "the g of a quotient that no class chooses does not divide G", func(c *certificate.Covered) {
		c.Quotients = append(c.Quotients, c.Quotients[0])
		c.Quotients[1].Factor = kpoly("1,,,,1")
	})
	alter("central-left-out", "incomplete", "a central point at infinity is left out", "central", func(c *certificate.Covered) {
		for _, q := range c.Quotients {
			q.Chabauty.Known = slices.DeleteFunc(q.Chabauty.Known, func(p certificate.Point) bool { return p.Infinite })
		}
	})
	alter("central-not", exact.KindPoint, "an abscissa with y = 0 is no root, and is not central", "central", func(c *certificate.Covered) {
		c.Quotients[0].Chabauty.Known = append(c.Quotients[0].Chabauty.Known, affine("2", ""))
	})
	alter("central-with-y", exact.KindPoint, "a central abscissa has a y that is wrong", "central", func(c *certificate.Covered) {
		for _, q := range c.Quotients {
			for i, p := range q.Chabauty.Known {
				if len(p.Y) == 0 {
					q.Chabauty.Known[i].Y = knumber("1")
				}
			}
		}
	})
	alter("over-q-incomplete", "list", "a quotient over Q lists no point", "over-q", func(c *certificate.Covered) { c.Quotients[0].Points.List = nil })
	alter("deepest", "order", "a fraction lies within 16 arrays, in the span of a quotient over Q", "over-q", func(c *certificate.Covered) {
		fields := c.Quotients[0].Points.Sieved.Descent.Span.Fields
		field := &fields[slices.IndexFunc(fields, func(f certificate.SpanField) bool { return len(f.Poly) > 2 })]
		half := knumber("1/2 1/36893488147419103232")
		field.Decompositions = append(field.Decompositions, certificate.Decomposition{P: big.NewInt(2), Ideals: []certificate.Ideal{{Uniformizer: half, Generator: half}}})
	})

	proof := func(name string, verdict exact.Kind, about string, change func(*certificate.Chabauty)) {
		covered(name, verdict, about, func(c *certificate.Covered) { change(c.Quotients[0].Chabauty) })
	}
	proof("no-generators", "generators", "the Jacobian has no listed point", func(p *certificate.Chabauty) { p.Descent.Points = nil })
	proof("rank-too-low", "generators", "the rank is said to be 0", func(p *certificate.Chabauty) { p.Rank = 0 })
	proof("rank-too-high", "generators", "the rank is said to be 2", func(p *certificate.Chabauty) { p.Rank = 2 })
	proof("many-generators", exact.KindLimit, "the generators are listed 65 times", func(p *certificate.Chabauty) { p.Descent.Points = slices.Repeat(p.Descent.Points, 65) })
	proof("known-irrational", exact.KindPoint, "a known x is not rational", func(p *certificate.Chabauty) { p.Known[0].X = append(p.Known[0].X, big.NewRat(1, 1)) })
	proof("known-off-curve", exact.KindPoint, "a known point is not on the quartic", func(p *certificate.Chabauty) { p.Known = append(p.Known, affine("2", "1")) })
	proof("known-off-curve-at-infinity", exact.KindPoint, "the twist is no square", func(p *certificate.Chabauty) { p.Known = append(p.Known, infinite("1")) })
	proof("known-left-out", "incomplete", "a known point is left out", func(p *certificate.Chabauty) { p.Known = p.Known[1:] })
	proof("known-twice", valid, "each known point is there twice", func(p *certificate.Chabauty) { p.Known = slices.Repeat(p.Known, 2) })
	proof("unmarked", "incomplete", "no prime is marked", func(p *certificate.Chabauty) {
		for i := range p.Sieve.Primes {
			p.Sieve.Primes[i].Chabauty = false
		}
	})
	proof("no-primes", "incomplete", "the sieve has no prime", func(p *certificate.Chabauty) { p.Sieve.Primes, p.Places = nil, nil })
	proof("exponent-wrong", "exponent", "the generators are said to be 0 modulo a prime", func(p *certificate.Chabauty) {
		p.Sieve.Primes[0].Multiplier, p.Sieve.Primes[0].Exponent = 1, 1
	})
	proof("unsaturated", "saturation", "3 divides an exponent, and no prime is counted", func(p *certificate.Chabauty) {
		p.Sieve.Primes[0].Exponent, p.Sieve.Counted = 3*p.Sieve.Primes[0].Exponent, nil
	})
	for _, p := range []*big.Int{big.NewInt(3), big.NewInt(15), big.NewInt(8209)} {
		proof("counted-"+p.String(), "sieve-prime", p.String()+" is counted", func(c *certificate.Chabauty) { c.Sieve.Counted = append(c.Sieve.Counted, p.Uint64()) })
	}
	// These add a prime with the multiplier 0, which strikes nothing out. a² − a + 2 is (a + 7)(a + 21) modulo 29.
	further := func(name string, verdict exact.Kind, about string, p uint64, marked bool, places ...[]uint64) {
		proof(name, verdict, about, func(c *certificate.Chabauty) {
			c.Sieve.Primes, c.Places = append(c.Sieve.Primes, certificate.SievePrime{P: p, Exponent: 1, Chabauty: marked}), append(c.Places, places)
		})
	}
	further("place-repeated", valid, "a place is listed 8 times", 29, false, slices.Repeat([][]uint64{{7}}, 8)...)
	further("many-places", "sieve-prime", "a place is listed 9 times", 29, false, slices.Repeat([][]uint64{{7}}, 9)...)
	further("no-places", "sieve-prime", "a prime has no place", 29, false)
	further("place-foreign", "sieve-prime", "a place does not divide m", 29, false, []uint64{5})
	further("place-not-reduced", "sieve-prime", "a place has a coefficient above p", 29, false, []uint64{36})
	further("place-reducible", "sieve-prime", "a place is the product of two", 29, false, []uint64{2, 28})
	further("place-bad", "sieve-prime", "the Jacobian has bad reduction at a place", 11, false, []uint64{4})
	further("place-ramified", "sieve-prime", "a place divides m twice", 7, false, []uint64{3})
	further("no-drift", "chabauty", "the drifts at a marked prime are 0", 29, true, []uint64{7}, []uint64{21})

	// The last bytes are the last choice: the head of its array, its quotient and its root.
	cert := decodedVector(t, chabautyFolder, "bruin-stoll")
	cert.Points.Covered.Choices[1].Root = nil
	b.raw("choice-unlisted", "malformed", "a class chooses quotient 1, of one", append(bytes.TrimSuffix(encoded(cert), []byte{0, 0}), 1, 0))
	return b
}

func TestChabautyVectorsFollowTheirRecipes(t *testing.T) {
	checkRecipes(t, chabautyFolder, chabautyRecipes(t))
}

func TestChabautyVectors(t *testing.T) { checkVerdicts(t, vectorsIn(t, chabautyFolder)) }
