package descent

import (
	"errors"
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/prover/internal/obstruct"
)

// errNoDual reports what only a wrong class group or a bug can cause.
var errNoDual = errors.New("the fake 2-Selmer set came out empty, yet the elements of A(2,T) do not obstruct")

// Obstructing returns a few elements that obstruct an empty set of even degree that
// is not Insoluble, in the session that made the set or any other. Each is a
// polynomial in θ with integer coordinates, small modulo squares.
//
// By Poitou–Tate duality, they are among the elements of A(2,T) with square norm.
// The primes lie below the finite places of T: those of S, which generates the class
// group of k modulo squares, and those that removed a class. At any other finite
// place, each element pairs to zero with every point.
func (set *Set) Obstructing(s *pari.Session, base local.Base) (elements []nf.Poly, primes []*big.Int) {
	elements, primes, _ = set.obstructing(s, base)
	return elements, primes
}

// obstructing also returns the places above 2 at which it has sampled the points. If there are
// any, the genus is 1, and there is one element, with one value at each place.
func (set *Set) obstructing(s *pari.Session, base local.Base) (elements []nf.Poly, primes []*big.Int, sampled sampledPlaces) {
	primes = zx.Union(set.primes, set.struck)
	g := newGroup(set.fields.open(newCurve(s, base, set.g)), support{primes: primes}, nil)
	sampled = g.samplePlaces()
	var generators, basis []product
	var norms []nf.Elem
	for _, i := range g.quotient() {
		x := g.reduced(f2.Unit(i))
		generators, norms = append(generators, product{x, f2.Unit(i)}), append(norms, g.norm(g.exactPoly(x)))
	}
	var polys []nf.Poly
	for _, subset := range f2.Annihilator(characters(norms, g.placesOver(primes)), len(norms)) {
		x := g.smallProduct(generators, subset)
		basis, polys = append(basis, x), append(polys, g.smallPoly(x.element))
	}
	var sets []obstruct.Set
	for _, v := range local.Places(base, primes) {
		sets = append(sets, local.Vectors(sampled.cover(v, set.g), polys))
	}
	subsets, ok := obstruct.Find(len(polys), sets, s.Check)
	if !ok || len(sampled) > 0 && len(subsets) > 1 {
		s.Fail(errNoDual)
	}
	// Over Q a small polynomial may differ from the product by a scalar that is a
	// unit outside T. That changes the values at each place by a constant, and
	// their sum not at all.
	for _, subset := range subsets {
		elements = append(elements, g.smallPoly(g.smallProduct(basis, subset).element))
	}
	return elements, primes, sampled
}

// NoPoints returns the claim that the Obstructing elements make, without its Model.
func (set *Set) NoPoints(s *pari.Session, k *parinf.Field, base local.Base) *certificate.NoPoints {
	elements, known, sampled := set.obstructing(s, base)
	// A claim lists 2, and the primes at which a is not integral, or the leading
	// coefficient or the norm of an element is no unit. Elsewhere every value is 0.
	numbers := []*big.Int{big.NewInt(2), k.K.Norm(nf.Lead(set.g)).Num(), zx.Lead(k.K.PrimitiveModulus())}
	claim := new(certificate.NoPoints)
	for _, l := range elements {
		claim.Elements = append(claim.Elements, certificate.Element{Poly: l})
		numbers = append(numbers, k.K.Norm(k.Norm(set.g, l)).Num())
	}
	var primes []*big.Int
	for _, n := range numbers {
		primes = zx.Union(primes, s.PrimeDivisors(n, slices.Concat(known, primes)...))
	}
	var images []local.Image
	for _, v := range local.Places(base, primes) {
		image := local.Image{Cover: sampled.cover(v, set.g), Elements: elements}
		if at := sampled[v]; at != nil {
			image.Constant = at.constant(elements[0])
		}
		images = append(images, image)
	}
	claim.Places = base.Record(images)
	return claim
}

// A product is a small element with its vector.
type product struct {
	element
	vector f2.Vec
}

// smallProduct returns the product of a non-empty subset, small modulo squares. Over a number
// field the degrees are high, and its relations give it far sooner than its ideal does.
func (g *group) smallProduct(factors []product, subset f2.Vec) product {
	if subset.Weight() == 1 {
		return factors[subset.Top()]
	}
	vector := subset.Combine(lists.Map(factors, func(p product) f2.Vec { return p.vector }))
	if !g.k.K.IsQ() {
		return product{g.reduced(vector), vector}
	}
	x := g.product(lists.Map(factors, func(p product) element { return p.element }), subset)
	for i, f := range g.fields {
		x[i] = f.reduce(x[i], g.parts[i].support)
	}
	return product{x, vector}
}

// placesOver is local.Places with the prime 2 last.
func (c *curve) placesOver(primes []*big.Int) []local.Place {
	return local.Places(c.base, cheapFirst(primes)[1:])
}

// characters returns the values on the numbers of each coordinate of the local
// classes. A product is a square at every place if they all vanish on it.
func characters(numbers []nf.Elem, places []local.Place) (rows []f2.Vec) {
	for _, v := range places {
		classes, dim := make([]f2.Vec, len(numbers)), 0
		for i, u := range numbers {
			classes[i] = v.Class(u)
			dim = max(dim, classes[i].Top()+1)
		}
		rows = append(rows, f2.Transpose(classes, dim)...)
	}
	return rows
}
