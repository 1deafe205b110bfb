package verifier

import (
	"math/big"
	"slices"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

const spanFolder = "testdata/span"

// spanSamples were written by twocover selmer, which found that size is exact.
var spanSamples = []struct {
	name, about string
	size        int
	grh         bool
}{
	{"minkowski", "an irreducible sextic whose order is not maximal at 2 and 3", 3, false},
	{"grh", "a sextic of height 100, under GRH", 3, true},
	{"class-group", "a cubic whose field has the class group Z/2 × Z/2", 4, false},
	{"reducible", "the paper's curve with two fields", 2, false},
	{"split", "a cubic with three rational roots", 4, false},
	{"infinity", "a cubic whose order is not maximal at infinity, modulo 3", 2, false},
	{"embedded", "a quartic far from reduced, whose field has another polynomial", 2, false},
	{"field-odd", "a cubic over Q(i), with partial primes", 4, false},
	{"field-even", "a quartic over Q(√−17), whose class number is 4", 4, true},
	{"field-denominator", "a cubic over a field whose polynomial is not monic", 2, false},
	{"field-grh", "a quartic over Q(√−21), whose class group is Z/2 × Z/2", 16, true},
}

// A spanEdit is a sample on its way to being a vector. field is its last field.
type spanEdit struct {
	cert *certificate.Certificate
	*certificate.Span
	field *certificate.SpanField
}

// setGenerators lists the classes anew, so that only the span can be at fault.
func (e spanEdit) setGenerators(generators ...certificate.Poly) {
	claim := e.cert.Selmer
	claim.Generators, claim.Classes, claim.Span = generators, nil, nil
	learnClasses(e.cert).Selmer.Span = e.Span
}

func (e spanEdit) addGenerator(coefficients ...int64) {
	e.setGenerators(append(e.cert.Selmer.Generators, wire(exact.PolyOf(coefficients...)))...)
}

func primeList(primes ...int64) (list []certificate.ProvedPrime) {
	for _, p := range primes {
		list = append(list, certificate.ProvedPrime{P: big.NewInt(p)})
	}
	return list
}

func integers(coefficients ...int64) (f []*big.Int) {
	for _, a := range coefficients {
		f = append(f, big.NewInt(a))
	}
	return f
}

type alterSpan func(name, sample string, verdict exact.Kind, about string, change func(spanEdit))

func spanRecipes(t testing.TB) (b cookbook) {
	for _, sample := range spanSamples {
		b.raw(sample.name, valid, sample.about, vectorIn(t, spanFolder, sample.name))
	}
	alter := func(name, sample string, verdict exact.Kind, about string, change func(spanEdit)) {
		cert, err := certificate.Decode(vectorIn(t, spanFolder, sample))
		if err != nil {
			t.Fatal(err)
		}
		span := cert.Selmer.Span
		change(spanEdit{cert, span, &span.Fields[len(span.Fields)-1]})
		b.add(name, verdict, about, cert)
	}
	for _, recipes := range []func(alterSpan){supportRecipes, algebraRecipes, primeRecipes, relationRecipes, generatorRecipes, overFieldRecipes} {
		recipes(alter)
	}
	data := vectorIn(t, spanFolder, "split")
	b.raw("version-1", exact.Kind(KindVersion), "a span in version 1", slices.Concat(data[:2], []byte{1}, data[3:]))
	return b
}

func supportRecipes(alter alterSpan) {
	const missing = exact.KindMissingPlace
	alter("without-2", "embedded", missing, "S lacks 2, and the discriminant is odd", func(e spanEdit) { e.S = nil })
	alter("discriminant-prime-left-out", "grh", missing, "a prime that divides the discriminant once is not listed", func(e spanEdit) { e.Outside = e.Outside[:5] })
	alter("square-outside", "class-group", missing, "a prime that divides the discriminant twice is outside S", func(e spanEdit) { e.S, e.Outside = e.S[:2], e.S[2:] })
	alter("decomposed-outside", "infinity", missing, "such a prime is outside S, with a decomposition", func(e spanEdit) { e.S, e.Outside = primeList(2), primeList(3, 17) })
	alter("leading-prime-outside", "grh", missing, "a prime of the leading coefficient is outside S", func(e spanEdit) {
		e.S, e.Outside = primeList(2, 7), slices.Insert(e.Outside, 1, primeList(5)...)
	})
	alter("composite-outside", "grh", exact.KindPrimality, "two primes of the discriminant are listed as their product", func(e spanEdit) {
		e.Outside = append(primeList(3*13), e.Outside[2:]...)
	})
	alter("prime-in-both", "class-group", exact.KindPlaces, "3 is in S and outside it", func(e spanEdit) { e.Outside = primeList(3) })
	alter("prime-twice", "grh", exact.KindPlaces, "a prime is listed twice", func(e spanEdit) { e.Outside = append(primeList(3), e.Outside...) })
	alter("more-outside", "split", valid, "a prime is listed for no reason", func(e spanEdit) { e.Outside = primeList(101) })
	alter("larger-s", "split", "span", "S has a prime more than the generators cover", func(e spanEdit) { e.S = primeList(2, 3) })
}

func algebraRecipes(alter alterSpan) {
	alter("field-left-out", "reducible", "algebra", "a factor of G is left out", func(e spanEdit) { e.Fields = e.Fields[:1] })
	alter("reducible-factor", "split", exact.KindField, "x² + x is given as a field", func(e spanEdit) {
		e.Fields = append(e.Fields[:1], certificate.SpanField{Poly: integers(0, 1, 1), Bound: 1,
			Irreducible: &certificate.Irreducibility{At: big.NewInt(4), Cofactor: big.NewInt(2)}})
	})
	alter("negative-factors", "split", "algebra", "two factors are negated", func(e spanEdit) { e.Fields[1].Poly, e.Fields[2].Poly = integers(0, -1), integers(-1, -1) })
	alter("not-monic", "embedded", "algebra", "an embedded field's polynomial is not monic", func(e spanEdit) { e.field.Poly = integers(3, -3, 0, 0, 3) })
	alter("embedded-without-order", "embedded", exact.KindOrder, "an embedded field has no order", func(e spanEdit) { e.field.Order = nil })
	alter("theta-no-root", "field-odd", "algebra", "the image of θ is not a root of G", func(e spanEdit) { e.field.Theta = qnumber(7, 1) })
	alter("a-no-root", "field-grh", "algebra", "the image of a is not a root of m", func(e spanEdit) { e.Base.A = qnumber(7, 1) })
	alter("embedded-field-left-out", "field-odd", "algebra", "one of three fields is left out", func(e spanEdit) { e.Fields = e.Fields[1:] })
	alter("embedded-field-added", "field-odd", "algebra", "one of three fields is given again", func(e spanEdit) { e.Fields = append(e.Fields, *e.field) })
	alter("embedded-field-twice", "field-odd", "algebra", "one field stands in for another", func(e spanEdit) { e.Fields[0] = *e.field })
}

func primeRecipes(alter alterSpan) {
	const missing = exact.KindMissingPlace
	alter("too-few-primes", "grh", missing, "one of the four primes above 7 is left out", func(e spanEdit) {
		e.field.Decompositions[0].Ideals = e.field.Decompositions[0].Ideals[1:]
	})
	alter("ideal-twice", "minkowski", exact.KindPlaces, "one prime above 3 stands in for the other", func(e spanEdit) {
		e.field.Decompositions[1].Ideals[1] = e.field.Decompositions[1].Ideals[0]
	})
	alter("not-maximal", "reducible", missing, "Dedekind's criterion fails at 2", func(e spanEdit) { e.field.Decompositions = nil })
	alter("not-maximal-at-infinity", "infinity", missing, "it fails at 3, for the factor at infinity", func(e spanEdit) { e.field.Decompositions = nil })
	alter("large-prime-in-s", "class-group", missing, "a prime above 2³¹ has no decomposition", func(e spanEdit) { e.S = append(e.S, primeList(1<<31+11)...) })
	alter("decomposition-twice", "minkowski", exact.KindPlaces, "a prime is decomposed twice", func(e spanEdit) {
		e.field.Decompositions = append(e.field.Decompositions, e.field.Decompositions[1])
	})
	alter("decomposition-not-listed", "minkowski", exact.KindPlaces, "a decomposition is at a number that was not proved prime", func(e spanEdit) { e.field.Decompositions[1].P = big.NewInt(9) })
	alter("order-too-large", "class-group", exact.KindOrder, "a lattice that is no ring lowers the discriminant", func(e spanEdit) {
		zero := new(big.Rat)
		e.field.Order = []certificate.Number{qnumber(1, 1), {zero, big.NewRat(1, 1)}, {zero, zero, big.NewRat(1, 1000)}}
	})
}

func relationRecipes(alter alterSpan) {
	alter("bound-too-low", "class-group", "bound", "the bound is one below Minkowski's", func(e spanEdit) { e.field.Bound-- })
	alter("grh-bound-too-low", "grh", "bound", "the bound under GRH is too low", func(e spanEdit) { e.field.Bound = 780 })
	alter("grh-bound-zero", "split", "bound", "the bound under GRH is 0", func(e spanEdit) { e.field.Bound, e.field.GRH = 0, true })
	alter("grh-hidden", "grh", "bound", "a bound under GRH is passed off as Minkowski's", func(e spanEdit) { e.field.GRH = false })
	alter("vast-bound", "class-group", exact.KindLimit, "a short certificate has the largest bound", func(e spanEdit) { e.field.Bound = 1 << 24 })
	alter("prime-ideal-left-out", "class-group", "span", "the last prime ideal has no relation", func(e spanEdit) {
		e.field.Relations = e.field.Relations[:len(e.field.Relations)-1]
	})
	alter("bound-past-relations", "class-group", "span", "the bound takes in prime ideals with no relation", func(e spanEdit) { e.field.Bound = 2000 })
	alter("relation-repeated", "class-group", "span", "a relation is replaced by a square times another", func(e spanEdit) {
		relations := e.field.Relations
		last := slices.Clone(relations[0])
		for i := range last {
			last[i] *= 25
		}
		relations[len(relations)-1] = last
	})
	alter("more-relations", "class-group", valid, "some relations are dependent, or have a content or a large prime", func(e spanEdit) {
		e.field.Relations = append(e.field.Relations, e.field.Relations[0], []int64{5 * 7}, []int64{-1006, 1})
	})
	alter("relation-too-long", "class-group", "relation", "a relation has the degree of the field", func(e spanEdit) {
		e.field.Relations = append(e.field.Relations, []int64{-112, 0, 0, 1})
	})
	alter("relation-not-smooth", "class-group", "relation", "a relation has two large primes", func(e spanEdit) {
		e.field.Relations = append(e.field.Relations, []int64{65537 * 65539})
	})
}

func generatorRecipes(alter alterSpan) {
	for _, sample := range []string{"class-group", "reducible", "embedded", "field-even"} {
		alter(sample+"-generator-left-out", sample, "span", "the last generator is left out", func(e spanEdit) {
			e.setGenerators(e.cert.Selmer.Generators[:len(e.cert.Selmer.Generators)-1]...)
		})
	}
	alter("dependent-generators", "class-group", "span", "a generator is replaced by the product of two others", func(e spanEdit) {
		c, all := unmetered(), e.cert.Selmer.Generators
		product := c.MulPoly(c.FromPoly(all[1]).Num, c.FromPoly(all[2]).Num)
		e.setGenerators(append(all[1:], wire(c.PseudoRem(product, exact.PolyOf(-113, 0, 0, 1))))...)
	})
	alter("generator-is-scalar", "minkowski", "span", "a generator is replaced by a prime of S", func(e spanEdit) {
		e.setGenerators(append(e.cert.Selmer.Generators[1:], wire(exact.PolyOf(3)))...)
	})
	alter("more-generators", "class-group", valid, "a generator is the square of a large prime", func(e spanEdit) { e.addGenerator((1<<31 - 1) * (1<<31 - 1)) })
	alter("odd-valuation", "class-group", "valuation", "a generator has the valuation 1 above 5 and 7", func(e spanEdit) { e.addGenerator(-2, 1) })
	alter("odd-valuations-square-norm", "minkowski", "valuation", "a generator is 5, whose norm is a square", func(e spanEdit) { e.addGenerator(5) })
	alter("odd-at-partial-prime", "field-odd", "valuation", "a generator is 13, which has a place outside S", func(e spanEdit) { e.addGenerator(13) })
	alter("generator-not-factored", "class-group", exact.KindLimit, "a generator is the product of two large primes", func(e spanEdit) { e.addGenerator(65537 * 65539) })
	alter("generators-in-field", "split", "span", "a field of a Selmer claim lists generators", func(e spanEdit) { e.field.Generators = [][]*big.Int{integers(-1), integers(2)} })
}

func overFieldRecipes(alter alterSpan) {
	const missing = exact.KindMissingPlace
	alter("denominator-outside", "field-denominator", missing, "the leading coefficient of m is outside S", func(e spanEdit) { e.S = primeList(2, 31) })
	alter("field-prime-left-out", "field-even", missing, "a prime of the norm of the discriminant is not listed", func(e spanEdit) { e.S = e.S[:2] })
	alter("partial-not-decomposed", "field-odd", missing, "a partial prime lacks a decomposition in one field", func(e spanEdit) { e.field.Decompositions = e.field.Decompositions[:1] })
	alter("base-left-out", "field-even", "algebra", "the degree is even, and there is no base", func(e spanEdit) { e.Base, e.Scalars = nil, nil })
	alter("base-for-odd-degree", "field-odd", "algebra", "the degree is odd, and there are scalars", func(e spanEdit) { e.Base, e.Scalars = &e.Fields[1], []certificate.Number{qnumber(2, 1)} })
	alter("base-too-large", "field-grh", "algebra", "the base is a field of A", func(e spanEdit) { *e.Base, e.Base.Theta = *e.field, nil })
	alter("base-with-theta", "field-grh", "algebra", "the base has an image of θ", func(e spanEdit) { e.Base.Theta = qnumber(1, 1) })
	alter("base-class-group", "field-grh", "span", "S is not shown to generate the class group of k", func(e spanEdit) { e.Base.Relations = nil })
	alter("scalar-zero", "field-even", exact.KindElement, "a scalar is 0", func(e spanEdit) { e.Scalars = append(e.Scalars, nil) })
	alter("scalars-left-out", "field-even", "span", "there are no scalars", func(e spanEdit) { e.Scalars = nil })
	alter("scalar-odd", "field-even", "valuation", "a scalar is not in k(2,S)", func(e spanEdit) { e.Scalars = append(e.Scalars, qnumber(7, 1)) })
}
