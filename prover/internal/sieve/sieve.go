// Package sieve finds all rational points of y² = G from generators of its divisor
// classes, by the Mordell–Weil sieve and Chabauty's test, and writes the proof that
// docs/certificate-sieve.md specifies. It shares no arithmetic with the verifier.
package sieve

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/divisor"
)

// The reasons why a list is not proved complete.
var (
	// ErrRank says that the curve has a point, and a rank that is not below its
	// genus. In genus 1 it then has infinitely many.
	ErrRank = errors.New("the rank is not below the genus")
	// ErrChabauty says that the test modulo p² fails for a point at every prime, as
	// it does where a map to a curve of rank 0 ramifies.
	ErrChabauty = errors.New("a point fails Chabauty's test at every prime")
	// ErrEffort says that more effort may succeed.
	ErrEffort = errors.New("the sieve ran out of effort")
	// ErrReach says that no effort will.
	ErrReach = errors.New("the sieve needs larger primes or more generators than a certificate may have")
)

// A Point lies on y² = G.
type Point struct{ X, Y *big.Rat }

// A Problem is a curve whose rank is known.
type Problem struct {
	// G is squarefree of even degree 4 or more. Its leading coefficient is no square.
	G zx.Poly
	// Divisors have positive degree. If the curve has a rational point, they generate
	// a subgroup of finite odd index among the classes modulo a fibre of x, whose rank
	// is Rank. The verifier must be given them in this order.
	Divisors []divisor.Divisor
	Rank     int
	// Points are known. One of two opposite points is enough.
	Points  []Point
	Selmer  SelmerFunc // optional
	Workers int
}

// A Result has all the points that are known, with both signs and in increasing
// order. With an error, Sieve is nil.
type Result struct {
	Sieve  *certificate.Sieve
	Points []Point
}

// Work is counted in steps of about a nanosecond.
const (
	quickSum  = 40   // adding in genus 2, by formulas
	slowSum   = 400  // adding otherwise, for each unit of the genus
	maxSearch = 1e13 // no plan with a longer search is considered
)

const (
	maxPrime      = 1 << 13 // as in the verifier
	maxGenerators = 64
	// maxModulus times a step's index fits a word.
	maxModulus = 1 << 46
)

type prover struct {
	Problem
	s            *pari.Session
	genus, given int
	work, budget int64

	odd     int      // the first generator of odd degree, or −1
	labels  []vector // see reduction.evens
	bound   uint64   // on the primes so far
	primes  []*reduction
	prices  []float64
	counted []*reduction // for saturation, if those are not among the primes
	selmer  *reduction   // see startFromSelmer

	repaired []uint64 // the l at which the generators have been given up on
}

// Prove lists the rational points and proves the list complete. A unit of effort
// is about a millisecond of one core, and is counted, not timed.
func Prove(s *pari.Session, p Problem, effort int) (Result, error) {
	z := &prover{Problem: p, s: s, genus: len(p.G)/2 - 1, given: len(p.Divisors), budget: int64(min(effort, 1<<40)) * 1e6}
	z.Points = nil
	for _, P := range p.Points {
		z.addPoint(P)
	}
	s.Scope(func() {
		for _, x := range s.Call("(G)->Vec(nfroots(, G))", s.IntPoly(pari.X, p.G)).Items() {
			z.addPoint(Point{x.Rat(), new(big.Rat)})
		}
	})
	for _, d := range p.Divisors {
		z.addDivisorPoint(d)
	}
	proof, err := z.prove()
	return Result{proof, z.Points}, err
}

// addPoint keeps a point and its opposite.
func (z *prover) addPoint(P Point) {
	for _, Q := range []Point{P, {P.X, new(big.Rat).Neg(P.Y)}} {
		i, found := slices.BinarySearchFunc(z.Points, Q, func(a, b Point) int { return 2*a.X.Cmp(b.X) + a.Y.Cmp(b.Y) })
		if !found {
			z.Points = slices.Insert(z.Points, i, Q)
		}
	}
}

