package verifier

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// overSqrt2 changes the proof for the quartic over Q(√2). It lists two real
// places, the prime above 2 and the two above 31.
func overSqrt2(change func(forgery)) *certificate.Certificate {
	return forge(fieldSample("sqrt2"), change)
}

func fieldRealRecipes() []fieldRecipe {
	interval := func(lower, upper int64) *certificate.Certificate {
		return overSqrt2(func(f forgery) {
			f.places().Real[0].Embedding = &certificate.Embedding{Lower: big.NewRat(lower, 1), Upper: big.NewRat(upper, 1)}
		})
	}
	// (x² − 1)(x² − a) is positive on three intervals where a = √2.
	samples := func(text string) *certificate.Certificate {
		return overSqrt2(func(f forgery) {
			at := f.places().Real[1]
			at.Samples, at.Image.Values = knumber(text), []uint64{0}
			f.Curve.F, f.NoPoints.Elements, f.places().Field.NormRoots = kpoly("0 1,,-1 -1,,1"), nil, nil
			f.places().Real, f.places().Primes = []certificate.RealPlace{at}, nil
		})
	}
	otherPlace := forge(fieldSample("local-real"), func(f forgery) {
		f.places().Real[0].Embedding = &certificate.Embedding{Lower: big.NewRat(4, 1), Upper: big.NewRat(5, 1)}
	})
	return []fieldRecipe{
		{"real-left-out", exact.KindMissingPlace, "a real place left out", "1 of the 2 real places", overSqrt2(func(f forgery) { f.places().Real = f.places().Real[1:] })},
		{"real-twice", exact.KindPlaces, "one real place in place of the other", "overlap", overSqrt2(func(f forgery) { f.places().Real[1] = f.places().Real[0] })},
		{"embedding-empty", exact.KindPlaces, "an interval with no root", "holds 0 roots", interval(-1, 0)},
		{"embedding-wide", exact.KindPlaces, "an interval with two roots", "holds 2 roots", interval(-2, 2)},
		{"embedding-reversed", exact.KindPlaces, "an interval with its ends swapped", "holds 0 roots", interval(0, -2)},
		{"wrong-embedding", exact.KindInterval, "a real obstruction claimed at the other real place", "0 samples", otherPlace},
		{"interval-left-out", exact.KindInterval, "a real interval left out", "2 samples for 3", samples("-2 0")},
		{"interval-twice", exact.KindInterval, "two samples in one interval", "later interval", samples("-2 0 1/2")},
		{"sample-at-root", exact.KindInterval, "a sample at a root", "not positive", samples("-2 0 1")},
		{"sample-negative", exact.KindInterval, "a sample where G is negative", "not positive", samples("-2 0 11/10")},
	}
}

func fieldDiscRecipes() []fieldRecipe {
	affine := func(g string, p int64, pi string, d certificate.Disc) *certificate.Certificate {
		return forge(overGaussian(g, p, pi), func(f forgery) { f.first().Affine, f.first().Image.Values = d, []uint64{0} })
	}
	leaf := func(sample string) certificate.Disc {
		return certificate.Disc{Kind: certificate.Leaf, Sample: knumber(sample)}
	}
	split := certificate.Disc{Kind: certificate.Split}
	twoChildren := forge(fieldSample("local-inert-2"), func(f forgery) { f.first().Affine.Children = f.first().Affine.Children[:2] })
	return []fieldRecipe{
		{"two-children", exact.KindDisc, "a Split disc with two children, for four residues", "2 children, not 4", twoChildren},
		{"split-at-3", exact.KindDisc, "a Split disc at an odd prime", "does not serve", affine("3 3,,,,3", 3, "3", split)},
		{"factored-at-2", exact.KindDisc, "a Factored disc above 2", "does not serve", affine("1,1,,,1", 2, "1 1", factoredAs("1,1,,,1"))},
		{"void-not-constant", exact.KindDisc, "a Void disc on which g varies", "not constant", overGaussian("1 1,,,,1", 3, "3")},
		{"void-square", exact.KindDisc, "a Void disc with g = 2, a square in F₉", "may be a square", overGaussian("2,,,,3", 3, "3")},
		{"void-imprecise", exact.KindDisc, "a Void disc on which 1 + 4i, no square, is known modulo 4", "may be a square", overGaussian("1 4,,,,4", 2, "1 1")},
		{"leaf-near-roots", exact.KindDisc, "a Leaf with roots in the unit disc", "too near", affine("1,,,,1", 3, "3", leaf(""))},
		{"leaf-ramified", exact.KindDisc, "a Leaf that would do if 4 had valuation 2", "too near", affine("1,4,,,4096", 2, "1 1", leaf(""))},
		{"leaf-fraction", exact.KindDisc, "a sample that is not integral", "the sample", affine("1,,,,81 81", 3, "3", leaf("1/3 1/3"))},
		{"leaf-at-root", exact.KindDisc, "a sample at a root", "the sample", affine(",1,,,3", 3, "3", leaf(""))},
		{"leaf-non-square", exact.KindDisc, "a sample at which g is no square", "the sample", affine(",1,,,3", 3, "3", leaf("1 1"))},
		{"value-dropped", exact.KindImage, "a value dropped above 2", "not listed", overSqrt2(func(f forgery) { f.first().Image.Values = nil })},
	}
}

