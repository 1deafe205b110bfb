package descent

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/prover/internal/model"
)

// Claim returns the Selmer claim of a set that is not empty, without its Scale,
// Model, Certified and Span. point returns the point of the user's curve at x. If it is
// nil, no class has a known point.
func (set *Set) Claim(s *pari.Session, base local.Base, point func(model.X) certificate.Point) *certificate.Selmer {
	g := set.reopen(s, base)
	claim, basis := new(certificate.Selmer), g.quotient()
	for _, i := range basis {
		claim.Generators = append(claim.Generators, g.smallPoly(g.reduced(f2.Unit(i))))
	}
	for _, class := range set.Classes {
		c := certificate.Class{Exponents: new(big.Int)}
		delta, known := nf.Ints(1), point != nil && len(class.Points) > 0
		for bit, i := range basis {
			if !class.vector.Bit(i) {
				continue
			}
			if c.Exponents.SetBit(c.Exponents, bit, 1); known {
				delta = g.mulMod(delta, claim.Generators[bit])
			}
		}
		if known {
			c.Known = &certificate.KnownPoint{Point: point(class.Points[0])}
			c.Known.Scalar, c.Known.Root = g.witness(class.Points[0].After(g.k.K, set.change), delta)
		}
		claim.Classes = append(claim.Classes, c)
	}
	slices.SortFunc(claim.Classes, func(a, b certificate.Class) int { return a.Exponents.Cmp(b.Exponents) })
	var images []local.Image
	for _, c := range set.neededConditions(g, g.normConstraint(basis, claim.Generators)) {
		if g.witnessed {
			images = append(images, g.witnessImage(c.place, c.witnesses))
		} else {
			images = append(images, local.Image{Cover: g.cover(c.place.p, c.place.index), Elements: g.tests(c.localAlgebra), Tests: true})
		}
	}
	claim.Places = base.Record(images)
	return claim
}

// mulMod multiplies polynomials in θ.
func (c *curve) mulMod(a, b nf.Poly) (product nf.Poly) {
	c.s.Scope(func() {
		product = c.k.ToPoly(c.s.Call("(a, b, g)->simplify(a * b % g)", c.k.Poly(a), c.k.Poly(b), c.k.Poly(c.g)))
	})
	return product
}

// witness solves μ(x)·δ = scalar·root², for a δ in A(2,S) with the class of x.
func (g *group) witness(x model.X, delta nf.Poly) (scalar nf.Elem, root nf.Poly) {
	k := g.k.K
	c, scaled := g.pointElement(x)
	product := g.mulMod(scaled, delta)
	_, subset := g.scalars.Reduce(g.log(g.element(product)))
	scalar = nf.Int64(1)
	for i := range subset.Ones {
		scalar = k.Mul(scalar, g.scalarBasis[i])
	}
	// c·μ·δ/scalar is a square, and so is its quotient by c².
	scalar = k.Mul(scalar, c)
	return scalar, g.squareRoot(k.PolyScale(product, k.Inv(k.Mul(scalar, c))))
}

// squareRoot takes a polynomial in θ that is a square.
func (g *group) squareRoot(poly nf.Poly) nf.Poly {
	square, roots := g.coordinates(poly), make(element, len(g.fields))
	for i, f := range g.fields {
		found := g.s.Call("(K, x)->my(r); if(nfeltissquare(K, x, &r), [nfalgtobasis(K, r)], [])", f.NF, g.s.Mul(g.embed[i], square))
		if found.Len() == 0 {
			g.s.Fail(errInconsistent)
		}
		roots[i] = found.At(0)
	}
	return g.exactPoly(roots)
}

// normConstraint says that the norm is the leading coefficient times a square,
// given the generators with the indices in basis.
func (g *group) normConstraint(basis []int, generators []nf.Poly) *constraint {
	var numbers []nf.Elem
	for _, generator := range generators {
		numbers = append(numbers, g.norm(generator))
	}
	numbers = append(numbers, nf.Lead(g.g))
	classes := f2.Transpose(characters(numbers, g.placesOver(g.primes)), len(numbers))
	c := &constraint{columns: make([]f2.Vec, g.dim), allowed: []*flat{{origin: classes[len(basis)]}}}
	for j, i := range basis {
		c.columns[i] = classes[j]
	}
	return c
}

// neededConditions returns conditions that leave exactly the classes of the set,
// and of which few could be spared. The verifier tests the norm by itself.
func (set *Set) neededConditions(g *group, norm *constraint) []*condition {
	needed := g.conditions(nil, 0)
	for _, p := range zx.Union(set.primes, set.struck) {
		if containsPrime(set.primes, p) {
			needed = append(needed, g.conditions(p, 0)...)
		} else {
			needed = append(needed, set.conditionsOutside(g, p)...)
		}
	}
	whole := coordinateSpace(g.quotient())
	// Large primes go first: they may need a proof of primality.
	for i := len(needed) - 1; i >= 0; i-- {
		others := []*constraint{norm}
		for _, c := range slices.Concat(needed[:i], needed[i+1:]) {
			others = append(others, &c.constraint)
		}
		// The budget keeps the verifier's search short too.
		if s := (solver{limit: len(set.Classes), budget: 16 + 4*len(set.Classes), check: g.s.Check}); s.list(whole, others) {
			needed = slices.Delete(needed, i, i+1)
		}
	}
	return needed
}
