// Package relation finds elements of A = Q[x]/(f) whose valuations are even
// outside a few primes, without a class group or a maximal order.
//
// It sieves small polynomials for smooth norms, and eliminates their valuations
// over F₂. Floating point guides it, and nothing that it returns is trusted.
package relation

import (
	"math/big"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/relation/echelon"
)

// An Algebra holds the relations found so far. They do not depend on a twist of
// f, so the twists share one Algebra, from any number of goroutines.
type Algebra struct {
	mu        sync.Mutex
	fields    []*field
	wild      []*big.Int
	relations []*Relation
	matrix    echelon.Matrix
	columns   int
	saturated atomic.Bool
	ramified  atomic.Int64 // primes
	kernel    []f2.Vec     // sets of relations whose product has even valuations and a square norm
}

// A Relation is the element that is ℓ(θ) in one field of A, and 1 in the others.
type Relation struct {
	field  *field
	id     int
	poly   []int64
	powers []power
	minus  bool // its norm is negative
}

type power struct {
	ideal    *ideal
	exponent int32
}

// An ideal is (p, φ(θ)) in one field. Above a wild prime, where the order of f
// may not be maximal, one ideal with no φ stands for the valuation of the norm.
type ideal struct {
	p       uint64
	phi     fp.Poly
	column  int       // in the matrix; 0, which is the sign's, for a large prime
	waiting *Relation // the first relation with a large prime
}

// Polys returns the factor of f that defines the relation's field, and ℓ.
func (r *Relation) Polys() (g, l zx.Poly) { return r.field.g, zx.Ints(r.poly...) }

// New returns the algebra of the product of the irreducible factors, all of
// degree 2 or more, or nil if floating point cannot hold them. The wild primes
// must include 2 and those of the leading coefficients, and should include those
// whose square divides the discriminant.
func New(factors []zx.Poly, wild []*big.Int) *Algebra {
	a := &Algebra{wild: wild, columns: 1}
	var norms []*ideal
	for _, p := range wild {
		if p.IsUint64() {
			norms = append(norms, &ideal{p: p.Uint64(), column: a.newColumn()})
		}
	}
	for _, g := range factors {
		f := newField(a, g, norms)
		if f == nil {
			return nil
		}
		a.fields = append(a.fields, f)
	}
	if len(factors) > 1 {
		for _, f := range a.fields {
			a.add(&Relation{field: f, poly: []int64{-1}, minus: f.degree%2 == 1})
		}
	}
	return a
}

// Wild returns the primes at which only the norm of a product is constrained.
func (a *Algebra) Wild() []*big.Int { return a.wild }

// Smoothness returns the largest smoothness bound of the fields, which is a
// measure of the work ahead.
func (a *Algebra) Smoothness() (bound int) {
	for _, f := range a.fields {
		bound = max(bound, f.wanted)
	}
	return bound
}

// Saturated reports whether the last call of Grow reached its number.
func (a *Algebra) Saturated() bool { return a.saturated.Load() }

// Crowded reports whether so many primes have been added by Ramify that they slow
// down every later call.
func (a *Algebra) Crowded() bool { return a.ramified.Load() > int64(300+a.Smoothness()/2) }

// lock waits for the algebra, which another twist may be sieving in.
func (a *Algebra) lock(check func()) {
	for pause := time.Microsecond; !a.mu.TryLock(); pause = min(2*pause, 10*time.Millisecond) {
		check()
		time.Sleep(pause)
	}
}

func (a *Algebra) newColumn() int {
	a.columns++
	return a.columns - 1
}

// add enters a relation in the matrix, or with a large prime, its product with
// the first relation that had that prime.
func (a *Algebra) add(r *Relation) {
	r.id, a.relations = len(a.relations), append(a.relations, r)
	if len(r.powers) > 0 {
		if large := r.powers[len(r.powers)-1].ideal; large.column == 0 {
			if large.waiting == nil {
				large.waiting = r
			} else {
				a.insert(r, large.waiting)
			}
			return
		}
	}
	a.insert(r)
}

func (a *Algebra) insert(relations ...*Relation) {
	row := make(f2.Vec, a.columns/64+1)
	ids := make([]int, len(relations))
	for i, r := range relations {
		ids[i] = r.id
		if r.minus {
			row.Flip(0)
		}
		for _, power := range r.powers {
			if power.exponent%2 != 0 && power.ideal.column != 0 {
				row.Flip(power.ideal.column)
			}
		}
		// The powers are those of Res(g, ℓ), which is lc(g)^deg ℓ times the norm.
		if len(r.poly)%2 == 0 {
			row.Add(r.field.lead)
		}
	}
	f := relations[0].field
	switch product := a.matrix.Insert(row, ids); {
	case product == nil:
		f.rows++
	case !a.isSquare(f, product):
		a.kernel = append(a.kernel, product)
		f.rows, f.surplus = f.rows+1, f.surplus+1
	}
}

// isSquare reports whether a short product looks like a square at the last ideals
// of the factor base. Identities among polynomials give many such products.
func (a *Algebra) isSquare(f *field, product f2.Vec) bool {
	if product.Weight() > 12 {
		return false
	}
	tests := 0
	for i := len(f.odd) - 1; i >= 0 && tests < 12; i-- {
		for _, ideal := range f.odd[i].linear {
			k, value := f.odd[i].k, uint64(1)
			for j := range product.Ones {
				if a.relations[j].field != f {
					return false
				}
				value = k.Mul(value, k.Eval(f.modulo(k, a.relations[j].poly), k.Neg(ideal.phi[0])))
			}
			if value != 0 {
				if tests++; k.NonSquare(value) {
					return false
				}
			}
		}
	}
	return tests > 4
}

// Grow finds relations until each field has given the number of dependencies for
// each unit of its degree, or until a round of sieving ends with some new ones.
// It returns false once there is nothing more to do towards that number.
func (a *Algebra) Grow(surplus float64, check func()) bool {
	a.lock(check)
	defer a.mu.Unlock()
	more, saturated := false, true
	for _, f := range a.fields {
		goal := int(surplus * float64(f.degree+2))
		more = f.grow(goal, check) || more
		saturated = saturated && f.surplus >= goal
	}
	a.saturated.Store(saturated)
	return more
}

// Products returns the relations, and sets of them whose products have a square
// norm, and even valuations outside the wild primes and the given ones.
func (a *Algebra) Products(primes []uint64, check func()) ([]*Relation, []f2.Vec) {
	a.lock(check)
	defer a.mu.Unlock()
	products := slices.Clone(a.kernel[:min(len(a.kernel), 400)])
	// Each ideal above the primes gives a row that cancels its column, at the
	// price of the parity of the norm at that prime, in a column of its own.
	var rests, uses []f2.Vec
	for i, p := range primes {
		for _, f := range a.fields {
			for _, ideal := range f.above[p] {
				if ideal.column == 0 {
					continue
				}
				rest, used := a.matrix.Reduce(f2.Unit(ideal.column))
				if len(ideal.phi)%2 == 0 {
					rest.Flip(a.columns + i)
				}
				rests, uses = append(rests, rest), append(uses, used)
			}
		}
	}
	for _, subset := range f2.Kernel(rests) {
		products = append(products, a.matrix.Expand(subset.Combine(uses)))
	}
	return a.relations[:len(a.relations):len(a.relations)], products
}
