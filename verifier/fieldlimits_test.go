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
)

// radical returns a claim on y² = g over the field of aⁿ − 2, at the prime (2, a).
func radical(n int, g poly) *certificate.Certificate {
	c, cert := unmetered(), overGaussian("", 2, "0 1")
	m, data := beside(zpoly(-2), n, 0, one), cert.NoPoints.Places.Field
	cert.Curve.Field, cert.Curve.F, data.Basis = nil, g.wire(), nil
	for i, a := range m {
		cert.Curve.Field = append(cert.Curve.Field, ratOf(a))
		if i < n {
			data.Basis = append(data.Basis, append(slices.Repeat(knumber("0"), i), knumber("1")...))
		}
	}
	data.Irreducible.At = big.NewInt(3)
	for !c.eval(m, fromBig(data.Irreducible.At), one).big().ProbablyPrime(0) {
		data.Irreducible.At.Add(data.Irreducible.At, big.NewInt(2))
	}
	return cert
}

// costlyOverFields returns short certificates that each press on one part of the
// verifier over a number field.
func costlyOverFields() map[string]*certificate.Certificate {
	r, c := rand.New(rand.NewPCG(11, 12)), unmetered()
	g, large := densePoly(r, 256, 20), certificate.Number{ratOf(c.pow(fromInt(5), 3000)), big.NewRat(1, 1)}
	g[256] = one
	dense := func(change func(forgery)) *certificate.Certificate {
		return forge(overGaussian("", 3, "3"), func(f forgery) {
			f.Curve.F = g.wire()
			change(f)
		})
	}
	element := func(l certificate.Poly) *certificate.Certificate {
		return dense(func(f forgery) {
			f.NoPoints.Elements, f.places().Field.NormRoots = []certificate.Element{{Poly: l}}, kpoly("1")
		})
	}
	tall := func(field certificate.Number) *certificate.Certificate {
		cert := pointOver("", "1,1,,1", "", "0 1", "1")
		cert.Curve.Field, cert.Curve.F = field, c.mulPoly(zpoly(1, 2, 1), densePoly(r, 100, 20)).wire()
		cert.Curve.F[102] = knumber("1000003 1000003")
		return cert
	}
	return map[string]*certificate.Certificate{
		"euclid":    element(densePoly(r, 255, 1<<40).wire()),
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
			f.Curve.F, f.first().Affine.Factors = g.wire(), []certificate.Poly{g.wire()}
		}),
		"selmer": forge(conjugateFactors(), func(f forgery) {
			f.Curve.F, f.Selmer.Generators = g.wire(), []certificate.Poly{densePoly(r, 255, 1<<40).wire()}
		}),
		"sparse": forge(conjugateFactors(), func(f forgery) {
			f.Curve.F = beside(zpoly(3), 256, 0, one).wire()
			f.first().Affine.Factors = []certificate.Poly{f.Curve.F}
		}),
		"valuation":  forge(radical(8, zpoly(3, 0, 0, 0, 1)), func(f forgery) { f.Curve.F = zpoly(3, 0, 0, 0, 1).each(c.mul, c.pow(two, 16000)).wire() }),
		"dyadic":     radical(12, zpoly(3, 0, 0, 0, 1)),
		"squarefree": tall(append(slices.Repeat(knumber("3"), 32), large[0])),
		"characters": forge(conjugateFactors(), func(f forgery) {
			f.Selmer.Generators = slices.Repeat([]certificate.Poly{kpoly("2")}, certificate.MaxGenerators)
		}),
	}
}

func TestCostlyClaimsOverFieldsAreRefused(t *testing.T) {
	certs := costlyOverFields()
	for _, name := range []string{"euclid", "model", "uniformizer", "squarefree"} {
		c := newChecker(0)
		c.work /= 20
		if e := rejection(func() { c.check(certs[name]) }); e == nil || e.Kind != KindLimit {
			t.Errorf("%s: %v", name, e)
		}
	}
}

// wideOverFields returns certificates that multiply one long number by thousands
// of short ones, which takes little work and much memory.
func wideOverFields() map[string]*certificate.Certificate {
	ones, long := slices.Repeat(knumber("1"), 32), ratOf(unmetered().pow(fromInt(3), 300_000))
	wide := func(change func(forgery)) *certificate.Certificate {
		return forge(radical(32, beside(zpoly(3, 1), 256, 0, one)), func(f forgery) {
			f.Curve.Field[0], f.places().Field.Irreducible.At = big.NewRat(70, 1), big.NewInt(3) // 3³² + 70 is prime
			change(f)
		})
	}
	element := func(l certificate.Poly) *certificate.Certificate {
		return wide(func(f forgery) {
			f.NoPoints.Elements, f.places().Field.NormRoots = []certificate.Element{{Poly: l}}, kpoly("1")
		})
	}
	dense, short := slices.Repeat(certificate.Poly{ones}, 255), certificate.Number{new(big.Rat).Inv(long)}
	return map[string]*certificate.Certificate{
		"denominator": element(append(certificate.Poly{short}, dense...)),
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
		c := newChecker(size)
		if c.allowForField(conjugateFactors(), int64(size)); c.work != want {
			t.Errorf("%d bytes get %d steps, want %d", size, c.work, want)
		}
	}
}

func BenchmarkCostlyOverFields(b *testing.B) {
	certs := costlyOverFields()
	for _, name := range slices.Sorted(maps.Keys(certs)) {
		b.Run(name, func(b *testing.B) { benchmarkVerify(b, encoded(certs[name])) })
	}
}
