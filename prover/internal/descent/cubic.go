package descent

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/local"
)

// A Selmer is the 2-Selmer group of an elliptic curve. It outlives its session.
type Selmer struct {
	// Basis has small polynomials in θ.
	Basis []nf.Poly
	// Torsion is the dimension of E(k)[2].
	Torsion int
	// GRH is true if the group rests on a class group that was not proved.
	GRH bool

	set     *Set
	vectors []f2.Vec    // of the Basis
	places  []place     // at which the image is not trivial
	points  [][]nf.Elem // the witnesses at each
}

// Cubic computes the Selmer group of y² = g over a field that has a polynomial, for a monic
// squarefree cubic with integer coordinates. Unlike Run it lists no classes, and looks for no
// points. Errors fail the session.
func Cubic(s *pari.Session, base local.Base, g nf.Poly, options Options) *Selmer {
	options.fillDefaults()
	c, set := newCurve(s, base, g), &Set{g: g}
	factors := c.factors()
	options.Progress("factoring the discriminant")
	set.support, set.nodal = c.badPrimes(factors, options.Cache)
	group := set.newGroup(c, factors, options)

	options.Progress("local images")
	e := &Selmer{Torsion: len(group.fields) - 1, GRH: set.GRH, set: set}
	sp := coordinateSpace(group.quotient())
	for _, p := range cheapFirst(set.primes) {
		for _, c := range group.conditions(p, 0) {
			if sp, _ = c.cut(sp); len(c.witnesses) > 1 {
				e.places, e.points = append(e.places, place{p: p, index: c.place.index}), append(e.points, c.witnesses)
			}
		}
	}
	e.vectors = sp.directions
	for _, v := range e.vectors {
		e.Basis = append(e.Basis, group.smallPoly(group.reduced(v)))
	}
	set.generators = group.save()
	return e
}

// CubicOverQ returns a basis of the Selmer group of y² = g over Q, for such a cubic, and
// whether it rests on GRH. It keeps nothing for a certificate. With SizeOnly it proves
// nothing unasked.
func CubicOverQ(s *pari.Session, base local.Base, g nf.Poly, options Options) (basis []nf.Poly, grh bool) {
	options.fillDefaults()
	c, set := newCurve(s, base, g), &Set{g: g}
	factors := c.factors()
	set.support, set.nodal = c.badPrimes(factors, options.Cache)
	r := newRun(set, set.newGroup(c, factors, options), options)
	options.Progress("local images")
	var span f2.Span
	for _, class := range r.candidates(1) {
		if span.Add(class) == nil {
			basis = append(basis, r.delta(class))
		}
	}
	return basis, set.GRH
}

// Claim returns the descent without its Model and Points, or says why the span is out of reach.
func (e *Selmer) Claim(s *pari.Session, base local.Base) (*certificate.Elliptic, error) {
	span, err := e.set.Span(s, base)
	if err != nil {
		return nil, err
	}
	g, claim := e.set.reopen(s, base), &certificate.Elliptic{Span: span}
	for i := range g.dim {
		claim.Generators = append(claim.Generators, g.smallPoly(g.reduced(f2.Unit(i))))
	}
	images := make([]local.Image, len(e.places))
	for i, v := range e.places {
		images[i] = g.witnessImage(v, e.points[i])
	}
	claim.Places = base.Record(images)
	return claim, nil
}

// Exponents returns those of a sum of the Basis, on the generators of the claim.
func (e *Selmer) Exponents(class f2.Vec) *big.Int {
	exponents := new(big.Int)
	for i := range class.Combine(e.vectors).Ones {
		exponents.SetBit(exponents, i, 1)
	}
	return exponents
}

// Rescaler takes the generators of the claim. Given a δ in a class, its result returns a root
// of δ over the product of the generators with that class.
func (e *Selmer) Rescaler(s *pari.Session, base local.Base, generators []nf.Poly) func(class f2.Vec, delta nf.Poly) nf.Poly {
	g := e.set.reopen(s, base)
	return func(class f2.Vec, delta nf.Poly) nf.Poly {
		product := nf.Ints(1)
		for i := range class.Combine(e.vectors).Ones {
			product = g.mulMod(product, generators[i])
		}
		return g.squareRoot(g.k.ToPoly(s.Call("(a, b, g)->simplify(lift(Mod(a, g) / b))", g.k.Poly(delta), g.k.Poly(product), g.k.Poly(g.g))))
	}
}
