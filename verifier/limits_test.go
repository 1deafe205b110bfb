package verifier

import (
	"maps"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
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

// radical returns a claim on y² = g over the field of aⁿ − 2, at the prime (2, a).
func radical(n int, g exact.Poly) *certificate.Certificate {
	c, cert := unmetered(), overGaussian("", 2, "0 1")
	m, data := exact.Beside(exact.PolyOf(-2), n, 0, exact.One), cert.NoPoints.Places.Field
	cert.Curve.Field, cert.Curve.F, data.Basis = nil, wire(g), nil
	for i, a := range m {
		cert.Curve.Field = append(cert.Curve.Field, ratOf(a))
		if i < n {
			data.Basis = append(data.Basis, append(slices.Repeat(knumber("0"), i), knumber("1")...))
		}
	}
	data.Irreducible.At = big.NewInt(3)
	for !c.Eval(m, exact.FromBig(data.Irreducible.At), exact.One).Big().ProbablyPrime(0) {
		data.Irreducible.At.Add(data.Irreducible.At, big.NewInt(2))
	}
	return cert
}

// withElement gives a claim the one element l.
func withElement(l certificate.Poly) func(forgery) {
	return func(f forgery) {
		f.NoPoints.Elements, f.places().Field.NormRoots = []certificate.Element{{Poly: l}}, kpoly("1")
	}
}

// costlyOverFields returns short certificates that each press on one part of the
// verifier over a number field.
func costlyOverFields() map[string]*certificate.Certificate {
	r, c := rand.New(rand.NewPCG(11, 12)), unmetered()
	g, large := densePoly(r, 256, 20), certificate.Number{ratOf(c.Pow(exact.FromInt(5), 3000)), big.NewRat(1, 1)}
	g[256] = exact.One
	dense := func(change func(forgery)) *certificate.Certificate {
		return forge(overGaussian("", 3, "3"), func(f forgery) {
			f.Curve.F = wire(g)
			change(f)
		})
	}
	element := func(l certificate.Poly) *certificate.Certificate { return dense(withElement(l)) }
	tall := func(field certificate.Number) *certificate.Certificate {
		cert := pointOver("", "1,1,,1", "", "0 1", "1")
		cert.Curve.Field, cert.Curve.F = field, wire(c.MulPoly(exact.PolyOf(1, 2, 1), densePoly(r, 100, 20)))
		cert.Curve.F[102] = knumber("1000003 1000003")
		return cert
	}
	// The element 1 passes the earlier checks at no cost.
	constant := func(n int, g exact.Poly, proof certificate.Constant) *certificate.Certificate {
		return forge(radical(n, g), func(f forgery) {
			withElement(kpoly("1"))(f)
			proof.Scalar = knumber("1")
			f.first().Image = certificate.Image{Values: []uint64{0}, Constant: &proof}
		})
	}
	steep := exact.Poly{exact.One, exact.One, exact.One, exact.One, c.Pow(exact.Two, 16000)}
	return map[string]*certificate.Certificate{
		"pole":      constant(8, steep, certificate.Constant{}),
		"root":      constant(2, steep, certificate.Constant{Root: wire(g)}),
		"witnesses": constant(8, append(exact.Poly{exact.One}, g[1:]...), certificate.Constant{Witnesses: slices.Repeat(kpoly("8 8 8 8 8 8 8 8"), certificate.MaxElements), Root: wire(g)}),
		"euclid":    element(wire(densePoly(r, 255, 1<<40))),
		"remainder": element(certificate.Poly{knumber("1"), large}),
		"constant":  element(certificate.Poly{large}),
		"model": dense(func(f forgery) {
			f.NoPoints.Model = &certificate.Model{A: large, B: knumber("1"), C: knumber("1"), D: large, Scale: large}
		}),
		"uniformizer": dense(func(f forgery) {
			f.Curve.F = append(kpoly("3 3,,,,3"), slices.Repeat(kpoly("9"), 252)...)
			f.first().Affine = factoredAs("1 1,,,,1")
			f.first().Ideal.Uniformizer = certificate.Number{new(big.Rat).Mul(large[0], big.NewRat(3, 1))}
		}),
		"irreducibility": forge(conjugateFactors(), func(f forgery) {
			f.Curve.F, f.first().Affine.Factors = wire(g), []certificate.Poly{wire(g)}
		}),
		"selmer": forge(conjugateFactors(), func(f forgery) {
			f.Curve.F, f.Selmer.Generators = wire(g), []certificate.Poly{wire(densePoly(r, 255, 1<<40))}
		}),
		"sparse": forge(conjugateFactors(), func(f forgery) {
			f.Curve.F = wire(exact.Beside(exact.PolyOf(3), 256, 0, exact.One))
			f.first().Affine.Factors = []certificate.Poly{f.Curve.F}
		}),
		"valuation":  forge(radical(8, exact.PolyOf(3, 0, 0, 0, 1)), func(f forgery) { f.Curve.F = wire(exact.PolyOf(3, 0, 0, 0, 1).Each(c.Mul, c.Pow(exact.Two, 16000))) }),
		"dyadic":     radical(12, exact.PolyOf(3, 0, 0, 0, 1)),
		"squarefree": tall(append(slices.Repeat(knumber("3"), 32), large[0])),
		"characters": forge(conjugateFactors(), func(f forgery) {
			f.Selmer.Generators = slices.Repeat([]certificate.Poly{kpoly("2")}, certificate.MaxGenerators)
		}),
	}
}

func TestCostlyClaimsOverFieldsAreRefused(t *testing.T) {
	certs := costlyOverFields()
	for _, name := range []string{"euclid", "model", "uniformizer", "squarefree", "pole", "root", "witnesses"} {
		c := exact.NewChecker(0)
		c.Work /= 20
		if e := exact.Try(func() { check(c, certs[name]) }); e == nil || e.Kind != exact.KindLimit {
			t.Errorf("%s: %v", name, e)
		}
	}
}

// wideOverFields returns certificates that multiply one long number by thousands
// of short ones, which takes little work and much memory.
func wideOverFields() map[string]*certificate.Certificate {
	ones, long := slices.Repeat(knumber("1"), 32), ratOf(unmetered().Pow(exact.FromInt(3), 300_000))
	wide := func(change func(forgery)) *certificate.Certificate {
		return forge(radical(32, exact.Beside(exact.PolyOf(3, 1), 256, 0, exact.One)), func(f forgery) {
			f.Curve.Field[0], f.places().Field.Irreducible.At = big.NewRat(70, 1), big.NewInt(3) // 3³² + 70 is prime
			change(f)
		})
	}
	dense, short := slices.Repeat(certificate.Poly{ones}, 255), certificate.Number{new(big.Rat).Inv(long)}
	return map[string]*certificate.Certificate{
		"denominator": wide(withElement(append(certificate.Poly{short}, dense...))),
		"scale": wide(func(f forgery) {
			f.Curve.F = dense
			f.NoPoints.Model = &certificate.Model{A: knumber("1"), D: knumber("1"), Scale: certificate.Number{long}}
		}),
		"basis": wide(func(f forgery) {
			basis := f.places().Field.Basis
			for i := range basis {
				basis[i] = slices.Clone(ones)
				basis[i][i] = big.NewRat(2, 1)
			}
			basis[0][0] = long
		}),
	}
}

func TestWideClaimsOverFieldsAreRefusedBeforeTheyAreBuilt(t *testing.T) {
	for name, cert := range wideOverFields() {
		var before, after runtime.MemStats
		data := encoded(cert)
		runtime.ReadMemStats(&before)
		_, err := Verify(data)
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), "verifier memory") || allocated > 200<<20 {
			t.Errorf("%s: %v, after allocating %d bytes", name, err, allocated)
		}
	}
}

func TestAShortSelmerClaimOverAFieldGetsLittleWork(t *testing.T) {
	for size, want := range map[int]int64{3000: 733_000_000, 20_000: 40_400_000_000} {
		c := exact.NewChecker(size)
		if c.AllowForField(conjugateFactors(), int64(size)); c.Work != want {
			t.Errorf("%d bytes get %d steps, want %d", size, c.Work, want)
		}
	}
}

func BenchmarkCostlyOverFields(b *testing.B) { benchmarkEach(b, costlyOverFields()) }
