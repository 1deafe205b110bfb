package verifier

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
)

// The files field*.go check claims over a number field k. Their comments cite
// Lemmas K0 to K9 and Theorems K1 and K2 of docs/certificate-fields.md.

const (
	kindField Kind = "field"
	kindOrder Kind = "order"
	kindIdeal Kind = "ideal"
)

// fieldWorkPerSquare replaces workPerSquare in a Selmer claim, whose symbols cost
// several times more for each byte than over Q. A short claim gets less, one for
// each 80 bytes, so that it is still refused quickly.
const fieldWorkPerSquare = 100

// allowForField sets the work of a new checker, for a certificate of that size.
func (c *checker) allowForField(cert *certificate.Certificate, size int64) {
	if len(cert.Curve.Field) > 0 && cert.Selmer != nil {
		rate := min(max(size/80, workPerSquare), fieldWorkPerSquare)
		c.work = min(baseWork+rate*size*size, mostWork)
	}
}

// A fieldCurve is y² + h·y = f, or (2y + h)² = r; if h = 0 then r = f.
type fieldCurve struct {
	h, r fieldPoly
}

// checkOverField is check for a curve over a number field.
func (c *checker) checkOverField(cert *certificate.Certificate) (emptyPlace string) {
	m := c.fieldPolynomial(cert.Curve.Field)
	k := c.newField(m)
	if cert.Point != nil {
		k.checkOnCurve(k.readEquation(cert.Curve), *cert.Point)
		return ""
	}
	if claim := cert.NoPoints; claim != nil {
		o := k.checkField(m, claim.Places.Field)
		return o.checkNoPointsClaim(k.readEquation(cert.Curve), claim)
	}
	o := k.checkField(m, cert.Selmer.Places.Field)
	o.checkSelmerClaim(k.readEquation(cert.Curve), cert.Selmer)
	return ""
}

// fieldPolynomial scales to coprime integers, the last of them positive.
func (c *checker) fieldPolynomial(given []*big.Rat) poly {
	_, m := c.primitive(c.fromRats(given).num)
	return c.scaled(m, fromInt(int64(m.lead().sign())))
}

// fromRats puts rationals over their least common denominator.
func (c *checker) fromRats(given []*big.Rat) ratPoly {
	f := make(certificate.Poly, len(given))
	for i := range given {
		f[i] = given[i : i+1]
	}
	return c.fromPoly(f)
}

func (k *field) checkField(m poly, data *certificate.FieldData) *order {
	k.checkIrreducible(m, data.Irreducible)
	return k.checkOrder(data.Basis)
}

// checkIrreducible checks the hypotheses of Lemma K1.
func (c *checker) checkIrreducible(m poly, witness certificate.Irreducibility) {
	defer blameField()
	at, cofactor := fromBig(witness.At), fromBig(witness.Cofactor)
	bound := c.add(at, cofactor.neg())
	majorant := m.each(func(a, _ integer) integer { return a.abs().neg() }, zero)
	majorant[m.degree()] = m.lead()
	if cofactor.sign() <= 0 {
		reject(kindField, "the cofactor is not positive")
	}
	if bound.sign() <= 0 || c.eval(majorant, bound, one).sign() <= 0 {
		reject(kindField, "%v is not shown to bound its roots", bound)
	}
	prime, rest := c.divide(c.eval(m, at, one), cofactor)
	if rest != zero {
		reject(kindField, "%v does not divide its value at %v", cofactor, at)
	}
	c.checkPrime(prime.big(), witness.Proof)
}

// blameField words a rejection in progress as one of the field polynomial.
func blameField() {
	failure := recover()
	if e, ok := failure.(*Error); ok && e.Kind != KindLimit {
		reject(kindField, "the field polynomial is not shown to be irreducible: %s", e.Detail)
	}
	if failure != nil {
		panic(failure)
	}
}

func (k *field) readEquation(given certificate.Curve) fieldCurve {
	r, h := k.readPoly(given.F), k.readPoly(given.H)
	if len(h) > 0 {
		r = k.sum(k.multiple(r, whole(fromInt(4))), k.product(h, h))
	}
	if r.degree() < 3 {
		reject(kindCurve, "the curve has degree below 3")
	}
	if r.degree() > certificate.MaxDegree {
		reject(KindLimit, "the degree of the curve is %d, past the limit of %d", r.degree(), certificate.MaxDegree)
	}
	if !k.isSquarefree(r) {
		reject(kindCurve, "the curve has a repeated root")
	}
	return fieldCurve{h, r}
}

// isSquarefree tries reduction modulo a prime first, which is far cheaper. In a
// point claim M may be reducible, and then Euclid's algorithm must end in a unit:
// otherwise f could be singular, or lose its degree, at one root of M (Lemma K0).
func (k *field) isSquarefree(f fieldPoly) bool {
	p := fromInt(1000003)
	ring := &field{checker: k.checker, modulus: k.modulus.each(k.mod, p), p: p}
	if !slices.ContainsFunc(f, func(u number) bool { return k.mod(u.den, p) == zero }) {
		g := k.each(f, func(u number) number { return ring.ratio(k.scaled(u.num, k.inverseMod(u.den, p)), one) })
		if len(g) == len(f) && ring.coprime(g, ring.differentiate(g, 1)) {
			return true
		}
	}
	defer k.restore(k.memory)
	links := k.chain(f, k.differentiate(f, 1))
	if links != nil {
		k.rationalizer(links[len(links)-1].content.num)
	}
	return links != nil
}

// inverseMod returns 1/a modulo the prime p, which does not divide a.
func (c *checker) inverseMod(a, p integer) integer {
	if a = c.mod(a, p); a == one {
		return one
	}
	c.spend(p.words() * (2000 + 10*p.words()))
	return fromBig(new(big.Int).ModInverse(a.big(), p.big()))
}

// checkOnCurve checks that (2y + h)² = r at the point, or y² = r if h = 0.
func (k *field) checkOnCurve(curve fieldCurve, point certificate.Point) {
	n, y := curve.r.evenDegree(), k.read(point.Y)
	h, r := curve.h.at(n/2), curve.r.at(n)
	if !point.Infinite {
		x := k.read(point.X)
		h, r = k.evaluate(curve.h, x, numberOne), k.evaluate(curve.r, x, numberOne)
	}
	if len(curve.h) > 0 {
		y = k.plus(k.plus(y, y), h)
	}
	if !k.equal(k.times(y, y), r) {
		reject(kindPoint, "the point %s is not on the curve", pointText(point))
	}
}

// transform returns G = Scale²·(Cx+D)^(2g+2)·r((Ax+B)/(Cx+D)).
func (k *field) transform(r fieldPoly, m *certificate.Model) (g fieldPoly) {
	if m == nil {
		return r
	}
	a, b, c, d, scale := k.read(m.A), k.read(m.B), k.read(m.C), k.read(m.D), k.read(m.Scale)
	if scale.isZero() || k.equal(k.times(a, d), k.times(b, c)) {
		reject(kindModel, "the change of model is not invertible")
	}
	power := fieldPoly{k.times(scale, scale)}
	for i := r.evenDegree(); i >= 0; i-- { // Horner's rule
		g = k.sum(k.product(g, fieldPoly{b, a}), k.multiple(power, r.at(i)))
		power = k.product(power, fieldPoly{d, c})
	}
	k.hold(g.bytes())
	return g
}
