package field

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/selmer"
)

// spareCharacters is how many more characters test the norms than there are
// generators. A norm that is no square escapes them with a chance of about 2⁻⁴⁸,
// and then the claim is only weaker than it could be.
const spareCharacters = 48

// Check checks the hypotheses of Theorem K2.
func (o *order) checkSelmer(curve curve, claim *certificate.Selmer) {
	g := o.selmerModel(curve, claim)
	generators, cuts := o.conditions(g, claim.Generators, claim.Places)
	selmer.CheckClasses(o.Checker, len(generators), cuts, claim.Classes)
	for i, class := range claim.Classes {
		if class.Known != nil {
			o.checkOnCurve(curve, class.Known.Point)
			o.checkClassOfPoint(g, claim.Model, generators, class, i)
		}
	}
}

// conditions checks the generators and the places, and returns conditions that a product
// of the generators meets if it has the class of a point.
func (o *order) conditions(g poly, given []certificate.Poly, places certificate.Places) ([]chain, []selmer.Cut) {
	if len(places.Field.NormRoots) > 0 {
		exact.Reject(exact.KindNorm, "a Selmer claim, or the descent on a cubic, has no square roots of norms")
	}
	generators, norms := make([]chain, len(given)), make([]number, len(given))
	for i, f := range given {
		generators[i] = o.unit(g, f, "generator", i)
		norms[i] = o.norm(generators[i])
		o.Hold(norms[i].bytes())
	}
	cuts := o.characterCuts(append(norms, g.lead()))
	o.checkImages(g, places,
		func(v completion, image certificate.Image) []chain { return o.checkTests(g, v, image.Tests) },
		func(l *local) {
			if len(l.witnesses) > 0 {
				cuts = append(cuts, l.witnessCut(g, generators, l.witnesses))
			} else {
				cuts = append(cuts, selmer.Cut{Images: l.generatorValues(g, generators), Values: l.values})
			}
		})
	return generators, cuts
}

// selmerModel returns G: Scale² times r, or times the polynomial of the Model (Lemma K10).
func (k *field) selmerModel(curve curve, claim *certificate.Selmer) poly {
	unit := certificate.Number{big.NewRat(1, 1)}
	return k.transform(k.transform(curve.r, claim.Model), &certificate.Model{A: unit, D: unit, Scale: claim.Scale})
}

func (k *field) checkTests(g poly, v completion, given []certificate.Poly) []chain {
	tests := make([]chain, len(given))
	for i, f := range given {
		tests[i] = k.unit(g, f, "test", i)
		if g.degree()%2 == 0 && v.classOf(k.norm(tests[i])) != 0 {
			exact.Reject(exact.KindNorm, "the norm of test %d is not a square in the completion", i+1)
		}
	}
	return tests
}

// characterCuts returns conditions that a product of the numbers but the last
// meets, if it is the last times a square. Each is a Legendre symbol at a prime
// of degree 1 (Lemma K9).
func (k *field) characterCuts(numbers []number) (cuts []selmer.Cut) {
	var images []uint64
	last := len(numbers) - 1
	for p, found := int64(3), 0; found < last+spareCharacters; p += 2 {
		signs := k.characters(numbers, p)
		if signs == nil {
			continue
		}
		if found%64 == 0 {
			k.Hold(8 * int64(len(numbers)))
			images = make([]uint64, len(numbers))
			cuts = append(cuts, selmer.Cut{Images: images[:last], Values: images[last:]})
		}
		for i, sign := range signs {
			images[i] |= sign << (found % 64)
		}
		found++
	}
	return cuts
}

// characters returns the Legendre symbols of the numbers at the least root of M
// modulo p. It returns nil unless p is prime, that root is there and is simple,
// and p divides no denominator and no residue.
func (k *field) characters(numbers []number, p int64) (signs []uint64) {
	prime := exact.FromInt(p)
	if !k.SmallPrime(prime) {
		return nil
	}
	root, found := k.leastRoot(p)
	if !found || k.EvalMod(k.Derivative(k.modulus), root, prime) == exact.Zero {
		return nil
	}
	for _, u := range numbers {
		residue := k.Mul(k.EvalMod(u.Num, root, prime), k.Mod(u.Den, prime))
		if residue == exact.Zero {
			return nil
		}
		signs = append(signs, uint64(exact.When(k.NonResidue(residue, prime), 1)))
	}
	return signs
}

// leastRoot tries each residue. The meter keeps p far below 2³¹.
func (k *field) leastRoot(p int64) (root exact.Integer, found bool) {
	m := k.modulus.Each(k.Mod, exact.FromInt(p))
	for r := range p {
		k.Spend(4 * int64(len(m)))
		value := int64(0)
		for _, a := range slices.Backward(m) {
			value = (value*r + a.Int64()) % p
		}
		if value == 0 {
			return exact.FromInt(r), true
		}
	}
	return exact.Zero, false
}

// checkClassOfPoint checks that μ(P)·δ = Scalar·Root² in k[x]/(g).
func (k *field) checkClassOfPoint(g poly, model *certificate.Model, generators []chain, class certificate.Class, index int) {
	defer k.Restore(k.Memory)
	known := class.Known
	scalar, root := k.read(known.Scalar), k.readPoly(known.Root)
	if g.degree()%2 == 1 && !scalar.isOne() {
		exact.Reject(exact.KindKnownPoint, "class %d has a scalar other than 1, on a curve of odd degree", index+1)
	}
	left, monic := k.imageOf(g, model, known.Point), k.multiple(g, k.over(numberOne, g.lead()))
	for i, links := range generators {
		if class.Exponents.Bit(i) == 1 {
			_, left = k.divideMonic(k.product(left, k.polynomial(links)), monic)
		}
	}
	difference := k.sum(left, k.multiple(k.product(root, root), k.negated(scalar)))
	if _, r := k.divideMonic(difference, monic); len(r) > 0 {
		exact.Reject(exact.KindKnownPoint, "the point %s is not shown to give class %d", exact.PointText(known.Point), index+1)
	}
}

// imageOf returns the element μ(P) of k[x]/(g), for the point P to which the change of
// model, which may be nil, takes a point of the curve.
func (k *field) imageOf(g poly, m *certificate.Model, point certificate.Point) poly {
	x, z := k.read(point.X), numberOne
	if point.Infinite {
		x, z = numberOne, numberZero
	}
	if m != nil {
		minor := func(a certificate.Number, b number, c certificate.Number, d number) number {
			return k.minus(k.times(k.read(a), b), k.times(k.read(c), d))
		}
		if x, z = minor(m.D, x, m.B, z), minor(m.A, z, m.C, x); !z.isZero() {
			x = k.over(x, z)
		}
	}
	switch {
	case z.isZero() && g.degree()%2 == 0:
		return poly{numberOne}
	case z.isZero():
		return poly{g.lead()}
	}
	linear := poly{k.negated(x), numberOne}
	mu := k.each(linear, k.negated)
	if q, r := k.divideMonic(g, linear); len(r) == 0 {
		return k.sum(mu, q)
	}
	return mu
}
