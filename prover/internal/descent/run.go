package descent

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/local/rational"
	"github.com/twocover/twocover/prover/internal/model"
)

const (
	// While more than crowd candidates are left, the good primes up to
	// crowdPrimes are used as constraints, and nothing is listed.
	crowd       = 1 << 10
	crowdPrimes = 500
	// searchAfter is the prime after which a class is likelier to come from a
	// point than to be removed.
	searchAfter = 100
)

// A run strikes out the classes of a group that fail at some place.
type run struct {
	*group
	set     *Set
	options Options
	known   map[string][]model.X // the points of each class
	deltas  map[string]nf.Poly   // the representatives made so far
	// open are the classes that are left and have no known point. The primes up
	// to done have been used.
	open []f2.Vec
	done uint64
	// explained are the classes with points.
	explained []f2.Vec
}

func newRun(set *Set, g *group, options Options) *run {
	return &run{group: g, set: set, options: options, known: map[string][]model.X{}, deltas: map[string]nf.Poly{}, done: 2}
}

// descend fills in the set, given some points.
func (r *run) descend(points []model.X) {
	r.open = r.candidates(r.classify(points))
	r.explain()
	r.goodPrimes(min(searchAfter, r.set.Bound))
	if len(r.open) > 0 {
		r.options.Progress("searching for points")
		r.classify(r.options.Search(true))
		r.explain()
	}
	if len(r.open) > 0 && r.set.Bound > searchAfter {
		r.options.Progress(fmt.Sprintf("good primes up to %d", r.set.Bound))
		r.goodPrimes(r.set.Bound)
	}
	full := fullBound(r.genus())
	for _, p := range r.set.nodal {
		if len(r.open) > 0 && p.Cmp(big.NewInt(int64(r.set.Bound))) > 0 && p.Cmp(big.NewInt(int64(full))) <= 0 {
			r.strikeSlowly(p)
		}
	}
	r.set.Exact = len(r.open) == 0 || r.set.Bound == full
	r.report()
}

// classify records the classes of points, and returns how many are known.
func (r *run) classify(points []model.X) int {
	seen := map[string]bool{}
	name := func(x model.X) string { return fmt.Sprint(x.Infinite, nf.Format(x.Value)) }
	for _, list := range r.known {
		for _, x := range list {
			seen[name(x)] = true
		}
	}
	for _, x := range points {
		if !seen[name(x)] {
			key := r.classOf(x).Key()
			r.known[key], seen[name(x)] = append(r.known[key], x), true
		}
	}
	return len(r.known)
}

// explain takes the classes with points out of open.
func (r *run) explain() {
	r.open = slices.DeleteFunc(r.open, func(class f2.Vec) bool {
		if r.known[class.Key()] == nil {
			return false
		}
		r.explained = append(r.explained, class)
		return true
	})
	if len(r.explained) != len(r.known) {
		r.s.Fail(errInconsistent)
	}
}

// candidates lists the classes that meet the conditions at S. It stops early if
// there are only as many as are known to have points.
func (r *run) candidates(known int) []f2.Vec {
	sp := coordinateSpace(r.quotient())
	var constraints []*constraint
	for _, p := range cheapFirst(r.primes) {
		if len(sp.directions) < 30 && 1<<len(sp.directions) == known {
			break
		}
		for _, c := range r.conditions(p, 0) {
			var v verdict
			if sp, v = c.cut(sp); v == none {
				return nil
			}
			constraints = append(constraints, &c.constraint)
		}
	}
	for p := range primesUpTo(min(r.set.Bound, crowdPrimes)) {
		prime := new(big.Int).SetUint64(p)
		if containsPrime(r.primes, prime) {
			continue
		}
		if s := (solver{limit: crowd, budget: 8 * crowd, check: r.s.Check}); s.list(sp, constraints) {
			return s.found
		}
		for _, c := range r.set.conditionsOutside(r.group, prime) {
			constraints = append(constraints, &c.constraint)
		}
		r.set.struck, r.done = append(r.set.struck, prime), p
	}
	s := solver{limit: MaxClasses, budget: math.MaxInt, check: r.s.Check}
	if !s.list(sp, constraints) {
		r.s.Fail(fmt.Errorf("more than %d classes are left after the primes up to %d, which is the limit on the size of a Selmer set",
			MaxClasses, min(r.set.Bound, crowdPrimes)))
	}
	return s.found
}