func fieldFactorRecipes() []fieldRecipe {
	factors := func(factors ...string) *certificate.Certificate {
		return atNine(func(f forgery) { f.first().Affine = factoredAs(factors...) })
	}
	overPrimeField := forge(factors("2,1,1", "2,2,1"), func(f forgery) { f.Curve.F = kpoly("3,,,,3") })
	hasPoints := atNine(func(f forgery) { f.Curve.F = kpoly("1 1,,,,1") })
	return []fieldRecipe{
		{"factor-left-out", exact.KindFactors, "a factor left out", "left out", factors()},
		{"factor-twice", exact.KindFactors, "a factor listed twice", "listed twice", factors("1 1,,,,1", "4 1,,,,1")},
		{"factor-reducible", exact.KindFactors, "factors over F₃, which split over F₉", "is reducible", overPrimeField},
		{"factor-constant", exact.KindFactors, "the factor 1", "not monic", factors("1")},
		{"factor-not-monic", exact.KindFactors, "a factor that is not monic", "not monic", factors("2 2,,,,2")},
		{"factor-fraction", exact.KindFactors, "a factor that is not integral", "not monic", factors("1/3 1,,,,1")},
		{"factored-points", exact.KindImage, "a Factored disc with points, at a place with no values", "not listed", hasPoints},
	}
}

func fieldElementRecipes() []fieldRecipe {
	model := func(a, b, c, d, scale string) *certificate.Certificate {
		return overSqrt2(func(f forgery) {
			f.NoPoints.Model = &certificate.Model{A: knumber(a), B: knumber(b), C: knumber(c), D: knumber(d), Scale: knumber(scale)}
		})
	}
	// The curve is that of atNine at x + i, over 9.
	moved := atNine(func(f forgery) {
		f.Curve.F = kpoly("2/3 1/3, 0 -4/3, -2, 0 4/3, 1/3")
		f.NoPoints.Model = &certificate.Model{A: knumber("1"), B: knumber("0 -1"), D: knumber("1"), Scale: knumber("3")}
	})
	element := func(g, l string) *certificate.Certificate {
		return overSqrt2(func(f forgery) { f.Curve.F, f.NoPoints.Elements[0].Poly = kpoly(g), kpoly(l) })
	}
	return []fieldRecipe{
		{"model", valid, "a change of model", "", moved},
		{"not-integral", valid, "a model that is not integral", "", atNine(func(f forgery) { f.Curve.F = kpoly("1/27 1/27,,,,1/27") })},
		{"model-singular", exact.KindModel, "a change of model with determinant a² − 2", "not invertible", model("0 1", "2", "1", "0 1", "1")},
		{"model-scale-zero", exact.KindModel, "a change of model with scale 0", "not invertible", model("1", "", "", "1", "")},
		{"odd-degree", exact.KindNoObstruction, "a model of odd degree", "odd degree", overGaussian("3,,,3", 3, "3")},
		{"element-degree", exact.KindElement, "an element of the curve's degree", "degree below", element("-2,,,,1", "1,,,,1")},
		{"common-factor", exact.KindCommonFactor, "an element x² − a, on a curve x⁴ − 2", "shares a factor", element("-2,,,,1", "0 -1,,1")},
		{"element-root", exact.KindElement, "an element with a root", "only over Q", overSqrt2(func(f forgery) { f.NoPoints.Elements[0].Root = big.NewInt(1) })},
		{"norm", exact.KindNorm, "a norm that is not a square", "not the square", overSqrt2(func(f forgery) { f.NoPoints.Elements[0].Poly = kpoly(",1") })},
		{"norm-root-left-out", exact.KindNorm, "a square root of a norm left out", "0 square roots", overSqrt2(func(f forgery) { f.places().Field.NormRoots = nil })},
	}
}

