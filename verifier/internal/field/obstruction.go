package field

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// This file shows that classes of the Selmer group of a monic cubic hold no point.
// Comments cite docs/certificate-sha.md.

// KindSha rejects a subspace that is not shown to be free of points.
const KindSha exact.Kind = "sha"

// An obstruction is the form f(x, t) = Σ form[i](x)·tⁱ, whose discriminant in t is a·q(x).
type obstruction struct {
	a    number
	form [3]poly
	unit number // a⁷Δ, which is a times the discriminant of a·q
	sum  uint64 // of its symbols so far
}

// CheckObstructions checks that no point has the class of one of the products of the
// generators, each of which is a unit. There is an obstruction for each product.
func (e Curve) CheckObstructions(generators []certificate.Poly, products []*big.Int, sha *certificate.Sha) {
	o := e.o
	defer o.Restore(o.Memory)
	all := make([]obstruction, len(products))
	for i, given := range sha.Obstructions {
		delta := poly{numberOne}
		for j, generator := range generators {
			if products[i].Bit(j) == 1 {
				_, delta = o.divideMonic(o.product(delta, o.readPoly(generator)), e.g)
			}
		}
		all[i] = e.checkForm(e.quartic(delta, o.quadratic(given.Conic)), given)
	}
	noElements := func(completion, certificate.Image) []chain { return nil }
	o.checkComplete(sha.Places, o.checkImages(e.g, sha.Places, noElements, func(l *local) {
		if len(l.witnesses) != len(all) {
			exact.Reject(kindWitness, "there are %d witnesses, for %d obstructions", len(l.witnesses), len(all))
		}
		for i, t := range l.witnesses {
			all[i].sum ^= l.obstructionSymbol(all[i], l.read(t))
		}
	}))
	for _, b := range all { // only now are the listed numbers known to be primes
		if m := o.unlistedPoles(slices.Concat(poly{b.a}, b.form[0], b.form[1], b.form[2]), b.unit, sha.Places.Primes); m != exact.One {
			exact.Reject(exact.KindMissingPlace, "the primes of %v, in the scalar, a denominator or the discriminant of an obstruction, are not listed", m)
		}
	}
	if i := slices.IndexFunc(all, func(b obstruction) bool { return b.sum == 0 }); i >= 0 {
		exact.Reject(KindSha, "the symbols of obstruction %d add up to 0", i+1)
	}
}

// quadratic reads three polynomials of degree at most 2.
func (k *field) quadratic(given [3]certificate.Poly) (f [3]poly) {
	for i, p := range given {
		if len(p) > 3 {
			exact.Reject(KindSha, "a polynomial of an obstruction has a degree above 2")
		}
		f[i] = k.readPoly(p)
	}
	return f
}

// quartic returns the q with δ·u² = n(x) − θ·q(x), for u = Σ conic[i]·xⁱ (Lemma H1).
func (e Curve) quartic(delta poly, conic [3]poly) poly {
	k, q := e.o.field, make(poly, 5)
	for n := range q {
		var square poly
		for i := max(0, n-2); i <= min(n, 2); i++ {
			square = k.sum(square, k.product(conic[i], conic[n-i]))
		}
		_, term := k.divideMonic(k.product(delta, square), e.g)
		if len(term) > 2 {
			exact.Reject(KindSha, "the conic of an obstruction is not that of its class")
		}
		q[n] = k.negated(term.at(1))
	}
	return q
}

// checkForm checks that the discriminant of the form is a·q, and has no repeated root.
func (e Curve) checkForm(q poly, given certificate.Obstruction) obstruction {
	o := e.o
	b := obstruction{a: o.read(given.Scalar), form: o.quadratic(given.Form)}
	discriminant := o.sum(o.product(b.form[1], b.form[1]), o.multiple(o.product(b.form[0], b.form[2]), whole(exact.FromInt(-4))))
	aq := o.multiple(q, b.a)
	for n := range 5 {
		if !o.equal(discriminant.at(n), aq.at(n)) {
			exact.Reject(KindSha, "the discriminant of a form is not its scalar times the quartic")
		}
	}
	if b.unit = o.times(o.power(b.a, 7), o.quarticDiscriminant(q)); b.unit.isZero() {
		exact.Reject(KindSha, "the scalar of an obstruction is 0, or its quartic has a repeated root")
	}
	o.Hold(b.a.bytes() + b.unit.bytes())
	return b
}

// quarticDiscriminant returns (4I³ − J²)/27, for a binary form with five coefficients.
func (k *field) quarticDiscriminant(q poly) number {
	i, j := k.invariants(q)
	return k.over(k.minus(k.times(whole(exact.FromInt(4)), k.power(i, 3)), k.power(j, 2)), whole(exact.FromInt(27)))
}

// obstructionSymbol returns the value of an obstruction at all the local points (Lemma H2).
func (l *local) obstructionSymbol(b obstruction, t number) uint64 {
	a := l.classOf(b.a)
	if a == 0 {
		return 0
	}
	var in [3]number // the coefficients of f(x, t), as a polynomial in x
	for n := range in {
		in[n] = l.evaluate(poly{b.form[0].at(n), b.form[1].at(n), b.form[2].at(n)}, t, numberOne)
	}
	discriminant := l.minus(l.power(in[1], 2), l.times(whole(exact.FromInt(4)), l.times(in[0], in[2])))
	if discriminant.isZero() || l.classOf(discriminant) != a {
		exact.Reject(kindWitness, "at a witness, the discriminant of a form is not its scalar times a square")
	}
	return l.hilbert(a, l.classOf(in[2]))
}
