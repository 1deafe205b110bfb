package descent

import (
	"iter"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover/internal/local"
	localfield "github.com/twocover/twocover/prover/internal/local/field"
	"github.com/twocover/twocover/prover/internal/model"
)

// This file has the local images in genus 1. Each is a coset of a group of known size, so
// a few points give it, and no covering by discs is needed to know that they do.

// manyDiscs is the degree of a completion above 2 from which its discs are too many.
const manyDiscs = 3

// usesWitnesses reports whether the points above 2 are sampled, and a certificate lists
// witnesses in place of discs.
func (c *curve) usesWitnesses() bool {
	return c.genus() == 1 && c.k.K.Degree() >= manyDiscs &&
		c.s.Call("(K)->vecmax([P.e * P.f | P <- idealprimedec(K, 2)])", c.k.NF).Small() >= manyDiscs
}

// samples reports whether the points above p are sampled.
func (c *curve) samples(p *big.Int) bool { return c.witnessed && p != nil && p.Bit(0) == 0 }

// localPoints yields the x of points at v, whose classes span the image.
func (c *curve) localPoints(v place) iter.Seq[nf.Elem] {
	if c.samples(v.p) {
		return localfield.DyadicPoints(c.places(v.p)[v.index], c.g)
	}
	return slices.Values(slices.Concat(c.cover(v.p, v.index).Patches()...))
}

// idleSamples is how many random points may show nothing new, before the size of an image is
// taken to be wrong.
const idleSamples = 1 << 12

// cosetImage returns the classes of the local points, and points whose classes span them.
func (a *algebra) cosetImage(l localAlgebra, class func(x nf.Elem) f2.Vec) (image []*flat, witnesses []nf.Elem) {
	var span *flat
	dim, idle := a.cosetDim(l), 0
	for x := range a.localPoints(l.place) {
		if span = span.join(class(x)); span.directions.Dim() == len(witnesses) {
			witnesses = append(witnesses, x)
		} else if idle++; idle > idleSamples && a.samples(l.place.p) {
			break
		}
		if len(witnesses) > dim {
			return []*flat{span}, witnesses
		}
	}
	if a.samples(l.place.p) { // the curve is known to have points here
		a.s.Fail(errInconsistent)
	}
	if span == nil {
		return nil, nil
	}
	return []*flat{span}, witnesses
}

// cosetDim returns the dimension of a local image where points are sampled, and elsewhere
// a bound that is nearly always equal to it. For the Jacobian E, the dimension of
// E(kᵥ)/2E(kᵥ) is that of E(kᵥ)[2], plus [kᵥ:Q₂] above 2. A quartic with no root loses 1 of it.
func (a *algebra) cosetDim(l localAlgebra) int {
	v := l.place
	if v.p == nil {
		return 1
	}
	at, roots := a.places(v.p)[v.index], 4-a.degree()
	for _, c := range slices.Concat(l.above...) {
		if c.e*c.f == v.e*v.f {
			roots++
		}
	}
	dim := roots / 2
	switch {
	case roots > 0:
	case a.samples(v.p) && !a.hasTwoTorsion(at):
		dim = -1
	case at.Class(a.norm(nf.Derivative(a.g))).IsZero(): // full 2-torsion needs a square discriminant
		dim = 1
	}
	if v.p.Bit(0) == 0 {
		dim += v.e * v.f
	}
	return dim
}

// hasTwoTorsion reports whether the Jacobian of a quartic has a point of order 2, at a place
// above 2.
func (c *curve) hasTwoTorsion(at local.Place) bool {
	k, scale := c.k.K, nf.Int(c.k.K.PrimitiveModulus()[c.k.K.Degree()])
	ij := model.Invariants(k, k.PolyScale(c.g, k.Pow(scale, k.Degree()))) // these are integral
	return localfield.HasRoot(at, nf.Poly{ij[1], k.Mul(nf.Int64(-3), ij[0]), nil, nf.Int64(1)})
}

// witnessImage returns what a certificate lists for the witnesses at v.
func (c *curve) witnessImage(v place, witnesses []nf.Elem) local.Image {
	return local.Image{Witnesses: witnesses, Place: c.places(v.p)[v.index]}
}
