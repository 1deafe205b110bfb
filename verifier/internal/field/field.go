// Package field checks claims over a number field k. Comments cite Lemmas K0 to
// K10 and Theorems K1 and K2 of docs/certificate-fields.md.
package field

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
)

// A curve is y² + h·y = f, or (2y + h)² = r; if h = 0 then r = f.
type curve struct {
	h, r poly
}

// Check returns only if the claim holds. For a local obstruction it returns the
// place that has no points.
func Check(c *exact.Checker, cert *certificate.Certificate) (emptyPlace string) {
	m := fieldPolynomial(c, cert.Curve.Field)
	k := newField(c, m)
	if cert.Point != nil {
		k.checkOnCurve(k.readEquation(cert.Curve), *cert.Point)
		return ""
	}
	if claim := cert.NoPoints; claim != nil {
		o := k.checkField(m, claim.Places.Field)
		return o.checkNoPoints(k.readEquation(cert.Curve), claim)
	}
	o := k.checkField(m, cert.Selmer.Places.Field)
	o.checkSelmer(k.readEquation(cert.Curve), cert.Selmer)
	return ""
}

// EvenDegree returns 2g + 2, for a curve of genus g.
func EvenDegree(c *exact.Checker, given certificate.Curve) int {
	return rational.EvenDegree(newField(c, fieldPolynomial(c, given.Field)).readEquation(given).r)
}

// fieldPolynomial scales to coprime integers, the last of them positive.
func fieldPolynomial(c *exact.Checker, given []*big.Rat) exact.Poly {
	_, m := c.Primitive(c.FromRats(given).Num)
	return c.Scaled(m, exact.FromInt(int64(m.Lead().Sign())))
}

func (k *field) checkField(m exact.Poly, data *certificate.FieldData) *order {
	CheckIrreducible(k.Checker, m, data.Irreducible)
	return k.checkOrder(data.Basis)
}

// CheckIrreducible proves that m is irreducible over Q.
func CheckIrreducible(c *exact.Checker, m exact.Poly, witness certificate.Irreducibility) {
	if r := exact.Try(func() { checkIrreducible(c, m, witness) }); r != nil {
		if r.Kind != exact.KindLimit {
			exact.Reject(exact.KindField, "the field polynomial is not shown to be irreducible: %s", r.Detail)
		}
		panic(r)
	}
}

// checkIrreducible checks the hypotheses of Lemma K1.
func checkIrreducible(c *exact.Checker, m exact.Poly, witness certificate.Irreducibility) {
	at, cofactor := exact.FromBig(witness.At), exact.FromBig(witness.Cofactor)
	bound := c.Add(at, cofactor.Neg())
	majorant := m.Each(func(a, _ exact.Integer) exact.Integer { return a.Abs().Neg() }, exact.Zero)
	majorant[m.Degree()] = m.Lead()
	if cofactor.Sign() <= 0 {
		exact.Reject(exact.KindField, "the cofactor is not positive")
	}
	if bound.Sign() <= 0 || c.Eval(majorant, bound, exact.One).Sign() <= 0 {
		exact.Reject(exact.KindField, "%v is not shown to bound its roots", bound)
	}
	prime, rest := c.Divide(c.Eval(m, at, exact.One), cofactor)
	if rest != exact.Zero {
		exact.Reject(exact.KindField, "%v does not divide its value at %v", cofactor, at)
	}
	c.CheckPrime(prime.Big(), witness.Proof)
}

func (k *field) readEquation(given certificate.Curve) curve {
	r, h := k.readPoly(given.F), k.readPoly(given.H)
	if len(h) > 0 {
		r = k.sum(k.multiple(r, whole(exact.FromInt(4))), k.product(h, h))
	}
	if r.degree() < 3 {
		exact.Reject(exact.KindCurve, "the curve has degree below 3")
	}
	if r.degree() > certificate.MaxDegree {
		exact.Reject(exact.KindLimit, "the degree of the curve is %d, past the limit of %d", r.degree(), certificate.MaxDegree)
	}
	if !k.isSquarefree(r) {
		exact.Reject(exact.KindCurve, "the curve has a repeated root")
	}
	return curve{h, r}
}

// isSquarefree tries reduction modulo a prime first, which is far cheaper. In a
// point claim M may be reducible, and then Euclid's algorithm must end in a unit:
// otherwise f could be singular, or lose its degree, at one root of M (Lemma K0).
func (k *field) isSquarefree(f poly) bool {
	p := exact.FromInt(1000003)
	ring := &field{Checker: k.Checker, modulus: k.modulus.Each(k.Mod, p), p: p}
	if !slices.ContainsFunc(f, func(u number) bool { return k.Mod(u.Den, p) == exact.Zero }) {
		g := k.each(f, func(u number) number { return ring.ratio(k.Scaled(u.Num, k.InverseMod(u.Den, p)), exact.One) })
		if len(g) == len(f) && ring.coprime(g, ring.differentiate(g, 1)) {
			return true
		}
	}
	defer k.Restore(k.Memory)
	links := k.chain(f, k.differentiate(f, 1))
	if links != nil {
		k.rationalizer(links[len(links)-1].content.Num)
	}
	return links != nil
}

// checkOnCurve checks that (2y + h)² = r at the point, or y² = r if h = 0.
func (k *field) checkOnCurve(curve curve, point certificate.Point) {
	n, y := rational.EvenDegree(curve.r), k.read(point.Y)
	h, r := curve.h.at(n/2), curve.r.at(n)
	if !point.Infinite {
		x := k.read(point.X)
		h, r = k.evaluate(curve.h, x, numberOne), k.evaluate(curve.r, x, numberOne)
	}
	if len(curve.h) > 0 {
		y = k.plus(k.plus(y, y), h)
	}
	if !k.equal(k.times(y, y), r) {
		exact.Reject(exact.KindPoint, "the point %s is not on the curve", exact.PointText(point))
	}
}

// transform returns G = Scale²·(Cx+D)^(2g+2)·r((Ax+B)/(Cx+D)).
func (k *field) transform(r poly, m *certificate.Model) (g poly) {
	if m == nil {
		return r
	}
	a, b, c, d, scale := k.read(m.A), k.read(m.B), k.read(m.C), k.read(m.D), k.read(m.Scale)
	if scale.isZero() || k.equal(k.times(a, d), k.times(b, c)) {
		exact.Reject(exact.KindModel, "the change of model is not invertible")
	}
	power := poly{k.times(scale, scale)}
	for i := rational.EvenDegree(r); i >= 0; i-- { // Horner's rule
		g = k.sum(k.product(g, poly{b, a}), k.multiple(power, r.at(i)))
		power = k.product(power, poly{d, c})
	}
	k.Hold(g.bytes())
	return g
}
