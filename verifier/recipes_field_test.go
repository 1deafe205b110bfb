package verifier

import (
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// fieldSamples are vectors that the prover wrote, and so have no recipe.
var fieldSamples = [][2]string{
	{"sqrt2", "the quartic of Bruin and Stoll over Q(√2)"},
	{"local-13", "no points at a prime above 13 in Q(√3)"},
	{"local-real", "no points at a real place of Q(√17)"},
	{"local-inert-2", "no points at 2, which is inert in Q(√5)"},
	{"inert-2", "a descent over Q(√5)"},
	{"split-2", "a descent over Q(√−7), where 2 splits"},
	{"class-number-2", "a descent over Q(√−5), with two elements"},
	{"large-prime", "a descent over Q(√10), with the primes above 3314147"},
	{"not-monic", "a descent over the field of 3a² + a − 5"},
	{"index-6", "a descent over Q(√72)"},
	{"dedekind", "a descent over Dedekind's cubic field, where 2 divides every index"},
	{"cube-root", "a descent over the field of a³ − 2"},
	{"inert-cubic", "a descent over the field of a³ − a − 1, where 2 is inert"},
	{"selmer-odd", "a Selmer set of a cubic over Q(√10)"},
	{"selmer-even", "a Selmer set of a quartic, with h and a known Weierstrass point"},
	{"selmer-eighth-roots", "a Selmer set over the field of a⁴ + 1"},
	{"selmer-biquadratic", "a Selmer set over Q(√2, √3), which has no inert prime"},
}

func fieldSampleData(name string) []byte {
	data, err := os.ReadFile(filepath.Join(vectorFolder, "field-"+name+".cbor"))
	if err != nil {
		panic(err)
	}
	return data
}

func fieldSample(name string) *certificate.Certificate {
	cert, err := certificate.Decode(fieldSampleData(name))
	if err != nil {
		panic(err)
	}
	return cert
}

// A fieldRecipe makes a vector over a number field. A faulty one also has a
// part of the message that must reject it.
type fieldRecipe struct {
	name           string
	verdict        exact.Kind
	about, message string
	cert           *certificate.Certificate
}

func fieldRecipes() []fieldRecipe {
	return slices.Concat(fieldPointRecipes(), fieldPolynomialRecipes(), orderRecipes(), idealRecipes(), fieldRealRecipes(),
		fieldDiscRecipes(), fieldFactorRecipes(), fieldElementRecipes(), fieldPlaceRecipes(), fieldSelmerRecipes())
}

func (b *cookbook) numberFields() {
	for _, sample := range fieldSamples {
		b.raw("field-"+sample[0], valid, sample[1], fieldSampleData(sample[0]))
	}
	for _, r := range fieldRecipes() {
		b.add("field-"+r.name, r.verdict, r.about, r.cert)
	}
}

// knumber reads coordinates on 1, a, a², …, such as "1/2 0 3".
func knumber(text string) (u certificate.Number) {
	for word := range strings.FieldsSeq(text) {
		q, _ := new(big.Rat).SetString(word)
		u = append(u, q)
	}
	return u
}

// kpoly reads numbers with commas between them, constant term first.
func kpoly(text string) (f certificate.Poly) {
	for u := range strings.SplitSeq(text, ",") {
		f = append(f, knumber(u))
	}
	return f
}

// A forgery is a certificate that is being changed.
type forgery struct{ *certificate.Certificate }

func forge(cert *certificate.Certificate, change func(forgery)) *certificate.Certificate {
	change(forgery{cert})
	return cert
}

func (f forgery) places() *certificate.Places {
	if f.Selmer != nil {
		return &f.Selmer.Places
	}
	return &f.NoPoints.Places
}

func (f forgery) first() *certificate.FinitePlace { return &f.places().Primes[0].Places[0] }

// overGaussian claims that y² = g has no point over the completion of Q(i) at
// (p, π). Its discs are void.
func overGaussian(g string, p int64, pi string) *certificate.Certificate {
	return &certificate.Certificate{
		Curve: certificate.Curve{Field: knumber("1 0 1"), F: kpoly(g)},
		NoPoints: &certificate.NoPoints{Places: certificate.Places{
			Field: &certificate.FieldData{
				Irreducible: certificate.Irreducibility{At: big.NewInt(4), Cofactor: big.NewInt(1)},
				Basis:       kpoly("1, 0 1"),
			},
			Primes: []certificate.Prime{{P: big.NewInt(p), Places: []certificate.FinitePlace{{
				Ideal: &certificate.Ideal{Uniformizer: knumber(pi), Generator: knumber("0 1")},
			}}}},
		}},
	}
}

func factoredAs(factors ...string) certificate.Disc {
	return certificate.Disc{Kind: certificate.Factored, Factors: lists.Map(factors, kpoly)}
}

// atNine changes the true claim that y² = 3(x⁴ + 1 + i) has no point at the inert
// prime 3, where the quartic is irreducible.
func atNine(change func(forgery)) *certificate.Certificate {
	return forge(overGaussian("3 3,,,,3", 3, "3"), func(f forgery) {
		f.first().Affine = factoredAs("1 1,,,,1")
		change(f)
	})
}

func pointOver(field, f, h, x, y string) *certificate.Certificate {
	return &certificate.Certificate{
		Curve: certificate.Curve{Field: knumber(field), F: kpoly(f), H: kpoly(h)},
		Point: &certificate.Point{Infinite: x == "∞", X: knumber(strings.TrimPrefix(x, "∞")), Y: knumber(y)},
	}
}

func fieldPointRecipes() []fieldRecipe {
	return []fieldRecipe{
		{"point", valid, "(a, 2a) on y² = x³ − x/2 + 2, where 2a² = 1", "", pointOver("-1 0 2", "2,-1/2,,1", "", "0 1", "0 2")},
		{"point-with-h", valid, "(1, i) on y² + ix·y = x³ − 3", "", pointOver("1 0 1", "-3,,,1", ",0 1", "1", "0 1")},
		{"infinity", valid, "a point at infinity of y² + ix²·y = −2x⁴ + 1", "", pointOver("1 0 1", "1,,,,-2", ",,0 1", "∞", "0 1")},
		{"bad-reduction", valid, "a curve that is singular modulo 1000003", "", pointOver("1 0 1", ",0 1000003,,1", "", "", "")},
		{"point-off", exact.KindPoint, "the conjugate of a point", "not on the curve", pointOver("1 0 1", "-3,,,1", ",0 1", "1", "0 -1")},
		{"conic", exact.KindCurve, "a curve of degree 2", "below 3", pointOver("1 0 1", "1,,1", "", "", "1")},
		{"repeated-root", exact.KindCurve, "x(x − i)²", "repeated root", pointOver("1 0 1", ",-1,0 -2,1", "", "", "")},
		{"degree-258", exact.KindLimit, "an h of degree 129", "limit of 256", pointOver("1 0 1", ",1", strings.Repeat(",", 129)+"1", "", "")},
		{"singular-at-a-root", exact.KindField, "x³ + (a + 1)x, where a² = 1, which is singular for a = −1", "is reducible", pointOver("-1 0 1", ",1 1,,1", "", "", "")},
		{"no-curve-at-a-root", exact.KindField, "(2a + 2)x⁴ − 1, where a² = 1, which is −1 for a = −1", "is reducible", pointOver("-1 0 1", "-1,,,,2 2", "", "∞", "1 1")},
		{"zero-divisor", exact.KindField, "a leading coefficient a + 1, where a² = 1", "is reducible", pointOver("-1 0 1", "1,1,2,3,5,1 1", "", "", "1")},
	}
}

func fieldPolynomialRecipes() []fieldRecipe {
	witness := func(m string, at, cofactor int64) *certificate.Certificate {
		return atNine(func(f forgery) {
			f.Curve.Field = knumber(m)
			f.places().Field.Irreducible = certificate.Irreducibility{At: big.NewInt(at), Cofactor: big.NewInt(cofactor)}
		})
	}
	return []fieldRecipe{
		{"local-inert-3", valid, "no points at 3, which is inert in Q(i)", "", atNine(func(forgery) {})},
		{"cofactor", valid, "the field of −a²/2 − 1/2, whose value at 5 is 2·13", "", witness("-1/2 0 -1/2", 5, 2)},
		{"reducible", exact.KindField, "the reducible polynomial a² − 4, with a composite value", "21 is not a prime", witness("-4 0 1", 5, 1)},
		{"reducible-near-root", exact.KindField, "a² − 4, with a prime value next to a root", "bound its roots", witness("-4 0 1", 3, 1)},
		{"reducible-cofactor", exact.KindField, "a² − 4, with one factor's value as the cofactor", "bound its roots", witness("-4 0 1", 5, 3)},
		{"negative-bound", exact.KindField, "a² − 4, with a negative bound on the roots", "bound its roots", witness("-4 0 1", -3, 1)},
		{"cofactor-zero", exact.KindField, "the cofactor 0", "not positive", witness("1 0 1", 4, 0)},
		{"cofactor-remainder", exact.KindField, "a cofactor that leaves a remainder", "does not divide", witness("1 0 1", 9, 6)},
	}
}

func orderRecipes() []fieldRecipe {
	basis := func(text string) *certificate.Certificate {
		return atNine(func(f forgery) { f.places().Field.Basis = kpoly(text) })
	}
	return []fieldRecipe{
		{"suborder", valid, "the order Z[2i], which is maximal at 3", "", forge(basis("1, 0 2"), func(f forgery) { f.first().Ideal.Generator = knumber("0 2") })},
		{"order-rank", exact.KindOrder, "an order with one generator", "has 1 generators", basis("1")},
		{"order-dependent", exact.KindOrder, "an order with dependent generators", "dependent", basis("1 1, 2 2")},
		{"order-not-ring", exact.KindOrder, "an order that is not a ring", "a product", basis("1, 0 1/2")},
		{"order-without-1", exact.KindOrder, "an ideal in place of an order", "does not hold 1", basis("1 1, 2")},
	}
}

func idealRecipes() []fieldRecipe {
	ideal := func(pi, gamma string) *certificate.Certificate {
		return atNine(func(f forgery) {
			f.first().Ideal = &certificate.Ideal{Uniformizer: knumber(pi), Generator: knumber(gamma)}
		})
	}
	singular := forge(ideal("0 3", ""), func(f forgery) { f.places().Field.Basis = kpoly("1, 0 3") })
	return []fieldRecipe{
		{"ideal-not-prime", exact.KindIdeal, "the ideal (5) of Z[i]", "not prime", overGaussian("5,,,,10", 5, "5")},
		{"ideal-square", exact.KindIdeal, "the ideal (2) of Z[i], which is a square", "not prime", overGaussian("5,,,,10", 2, "2")},
		{"ideal-singular", exact.KindIdeal, "the prime (3, 3i) of Z[3i], which is not invertible", "does not divide 3", singular},
		{"uniformizer-square", exact.KindIdeal, "a uniformizer of valuation 2", "does not divide 3", ideal("9", "0 1")},
		{"uniformizer-zero", exact.KindIdeal, "the uniformizer 0", "is zero", ideal("", "0 1")},
		{"uniformizer-unit", exact.KindIdeal, "a uniformizer of valuation 0", "is prime to 3", ideal("1 1", "0 1")},
		{"uniformizer-fraction", exact.KindOrder, "a uniformizer outside the order", "the uniformizer", ideal("3/2", "0 1")},
		{"generator-fraction", exact.KindOrder, "a generator outside the order", "the generator", ideal("3", "0 1/3")},
		{"generator-rational", exact.KindIdeal, "a generator of the prime field only", "does not generate", ideal("3", "2")},
	}
}