// conditionsOutside returns the conditions in force above a prime outside S.
func (set *Set) conditionsOutside(g *group, p *big.Int) []*condition {
	if containsPrime(set.nodal, p) {
		return g.conditions(p, 0)
	}
	return g.conditions(p, set.Bound)
}

// goodPrimes uses the primes outside S up to bound, while a class is open.
func (r *run) goodPrimes(bound int) {
	bad := map[uint64]bool{}
	for _, p := range zx.Union(r.primes, r.set.nodal) {
		if p.IsUint64() {
			bad[p.Uint64()] = true
		}
	}
	// A sextic over Q misses a class at few primes. The slow test there costs less than
	// the small representatives that the sieve needs, unless those are wanted anyway.
	var fast *sieve
	var sextic zx.Poly
	if r.k.K.IsQ() && len(r.g) == 7 {
		sextic = zx.FromRats(r.g)
	}
	for p := range primesUpTo(bound) {
		if len(r.open) == 0 {
			return
		}
		if p <= r.done {
			continue
		}
		r.s.Check()
		r.done = p
		prime := new(big.Int).SetUint64(p)
		switch {
		case bad[p]:
		case sextic != nil && !rational.MissesAClass(fp.New(p), sextic):
			continue
		case sextic != nil && r.options.SizeOnly:
		default:
			if fast == nil || len(fast.classes) != len(r.open) {
				fast = r.newSieve()
			}
			if alive, ok := fast.survivors(p); ok {
				r.keep(prime, alive)
				continue
			}
		}
		if !containsPrime(r.primes, prime) {
			r.strikeSlowly(prime)
		}
	}
}

// newSieve returns a sieve for the open classes. Its frame is a basis of their
// span, chosen among them.
func (r *run) newSieve() *sieve {
	s := &sieve{g: toIntPoly(r.g), field: r.k.K.PrimitiveModulus(), bound: r.set.Bound}
	var span f2.Span
	for _, class := range r.open {
		rest, product := span.Reduce(class)
		if !rest.IsZero() {
			span.Add(class)
			product = f2.Unit(len(s.frame))
			s.frame = append(s.frame, toIntPoly(r.delta(class)))
		}
		s.classes = append(s.classes, product)
	}
	return s
}

// strikeSlowly uses the places above any prime outside S.
func (r *run) strikeSlowly(p *big.Int) {
	conditions := r.set.conditionsOutside(r.group, p)
	alive := make([]bool, len(r.open))
	for i, class := range r.open {
		alive[i] = holdAll(conditions, class)
	}
	r.keep(p, alive)
}

// keep drops the open classes that did not survive p.
func (r *run) keep(p *big.Int, alive []bool) {
	if !slices.Contains(alive, false) {
		return
	}
	r.set.struck = append(r.set.struck, p)
	var open []f2.Vec
	for i, class := range r.open {
		if alive[i] {
			open = append(open, class)
		}
	}
	r.open = open
}

// delta returns a small representative of a class.
func (r *run) delta(class f2.Vec) nf.Poly {
	key := class.Key()
	if r.deltas[key] == nil {
		r.deltas[key] = r.smallPoly(r.reduced(class))
	}
	return r.deltas[key]
}

// report writes the classes into the set.
func (r *run) report() {
	var classes []Class
	for _, vector := range r.explained {
		points := r.known[vector.Key()]
		slices.SortFunc(points, model.Compare)
		classes = append(classes, Class{plainDelta(r.k.K, r.g, points, vector.IsZero()), points, vector})
	}
	for _, vector := range r.open {
		class := Class{vector: vector}
		if !r.options.SizeOnly {
			class.Delta = r.delta(vector)
		}
		classes = append(classes, class)
	}
	sortClasses(classes)
	if r.set.Classes = classes; len(classes) > 0 {
		r.set.generators = r.save()
	}
}