func fieldPlaceRecipes() []fieldRecipe {
	primes := func(change func([]certificate.Prime) []certificate.Prime) *certificate.Certificate {
		return overSqrt2(func(f forgery) { f.places().Primes = change(f.places().Primes) })
	}
	above31 := func(indices ...int) *certificate.Certificate {
		return overSqrt2(func(f forgery) {
			all := f.places().Primes[1].Places
			f.places().Primes[1].Places = nil
			for _, i := range indices {
				f.places().Primes[1].Places = append(f.places().Primes[1].Places, all[i])
			}
		})
	}
	// Multiplying the model or the element by a square changes no value.
	scaled := func(scale string) *certificate.Certificate {
		return overSqrt2(func(f forgery) {
			f.NoPoints.Model = &certificate.Model{A: knumber("1"), D: knumber("1"), Scale: knumber(scale)}
		})
	}
	ninth := overSqrt2(func(f forgery) {
		for _, q := range slices.Concat(f.NoPoints.Elements[0].Poly...) {
			q.Mul(q, big.NewRat(1, 9))
		}
		for _, q := range f.places().Field.NormRoots[0] {
			q.Mul(q, big.NewRat(1, 81))
		}
	})
	return []fieldRecipe{
		{"places-swapped", valid, "the primes above 31 in the other order", "", above31(1, 0)},
		{"prime-left-out", exact.KindMissingPlace, "a prime of k left out", "above 31 is not listed", above31(0)},
		{"prime-twice", exact.KindPlaces, "one prime of k in place of its conjugate", "listed twice", above31(0, 0)},
		{"31-left-out", exact.KindMissingPlace, "a prime of an element's norm left out", "norm of element 1", primes(func(p []certificate.Prime) []certificate.Prime { return p[:1] })},
		{"2-left-out", exact.KindMissingPlace, "the prime 2 left out", "prime 2", primes(func(p []certificate.Prime) []certificate.Prime { return p[1:] })},
		{"2-twice", exact.KindPlaces, "the prime 2 listed twice", "increasing", primes(func(p []certificate.Prime) []certificate.Prime { return slices.Insert(p, 0, p[0]) })},
		{"composite", exact.KindPrimality, "the ideal (21) of Z[i]", "21 is not a prime", overGaussian("21,,,,21", 21, "21")},
		{"lead-left-out", exact.KindMissingPlace, "a prime of the leading coefficient left out", "of the model", scaled("3")},
		{"pole-left-out", exact.KindMissingPlace, "a prime of the model's denominator left out", "of the model", scaled("1/3")},
		{"element-pole-left-out", exact.KindMissingPlace, "a prime of an element's denominator left out", "norm of element 1", ninth},
		{"no-obstruction", exact.KindNoObstruction, "values that can add up to 0", "add up to 0", overSqrt2(func(f forgery) { f.first().Image.Values = []uint64{0, 1} })},
	}
}

