package field

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/selmer"
)

// A Curve is y² = G over a number field, as other packages see it. They write a number
// as a polynomial over Q in the root a of M.
type Curve struct {
	// M is the polynomial of the field: primitive, with a positive leading coefficient.
	M exact.Poly

	o *order
	g poly
}

// CheckCurve checks the field and the curve, and returns y² = R.
func CheckCurve(c *exact.Checker, given certificate.Curve, data *certificate.FieldData) Curve {
	m := fieldPolynomial(c, given.Field)
	o := newField(c, m).checkField(m, data)
	return Curve{m, o, o.readEquation(given).r}
}

// SelmerModel returns the model of a Selmer claim that has been checked. It has no order,
// and so no Conditions.
func SelmerModel(c *exact.Checker, cert *certificate.Certificate) Curve {
	m := fieldPolynomial(c, cert.Curve.Field)
	k := newField(c, m)
	return Curve{m, &order{field: k}, k.selmerModel(k.readEquation(cert.Curve), cert.Selmer)}
}

// Degree returns that of G.
func (e Curve) Degree() int { return e.g.degree() }

// IsMonic reports whether G is.
func (e Curve) IsMonic() bool { return e.g.lead().isOne() }

// Coefficients returns those of G, not always in lowest terms.
func (e Curve) Coefficients() (g []exact.RatPoly) {
	for _, u := range e.g {
		g = append(g, e.o.toPowers(u))
	}
	return g
}

// Resultant returns Res(G, G′) = ±lc(G)·disc(G).
func (e Curve) Resultant() exact.RatPoly {
	k := e.o.field
	norm := k.norm(k.chain(e.g, k.differentiate(e.g, 1)))
	return k.toPowers(k.times(norm, k.power(e.g.lead(), e.Degree()-1)))
}

// Transform returns an isomorphic model.
func (e Curve) Transform(model *certificate.Model) Curve {
	return Curve{e.M, e.o, e.o.transform(e.g, model)}
}

// Jacobian returns y² = x³ − 27I·x − 27J, for the invariants of a quartic.
func (e Curve) Jacobian() Curve {
	i, j := e.o.invariants(e.g)
	factor := whole(exact.FromInt(-27))
	return Curve{e.M, e.o, poly{e.o.times(factor, j), e.o.times(factor, i), numberZero, numberOne}}
}

// invariants returns I and J of a quartic with five coefficients.
func (k *field) invariants(q poly) (i, j number) {
	// A term is a factor, and then the indices of coefficients.
	sum := func(terms ...[]int) number {
		sum := numberZero
		for _, term := range terms {
			product := whole(exact.FromInt(int64(term[0])))
			for _, n := range term[1:] {
				product = k.times(product, q[n])
			}
			sum = k.plus(sum, product)
		}
		return sum
	}
	return sum([]int{12, 4, 0}, []int{-3, 3, 1}, []int{1, 2, 2}),
		sum([]int{72, 4, 2, 0}, []int{9, 3, 2, 1}, []int{-27, 4, 1, 1}, []int{-27, 3, 3, 0}, []int{-2, 2, 2, 2})
}

// CheckPoint checks that the point is on the curve.
func (e Curve) CheckPoint(point certificate.Point) { e.o.checkOnCurve(curve{r: e.g}, point) }

// Conditions checks that the generators are units of k[x]/(G), and checks the places. It
// returns conditions that a product of the generators meets if it has the class of a point.
func (e Curve) Conditions(generators []certificate.Poly, places certificate.Places) []selmer.Cut {
	_, cuts := e.o.conditions(e.g, generators, places)
	return cuts
}