func (z *prover) prove() (*certificate.Sieve, error) {
	if z.given > maxGenerators {
		return nil, ErrReach
	}
	z.restart(z.Divisors)
	if z.odd < 0 {
		return z.byParity()
	}
	if z.genus == 1 {
		return z.elliptic()
	}
	// A plan should leave e^goal cosets. Each one that fails makes the next stricter.
	goal, grow := -1.0, true
	for {
		switch {
		case len(z.Points) > 0 && z.Rank >= z.genus:
			return nil, ErrRank
		case z.spent():
			return nil, ErrEffort
		case grow && z.bound == maxPrime:
			return nil, ErrReach
		case grow:
			z.extend(min(z.bound+max(z.bound/3, 12/uint64(z.genus-1), 2), maxPrime))
			z.repair()
			if c := z.alone(); c != nil {
				return z.claim(z.tighten(c)), nil
			}
		}
		if z.Rank > 0 && goal < -1 && z.stuck() {
			return nil, ErrChabauty
		}
		p := z.plan(goal)
		// More primes make the search shorter.
		if grow = p == nil || p.search > 1e6+2*p.setup && z.bound < maxPrime; grow {
			continue
		}
		// The estimate is seldom far too high, and is too low only by bad luck.
		limit := max(0, z.budget-z.work)
		if p.search > 1.5*float64(limit)+1e6 {
			return nil, ErrEffort
		}
		if z.bound < maxPrime {
			limit = min(limit, int64(1e7+4*p.search+2*p.setup))
		}
		z.startFromSelmer(p)
		steps, modulus := z.refine(p)
		c := z.newSearch(p.primes, steps, modulus)
		if c.run(8, limit) {
			return z.claim(z.tighten(c)), nil
		}
		if grow = len(c.survivors) == 0 || p.long; !grow && !z.findPoint(c) {
			goal = math.Min(goal-2, 1.3*goal)
		}
	}
}

// restart takes other generators, and forgets the primes.
func (z *prover) restart(divisors []divisor.Divisor) {
	z.Divisors, z.odd, z.labels = divisors, slices.IndexFunc(divisors, isOdd), identity(len(divisors))
	for i, d := range divisors {
		if isOdd(d) {
			z.labels[i][z.odd]++
		}
	}
	z.bound, z.primes, z.prices, z.selmer = 2, nil, nil, nil
}

// extend adds the primes up to the bound.
func (z *prover) extend(bound uint64) {
	primes := fp.Primes(int(bound))[len(fp.Primes(int(z.bound))):]
	found := make([]*reduction, len(primes))
	z.each(len(primes), func(i int) { found[i] = reduce(z.G, z.Divisors, uint64(primes[i])) })
	usable := make([]bool, len(primes))
	z.each(len(primes), func(i int) { usable[i] = found[i] != nil && found[i].findOrder() && found[i].factor() })
	for i, r := range found {
		if usable[i] {
			r.addLiftedPart()
			z.primes, z.prices = append(z.primes, r), append(z.prices, r.price())
		} else if r != nil {
			z.work += r.work
		}
	}
	z.bound = bound
}

// spent gathers the work at the primes, and reports whether the effort is spent.
func (z *prover) spent() bool {
	z.s.Check()
	for _, r := range z.primes {
		z.work, r.work = z.work+r.work, 0
	}
	return z.work > z.budget
}

// each does n jobs, on several workers once the primes are large.
func (z *prover) each(n int, job func(i int)) {
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < n && z.s.Context().Err() == nil; i = int(next.Add(1)) - 1 {
			job(i)
		}
	}
	var group sync.WaitGroup
	for w := 1; w < min(z.Workers, n) && z.bound > 100; w++ {
		group.Go(work)
	}
	work()
	group.Wait()
	z.s.Check()
}
