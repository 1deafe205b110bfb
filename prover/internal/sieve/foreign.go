package sieve

import (
	"errors"
	"math"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
)

// This file lends the sieve to a caller that has groups of its own.

// A Group is a reduction modulo P. Each element has one string, and that of 0 is empty.
type Group struct {
	P, Order   uint64
	Add        func(a, b string) string
	Cost       int64 // of a sum, in nanoseconds
	Generators []string
	// Open has the elements that are to be struck out, up to sign. They all lie in one
	// coset of a subgroup of the index Crowding, which the generators reach.
	Open     []string
	Crowding int
	Chabauty bool // for the certificate
}

// A Source makes the groups at each prime.
type Source interface {
	// Reduce returns the group to sieve with, or nil.
	Reduce(p uint64) *Group
	// Count returns groups that the verifier counts. They have no Open.
	Count(p uint64) []*Group
	// Try reports whether a combination of the generators is a point that was not known.
	Try(coefficients []int64) bool
}

// ErrPoint says that Source.Try has found a point, and so the groups are out of date.
var ErrPoint = errors.New("the sieve has found a point")

// lastGoal is the logarithm of a chance so small that a coset which survives it holds a
// point: one that is not known, or one that the test cannot close.
const lastGoal = -40

// Strike shows that no combination of so many generators is open at every prime. They
// generate a subgroup of odd index in a group of the given rank. Effort is as for Prove.
func Strike(s *pari.Session, source Source, generators, rank, effort int) (*certificate.Sieve, error) {
	z := &prover{Problem: Problem{Rank: rank}, s: s, budget: int64(min(effort, 1<<40)) * 1e6, odd: -1, labels: identity(generators), bound: 3, counted: []*reduction{}}
	for goal, grow := -1.0, true; ; {
		switch {
		case z.spent():
			return nil, ErrEffort
		case grow && z.bound == maxPrime:
			return nil, ErrReach
		case goal < lastGoal:
			return nil, ErrChabauty
		case grow:
			z.extendFrom(source, min(z.bound+max(z.bound/3, 20), maxPrime))
		}
		p := z.plan(goal)
		if grow = p == nil || p.search > 1e6+2*p.setup && z.bound < maxPrime; grow {
			continue
		}
		steps, modulus := z.refine(p)
		c := z.newSearch(p.primes, steps, modulus)
		if c.run(8, min(int64(1e7+4*p.search+2*p.setup), max(0, z.budget-z.work))) {
			c = z.tighten(c)
			proof := z.claim(c)
			for i, v := range c.views {
				proof.Primes[i].Chabauty = v.foreign.Chabauty
			}
			return proof, nil
		}
		if slices.ContainsFunc(z.shortVectors(c), func(v []int64) bool { return z.isOpen(v) && source.Try(v) }) {
			return nil, ErrPoint
		}
		if grow = len(c.survivors) == 0 || p.long; !grow {
			goal = math.Min(goal-2, 1.3*goal)
		}
	}
}

// isOpen reports whether a combination of the generators is open at every prime so far.
func (z *prover) isOpen(coefficients []int64) bool {
	for _, r := range z.primes {
		var sum class
		for i, a := range coefficients {
			sum = r.add(sum, r.times(uint64(a%int64(r.order)+int64(r.order))%r.order, r.evens[i]))
		}
		if !slices.Contains(r.shifted, sum) && !slices.Contains(r.shifted, r.times(r.order-1, sum)) {
			return false
		}
	}
	return true
}

// extendFrom adds the primes up to the bound. Saturation needs more, and they are cheap.
func (z *prover) extendFrom(source Source, bound uint64) {
	between := func(low, high uint64) []uint32 { return fp.Primes(int(high))[len(fp.Primes(int(low))):] }
	for _, p := range between(z.bound, bound) {
		if g := source.Reduce(uint64(p)); g != nil {
			if r := g.reduction(); r.factor() {
				z.primes, z.prices = append(z.primes, r), append(z.prices, r.price())
			}
			z.work += 300_000 + 10*int64(p)*g.Cost
		}
	}
	counted := func(bound uint64) uint64 { return min(bound*uint64(2+2*z.Rank), maxPrime-1) }
	low := counted(z.bound)
	if len(z.counted) == 0 {
		low = 3
	}
	for _, p := range between(low, counted(bound)) {
		for _, g := range source.Count(uint64(p)) {
			r := g.reduction()
			r.factor()
			z.counted, z.work = append(z.counted, r), z.work+100_000
		}
	}
	z.bound = bound
}

func (g *Group) reduction() *reduction {
	r := &reduction{law: law{p: g.P, genus: 1}, foreign: g, order: g.Order, exact: true, count: len(g.Open) * g.Crowding, shifted: []class{}}
	r.points = slices.Repeat([]point{{}}, len(g.Open))
	for _, text := range g.Generators {
		r.evens = append(r.evens, class{text: text})
	}
	for _, text := range g.Open {
		r.shifted = append(r.shifted, class{text: text})
	}
	return r
}
