package numfield

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/relation/units"
)

// The largest of Minkowski's bounds that is met unasked, and that is met by relations
// at all. A certificate has no room for many more.
const (
	cheapBound   = 20000
	largestBound = 500000
)

// Prove proves without GRH that the bases of the fields will span, if that is cheap
// or if insist is set. It reports whether they still rest on GRH. It must come before
// Basis, and not be in a Scope.
func Prove(fields []*Field, insist bool) (grh bool) {
	if !insist && slices.ContainsFunc(fields, func(f *Field) bool { return f.Minkowski() > cheapBound }) {
		return true
	}
	for _, f := range fields {
		f.proved = true
		if bound := f.Minkowski(); bound > 1 && f.cover(bound) != nil {
			f.Certify()
		}
	}
	return false
}

// Minkowski returns his bound on the norms of primes that generate the class group.
func (f *Field) Minkowski() int {
	reals, disc := f.NF.At(1).At(0).Small(), f.NF.At(2).Int()
	return units.Minkowski(f.Degree, reals, disc)
}

// cover finds a relation for each prime ideal up to a bound.
func (f *Field) cover(bound int) error {
	if bound > largestBound {
		return fmt.Errorf("its Minkowski bound is above %d", largestBound)
	}
	return f.withRelations(func(g *units.Group) error { return g.Cover(f.s, f.NF, bound) })
}

// Relations bound the 2-rank of the class group of the S-integers from above.
type Relations struct {
	// Bound is on the norms of primes that generate it: Minkowski's, unless GRH is set.
	Bound int
	GRH   bool
	// Rows over Denominator are elements whose valuations modulo 2, at those primes and
	// any others, have that corank.
	Rows        []zx.Poly
	Denominator *big.Int
}

// Relations returns those of the field on a basis, or says why they are out of reach.
// The basis is a vector of polynomials in y, and support has the prime ideals of S.
func (f *Field) Relations(basis pari.Gen, support []pari.Gen, grh bool) (r Relations, err error) {
	if r.Bound, r.Denominator = f.Minkowski(), big.NewInt(1); r.Bound <= 1 {
		return r, nil
	}
	if !grh && f.cover(r.Bound) != nil {
		return f.classGroupRelations(basis, support, grh)
	}
	err = f.withRelations(func(g *units.Group) error {
		if r.GRH = grh && g.GRHBound() < r.Bound; r.GRH {
			r.Bound = g.GRHBound()
		}
		r.Rows, r.Denominator, err = g.Relations(f.s, f.NF, basis, support, r.Bound)
		return err
	})
	if err != nil {
		return f.classGroupRelations(basis, support, grh)
	}
	return r, nil
}
