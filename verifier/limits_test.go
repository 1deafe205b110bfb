package verifier

import (
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/certificate"
)

func densePoly(r *rand.Rand, degree int, height int64) poly {
	f := make(poly, degree+1)
	for i := range f {
		f[i] = fromInt(1 + r.Int64N(height))
	}
	return f
}

// costly returns short certificates that each press on one part of the verifier.
func costly() map[string]*certificate.Certificate {
	r, c := rand.New(rand.NewPCG(4, 1)), unmetered()
	claim := func(g poly, elements ...poly) *certificate.Certificate { return draftNoPoints(g, elements) }
	atPrime := func(g poly, p int64, affine certificate.Disc) *certificate.Certificate {
		cert := claim(g)
		cert.NoPoints.Places.Primes = []certificate.Prime{{P: big.NewInt(p), Places: []certificate.FinitePlace{{Affine: affine}}}}
		return cert
	}
	large := c.pow(fromInt(3), 2000)
	sturm := claim(append(densePoly(r, 255, 20), large))
	sturm.NoPoints.Places.Real = make([]certificate.RealPlace, 1)
	sample := claim(append(append(zpoly(1), make(poly, 255)...), one))
	sample.NoPoints.Places.Real = []certificate.RealPlace{{Samples: []*big.Rat{ratOf(c.pow(large, 10))}}}
	g := densePoly(r, 256, 20)
	g[256] = one
	return map[string]*certificate.Certificate{
		"symbols":        manySymbols(),
		"primality":      longStep(),
		"euclid":         claim(g, densePoly(r, 255, 1<<40)),
		"sturm":          sturm,
		"sample":         sample,
		"squarefree":     claim(c.mulPoly(zpoly(1, 2, 1), densePoly(r, 254, 1<<40))),
		"irreducibility": atPrime(g, 1<<61-1, certificate.Disc{Kind: certificate.Factored, Factors: []certificate.Poly{g.wire()}}),
		"resultant":      claim(g, poly{one, c.pow(large, 10)}),
		"remainder":      claim(g, poly{c.pow(large, 10), one}),
		"constants":      claim(g, poly{c.pow(large, 10)}),
	}
}

// Each is refused, or finished, within the budget. The benchmark shows that the
// meter's count, work/op, stays near the time that it stands for.
func BenchmarkCostly(b *testing.B) {
	certs := costly()
	for _, name := range slices.Sorted(maps.Keys(certs)) {
		b.Run(name, func(b *testing.B) { benchmarkVerify(b, encoded(certs[name])) })
	}
}

func TestCostlySearchesAreRefused(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 2))
	var images [][]uint64
	var cuts []cut
	for range 24 {
		values := someValues(r, 16, 1<<32-1)
		images = append(images, append(values, 0))
		k := cut{values: someValues(r, 24, 0xff)}
		for range 100 {
			k.images = append(k.images, r.Uint64()&0xff)
		}
		cuts = append(cuts, k)
	}
	for name, check := range map[string]func(*checker){
		"sumset": func(c *checker) { c.checkObstruction(images) },
		"search": func(c *checker) { c.checkClasses(100, cuts, nil) },
	} {
		if e := rejection(func() { check(newChecker(0)) }); e == nil || e.Kind != KindLimit {
			t.Errorf("%s: %v", name, e)
		}
	}
}

// A polynomial can be far longer than the numbers that it is made from.
func TestMemoryIsCountedWhileReading(t *testing.T) {
	g, large := slices.Repeat(poly{one}, 257), unmetered().pow(fromInt(3), 5000)
	unit := qnumber(1, 1)
	fractions := g.wire()
	fractions[0][0].Inv(ratOf(large))
	for name, check := range map[string]func(*checker){
		"denominator": func(c *checker) { c.fromPoly(fractions) },
		"scale": func(c *checker) {
			c.model(ratPoly{g, one}, &certificate.Model{A: unit, D: unit, Scale: poly{large}.wire()[0]})
		},
	} {
		if e := rejection(func() { check(&checker{work: 1 << 60, memory: 200_000}) }); e == nil || e.Kind != KindLimit {
			t.Errorf("%s: %v", name, e)
		}
	}
}

// BenchmarkSelmer has 40 generators, and 16 tests at each of 12 places.
func BenchmarkSelmer(b *testing.B) {
	r, g := rand.New(rand.NewPCG(4, 3)), zpoly(1, -3, 7, 0, 5, -2, 9)
	var generators []poly
	for range 40 {
		generators = append(generators, densePoly(r, 5, 1000))
	}
	tests, places := map[int64][]poly{}, []int64{0, 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31}
	for _, p := range places {
		tests[p] = localTests(r, g, p, 16)
	}
	benchmarkVerify(b, encoded(draftSelmer(g, generators, func(p int64) []poly { return tests[p] }, places...)))
}
