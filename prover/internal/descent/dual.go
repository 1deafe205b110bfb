package descent

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/local"
)

// A Dual is the supply of elements for a no-points certificate. By Poitou–Tate
// duality they obstruct if the set is empty. It lives inside one session.
type Dual struct {
	// Primes lie below the finite places of T: those of S, which generates the
	// class group of k modulo squares, and those that removed a class. At any
	// other finite place, each element pairs to zero with every point.
	Primes []*big.Int
	// Elements are a basis, modulo scalars, of the elements of A(2,T) with square
	// norm. Each is a polynomial in θ with integer coordinates, small modulo
	// squares. Outside T its norm is a square, and mostly below |disc A|.
	Elements []nf.Poly

	group *group
	basis []element
}

// Dual returns the elements that obstruct an empty set of even degree that is
// not Insoluble, in the session that made the set or any other.
func (set *Set) Dual(s *pari.Session, base local.Base) *Dual {
	d := &Dual{Primes: zx.Union(set.primes, set.struck)}
	g := newGroup(newAlgebra(newCurve(s, base, set.g), set.groups), support{primes: d.Primes}, nil)
	d.group = g
	var generators []element
	var norms []nf.Elem
	for _, i := range g.quotient() {
		x := g.reduced(f2.Unit(i))
		generators, norms = append(generators, x), append(norms, g.norm(g.exactPoly(x)))
	}
	for _, subset := range f2.Annihilator(characters(norms, g.placesOver(d.Primes)), len(norms)) {
		x := d.product(generators, subset)
		d.basis, d.Elements = append(d.basis, x), append(d.Elements, g.smallPoly(x))
	}
	return d
}

// Product returns the product of the Elements that a non-empty subset selects,
// small modulo squares. Over Q it may differ from that product by a scalar that
// is a unit outside T, which changes the values at each place by a constant,
// and their sum not at all.
func (d *Dual) Product(subset f2.Vec) nf.Poly { return d.group.smallPoly(d.product(d.basis, subset)) }

func (d *Dual) product(factors []element, subset f2.Vec) element {
	if subset.Weight() == 1 {
		return factors[subset.Top()]
	}
	x := d.group.product(factors, subset)
	for i, f := range d.group.fields {
		x[i] = f.reduce(x[i], d.group.parts[i].support)
	}
	return x
}

// placesOver returns the real places and those above the primes.
func (c *curve) placesOver(primes []*big.Int) (places []local.Place) {
	for _, p := range cheapFirst(primes) {
		places = append(places, c.places(p)...)
	}
	return places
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
