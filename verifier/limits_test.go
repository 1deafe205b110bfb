package verifier

import (
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
)

func densePoly(r *rand.Rand, degree int, height int64) exact.Poly {
	f := make(exact.Poly, degree+1)
	for i := range f {
		f[i] = exact.FromInt(1 + r.Int64N(height))
	}
	return f
}

// costly returns short certificates that each press on one part of the verifier.
func costly() map[string]*certificate.Certificate {
	r, c := rand.New(rand.NewPCG(4, 1)), unmetered()
	claim := func(g exact.Poly, elements ...exact.Poly) *certificate.Certificate { return draftNoPoints(g, elements) }
	atPrime := func(g exact.Poly, p int64, affine certificate.Disc) *certificate.Certificate {
		cert := claim(g)
		cert.NoPoints.Places.Primes = []certificate.Prime{{P: big.NewInt(p), Places: []certificate.FinitePlace{{Affine: affine}}}}
		return cert
	}
	large := c.Pow(exact.FromInt(3), 2000)
	sturm := claim(append(densePoly(r, 255, 20), large))
	sturm.NoPoints.Places.Real = make([]certificate.RealPlace, 1)
	sample := claim(append(append(exact.PolyOf(1), make(exact.Poly, 255)...), exact.One))
	sample.NoPoints.Places.Real = []certificate.RealPlace{{Samples: []*big.Rat{ratOf(c.Pow(large, 10))}}}
	g := densePoly(r, 256, 20)
	g[256] = exact.One
	return map[string]*certificate.Certificate{
		"symbols":        manySymbols(),
		"primality":      longStep(),
		"euclid":         claim(g, densePoly(r, 255, 1<<40)),
		"sturm":          sturm,
		"sample":         sample,
		"squarefree":     claim(c.MulPoly(exact.PolyOf(1, 2, 1), densePoly(r, 254, 1<<40))),
		"irreducibility": atPrime(g, 1<<61-1, certificate.Disc{Kind: certificate.Factored, Factors: []certificate.Poly{wire(g)}}),
		"resultant":      claim(g, exact.Poly{exact.One, c.Pow(large, 10)}),
		"remainder":      claim(g, exact.Poly{c.Pow(large, 10), exact.One}),
		"constants":      claim(g, exact.Poly{c.Pow(large, 10)}),
	}
}

// Each is refused, or finished, within the budget. The benchmark shows that the
// meter's count, work/op, stays near the time that it stands for.
func BenchmarkCostly(b *testing.B) { benchmarkEach(b, costly()) }

func benchmarkEach(b *testing.B, certs map[string]*certificate.Certificate) {
	for _, name := range slices.Sorted(maps.Keys(certs)) {
		b.Run(name, func(b *testing.B) { benchmarkVerify(b, encoded(certs[name])) })
	}
}

// A polynomial can be far longer than the numbers that it is made from.
func TestMemoryIsCountedWhileReading(t *testing.T) {
	g, large := slices.Repeat(exact.Poly{exact.One}, 257), unmetered().Pow(exact.FromInt(3), 5000)
	unit := qnumber(1, 1)
	fractions := wire(g)
	fractions[0][0].Inv(ratOf(large))
	for name, check := range map[string]func(*exact.Checker){
		"denominator": func(c *exact.Checker) { c.FromPoly(fractions) },
		"scale": func(c *exact.Checker) {
			rational.Model(c, exact.RatPoly{Num: g, Den: exact.One}, &certificate.Model{A: unit, D: unit, Scale: wire(exact.Poly{large})[0]})
		},
	} {
		if e := exact.Try(func() { check(&exact.Checker{Work: 1 << 60, Memory: 200_000}) }); e == nil || e.Kind != exact.KindLimit {
			t.Errorf("%s: %v", name, e)
		}
	}
}

// BenchmarkSelmer has 40 generators, and 16 tests at each of 12 places.
func BenchmarkSelmer(b *testing.B) {
	r, g := rand.New(rand.NewPCG(4, 3)), exact.PolyOf(1, -3, 7, 0, 5, -2, 9)
	var generators []exact.Poly
	for range 40 {
		generators = append(generators, densePoly(r, 5, 1000))
	}
	tests, places := map[int64][]exact.Poly{}, []int64{0, 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31}
	for _, p := range places {
		tests[p] = localTests(r, g, p, 16)
	}
	benchmarkVerify(b, encoded(draftSelmer(g, generators, func(p int64) []exact.Poly { return tests[p] }, places...)))
}