// conjugateFactors is a Selmer claim over Q(i) with a residue field of p² elements,
// for p = 2⁶¹ − 1. The curve is a product of x² − c ± i, for two c that make these
// irreducible. On all of the prime field, conjugate factors have equal characters.
func conjugateFactors() *certificate.Certificate {
	const p = 1<<61 - 1
	c, cert := unmetered(), overGaussian("", p, big.NewInt(p).String())
	at, g := forgery{cert}.first(), exact.Poly{exact.One}
	at.Affine.Kind, at.Infinity.Kind, at.Image.Values = certificate.Factored, certificate.Leaf, []uint64{0}
	for n := int64(1); len(at.Affine.Factors) < 4; n++ {
		if c.NonResidue(exact.FromInt(n*n+1), exact.FromInt(p)) {
			g = c.MulPoly(g, exact.PolyOf(n*n+1, 0, -2*n, 0, 1))
			for _, sign := range []int64{1, -1} {
				at.Affine.Factors = append(at.Affine.Factors, certificate.Poly{{big.NewRat(-n, 1), big.NewRat(sign, 1)}, nil, knumber("1")})
			}
		}
	}
	cert.Curve.F = wire(g)
	cert.NoPoints, cert.Selmer = nil, &certificate.Selmer{Scale: knumber("1"), Classes: []certificate.Class{{Exponents: new(big.Int)}}, Places: cert.NoPoints.Places}
	return cert
}

func fieldSelmerRecipes() []fieldRecipe {
	even := func(change func(forgery)) *certificate.Certificate { return forge(fieldSample("selmer-even"), change) }
	known := func(name string, change func(*certificate.KnownPoint)) *certificate.Certificate {
		return forge(fieldSample(name), func(f forgery) {
			change(f.Selmer.Classes[slices.IndexFunc(f.Selmer.Classes, func(c certificate.Class) bool { return c.Known != nil })].Known)
		})
	}
	// Over Q(i) the norms of −1, 2 and 2i, in a cubic algebra, are squares but for 2.
	byNorms := func(exponents ...int64) *certificate.Certificate {
		return forge(overGaussian("2,,,1", 3, "3"), func(f forgery) {
			places := certificate.Places{Field: f.places().Field}
			f.NoPoints, f.Selmer = nil, &certificate.Selmer{Scale: knumber("1"), Generators: []certificate.Poly{kpoly("-1"), kpoly("2"), kpoly("0 2")}, Places: places}
			for _, e := range exponents {
				f.Selmer.Classes = append(f.Selmer.Classes, certificate.Class{Exponents: big.NewInt(e)})
			}
		})
	}
	return []fieldRecipe{
		{"selmer-large-residues", valid, "a residue field of 2¹²² elements", "", conjugateFactors()},
		{"selmer-by-norms", valid, "classes that only their norms cut", "", byNorms(0, 1, 4, 5)},
		{"selmer-square-norm", exact.KindClasses, "a class left out whose norm is a square over k, but not over Q", "is not listed", byNorms(0, 4, 5)},
		{"selmer-class-left-out", exact.KindClasses, "a class left out", "is not listed", even(func(f forgery) { f.Selmer.Classes = f.Selmer.Classes[1:] })},
		{"selmer-place-left-out", exact.KindClasses, "a place left out that strikes a class", "is not listed", even(func(f forgery) { f.places().Primes = f.places().Primes[:1] })},
		{"selmer-test-norm", exact.KindNorm, "a test whose norm is no local square", "test 1", even(func(f forgery) { f.first().Image.Tests[0] = kpoly("0 1,1") })},
		{"selmer-norm-root", exact.KindNorm, "a square root of a norm in a Selmer claim", "no square roots", even(func(f forgery) { f.places().Field.NormRoots = kpoly("1") })},
		{"selmer-wrong-root", exact.KindKnownPoint, "a known point with a wrong square root", "not shown to give", known("selmer-even", func(k *certificate.KnownPoint) { k.Root = kpoly("0 1") })},
		{"selmer-point-off", exact.KindPoint, "a known point off the curve", "not on the curve", known("selmer-even", func(k *certificate.KnownPoint) { k.Point.Y = knumber("0 1") })},
		{"selmer-odd-scalar", exact.KindKnownPoint, "a scalar for odd degree", "other than 1", known("selmer-odd", func(k *certificate.KnownPoint) { k.Scalar = knumber("0 1") })},
	}
}
