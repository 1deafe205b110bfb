// Package descent computes the fake 2-Selmer set of y² = g(x) over a number
// field k, by the method of Bruin and Stoll. With A = k[θ] = k[x]/(g), it is the
// set of classes in A(2,S), modulo scalars for even degree, that are the class
// of x − θ for a point over each completion of k.
//
// S always generates the class group of k modulo squares. So an element of
// k(2,S) that is a square at each place of S is a square, and the local
// conditions at S imply the paper's condition on the norm.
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
	"github.com/twocover/twocover/prover/internal/numfield"
)

// MaxClasses bounds the size of a set.
const MaxClasses = 1 << 16

// A Cache keeps the fields that the twists of a curve share.
type Cache = numfield.Cache

// Options set the effort of a descent. Any may be zero.
type Options struct {
	// PrimeBound is the largest norm of a good prime to use.
	PrimeBound int
	// Certify proves the class groups without GRH.
	Certify bool
	// SizeOnly leaves out the Delta of the classes without points, and assumes GRH
	// even where it would be cheap not to.
	SizeOnly bool
	Progress func(stage string)
	Cache    *Cache
	// Search finds rational points. It is called once for a quick search and, if
	// some class is still without a point, once for a thorough one.
	Search func(thorough bool) []model.X
}

// A Set is the result of a descent. It outlives the session that made it.
type Set struct {
	// Classes has those with points first, in the order of their first points.
	Classes []Class
	// Insoluble is true if the set is empty for want of points at some place.
	Insoluble bool
	// Exact is false if primes were left out that could remove a class.
	Exact bool
	// Bound is the bound in force on the norms of good primes.
	Bound int
	// GRH is true if the set rests on a class group that was not proved.
	GRH bool

	g      nf.Poly
	change *certificate.Model // from the model of the Classes to g, or nil
	fields sharedFields
	support
	nodal      []*big.Int
	struck     []*big.Int // the primes outside S that may have removed a class
	generators []numfield.SavedBasis
}

// A Class is an element of the set.
type Class struct {
	// Delta is a small polynomial in θ that represents the class.
	Delta nf.Poly
	// Points are the known points with the class, by increasing height.
	Points []model.X
	vector f2.Vec
}

// Empty returns the set of a curve that is known by other means to have no class.
func Empty(genus, askedBound int) *Set {
	return &Set{Exact: true, Bound: primeBound(genus, askedBound)}
}

// Run computes the set of y² = g, for a squarefree g of degree 3 or more with
// integer coordinates. Errors fail the session.
func Run(s *pari.Session, base local.Base, g nf.Poly, options Options) *Set {
	options.fillDefaults()
	c := newCurve(s, base, g)
	set := &Set{Exact: true, Bound: primeBound(c.genus(), options.PrimeBound), g: g}
	factors := c.factors()
	points := append(c.evidentPoints(factors), options.Search(false)...)

	// A good prime above 4g² always has points.
	small := []*big.Int{nil}
	for p := range primesUpTo(min(set.Bound, 4*c.genus()*c.genus())) {
		small = append(small, new(big.Int).SetUint64(p))
	}
	options.Progress("local solubility")
	if set.Insoluble = len(points) == 0 && !c.soluble(small); set.Insoluble {
		return set
	}
	options.Progress("factoring the discriminant")
	set.support, set.nodal = c.badPrimes(factors, options.Cache)
	if set.Insoluble = len(points) == 0 && !c.soluble(set.primes); set.Insoluble {
		return set
	}

	group := set.newGroup(c, factors, options)
	options.Progress("local images")
	newRun(set, group, options).descend(points)
	return set
}

// newGroup returns A(2,S), once the set has its bad primes.
func (set *Set) newGroup(c *curve, factors pari.Gen, options Options) *group {
	options.Progress("class groups and units")
	var a *algebra
	if a, set.fields = c.newAlgebra(factors, zx.Union(set.primes, set.nodal), options.Cache); options.Certify {
		options.Progress("proving the class groups")
	}
	set.GRH = options.SizeOnly && !options.Certify || a.prove(options.Certify)
	set.support = a.ground.enlarge(set.support)
	return newGroup(a, set.support, nil)
}

func (o *Options) fillDefaults() {
	if o.Progress == nil {
		o.Progress = func(string) {}
	}
	if o.Cache == nil {
		o.Cache = new(Cache)
	}
	if o.Search == nil {
		o.Search = func(bool) []model.X { return nil }
	}
}

// reopen rebuilds the group of a set that is not empty, in any session.
func (set *Set) reopen(s *pari.Session, base local.Base) *group {
	return newGroup(set.fields.open(newCurve(s, base, set.g)), set.support, set.generators)
}

// Combinations returns the products of the elements, which lie in A(2,S), whose classes
// are in the set. Each has a bit for each element.
func (set *Set) Combinations(s *pari.Session, base local.Base, elements []nf.Poly) (found []uint64) {
	g, classes := set.reopen(s, base), make([]f2.Vec, len(elements))
	for i, element := range elements {
		classes[i], _ = g.scalars.Reduce(g.log(g.element(element)))
	}
	for bits, product := range f2.Sums(classes) {
		if slices.ContainsFunc(set.Classes, func(c Class) bool { return f2.Sum(c.vector, product).IsZero() }) {
			found = append(found, uint64(bits))
		}
	}
	return found
}

// ClassOf returns the index of the class of the rational points at x. There must
// be such a point.
func (set *Set) ClassOf(s *pari.Session, base local.Base, x model.X) int {
	if len(set.Classes) > 0 {
		key := set.reopen(s, base).classOf(x).Key()
		for i, class := range set.Classes {
			if class.vector.Key() == key {
				return i
			}
		}
	}
	s.Fail(errInconsistent)
	return 0
}
