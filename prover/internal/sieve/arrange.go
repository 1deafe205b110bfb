package sieve

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/twocover/twocover/certificate"
)

// This file orders the steps of a long search. A plan finishes with one l before it
// starts the next, and nearly all its work is at a few depths. Other characters, and
// steps of several l in turn, reach the same lattice past far fewer cosets.

// longSearch is the work past which a search is worth planning with care.
const longSearch = 1e8

// A demand asks that a form vanish on the lattice. Its n is a power of l. Demands
// lead to the same lattice in whatever order they are met.
type demand struct {
	form
	l    uint64
	root int // the place of l among the primes of the modulus
}

// next returns a step towards the demand, or false if it is met.
func (d *demand) next(basis []vector, modulus uint64) (step, bool) {
	character := leadingCharacter(d.form, d.n, d.l, basis)
	if character == nil {
		return step{}, false
	}
	return descend(basis, certificate.SieveStep{Index: d.l, Character: character}, modulus), true
}

// A lattice has a power of one l as its index.
type lattice struct {
	basis []vector
	depth uint64
	sizes []uint64 // of the group that each prime sees
	edges map[*demand]*edge
}

// An edge is a step, with the primes that see l times as much after it.
type edge struct {
	to    *lattice
	gains []gain
}

// An arranger estimates the work of a search from its list of demands.
type arranger struct {
	z       *prover
	primes  []*reduction
	modulus uint64
	demands []*demand // all that the primes have
	roots   []*lattice
	known   map[string]*lattice // by l, depth and sizes, which seldom leave a choice
	loads   []float64           // as in a stage, before any step
}

func (z *prover) newArranger(primes []*reduction, modulus uint64) *arranger {
	a := &arranger{z: z, primes: primes, modulus: modulus, known: map[string]*lattice{}, loads: make([]float64, len(primes))}
	z.each(len(primes), func(i int) {
		r := primes[i]
		v := z.view(r, modulus)
		a.loads[i] = 2 * float64(r.count) * float64(len(v.open)+1) / float64(len(r.points)*v.lifts+1)
	})
	for root, l := range primesOf(modulus) {
		a.roots = append(a.roots, &lattice{basis: identity(len(z.labels)), sizes: slices.Repeat([]uint64{1}, len(primes)), edges: map[*demand]*edge{}})
		for _, r := range primes {
			if s := r.part(l); s != nil {
				for _, f := range s.forms {
					for n := l; gcd(f.n, modulus)%n == 0; n *= l {
						a.demands = append(a.demands, &demand{form{n, f.values}, l, root})
					}
				}
			}
		}
	}
	return a
}

// follow returns the step from a lattice towards a demand, or nil if that is met.
func (a *arranger) follow(from *lattice, d *demand) *edge {
	e, found := from.edges[d]
	if found {
		return e
	}
	a.z.work += 500
	if s, ok := d.next(from.basis, a.modulus); ok {
		e = &edge{to: &lattice{s.basis, from.depth + 1, slices.Clone(from.sizes), map[*demand]*edge{}}}
		key := binary.AppendUvarint(binary.AppendUvarint(nil, d.l), from.depth)
		for i, r := range a.primes {
			if part := r.part(d.l); part != nil {
				factors := 0
				if from.sizes[i] < part.size() {
					e.to.sizes[i], factors = seenBy(part, s.basis, gcd(part.power, a.modulus))
					a.z.work += 200 * int64(len(part.forms)*len(part.forms))
				}
				for _, f := range part.forms {
					key = binary.AppendUvarint(key, imageIndex(f, s.basis))
				}
				// The lifts of a point fill the first dimension that a lifted part sees.
				if e.to.sizes[i] > from.sizes[i] && (!part.lifted || from.sizes[i] > 1) {
					e.gains = append(e.gains, gain{i, float64(d.l), factors})
				}
			}
		}
		if old := a.known[string(key)]; old != nil {
			e.to = old
		}
		a.known[string(key)] = e.to
	}
	from.edges[d] = e
	return e
}

// seenBy returns the order of a part modulo a lattice and modulo q, and its number of
// cyclic factors.
func seenBy(part *sylow, basis []vector, q uint64) (size uint64, factors int) {
	if len(part.forms) == 1 {
		return gcd(imageIndex(part.forms[0], basis), q), 1
	}
	forms := cyclicFactors(slices.Concat(part.relations, basis), len(basis), q)
	return sizeOf(forms), len(forms)
}

// imageIndex returns the index of the values of a form on a lattice.
func imageIndex(f form, basis []vector) uint64 {
	index := f.n
	for _, b := range basis {
		index = gcd(f.of(b), index)
	}
	return index
}

// A test is what a filter is expected to do: the share of the digits that it keeps, and
// its number of forms.
type test struct{ keeps, forms float64 }

// workAtCoset estimates what visit counts, for k generators and a step of index l.
func workAtCoset(tests []test, k, l float64) float64 {
	slices.SortFunc(tests, func(a, b test) int { return cmp.Compare(a.keeps, b.keeps) })
	work, digits := 8+k+l/2, l
	for _, t := range tests { // they stop when no digit is left
		work += min(1, digits)*(4+t.forms*(3+k)) + t.forms*digits
		digits *= t.keeps
	}
	return work
}

// estimate returns the demands that make a step, the work of the search, and the
// cosets that it should leave. It gives up once the work is past the limit.
func (a *arranger) estimate(order []*demand, limit float64) (used []*demand, cost, left float64) {
	at, loads, told := slices.Clone(a.roots), slices.Clone(a.loads), make([]float64, len(a.loads))
	for i, load := range loads {
		told[i] = information(load)
	}
	used = make([]*demand, 0, len(order))
	factors, tests := make([]float64, len(loads)), make([]test, 0, len(loads))
	k := float64(len(a.z.labels))
	// Opposite cosets count once, if an odd step parts them before the first even one.
	cosets, unparted, even := 1.0, 1.0, false
	for _, d := range order {
		l, steps := float64(d.l), 0
		for e := a.follow(at[d.root], d); e != nil; e = a.follow(e.to, d) {
			var total float64
			tests = tests[:0]
			for _, g := range e.gains {
				loads[g.prime] /= g.factor
				factors[g.prime] = max(factors[g.prime], float64(g.factors))
				if now := information(loads[g.prime]); now > told[g.prime] {
					tests = append(tests, test{math.Exp(told[g.prime] - now), factors[g.prime]})
					total, told[g.prime] = total+now-told[g.prime], now
				}
			}
			each := workAtCoset(tests, k, l)
			a.z.work += 150 + 50*int64(len(e.gains))
			if cost += cosets * each * (1 + unparted) / 2; cost > limit {
				return nil, cost, cosets
			}
			if d.l > 2 || even { // the first even step only fixes the parity
				cosets *= l
			}
			if even = even || d.l == 2; !even {
				unparted /= l
			}
			cosets *= math.Exp(-total)
			at[d.root], steps = e.to, steps+1
		}
		if steps > 0 {
			used = append(used, d)
		}
	}
	return used, cost, cosets
}

// thin drops each prime whose price is more than it saves in this order, the dearest
// first, while few cosets are expected to survive. It returns the others.
func (a *arranger) thin(order []*demand) (primes []*reduction) {
	_, cost, _ := a.estimate(order, math.Inf(1))
	for i, r := range slices.Backward(a.primes) {
		load := a.loads[i]
		a.loads[i] = math.Inf(1)
		if used, c, left := a.estimate(order, cost+r.price()); used != nil && left < 0.1 {
			cost = c
		} else {
			a.loads[i], primes = load, append(primes, r)
		}
	}
	slices.Reverse(primes)
	return primes
}

// arrange returns other steps to the lattice that the given ones reach, found by
// simulated annealing with about so much work. It drops from the plan the primes that
// they can do without. Its choices are seeded, so a proof can be repeated.
func (z *prover) arrange(p *plan, steps []step, modulus uint64, work float64) []step {
	a := z.newArranger(p.primes, modulus)
	var order []*demand
	basis := identity(len(z.labels))
	for _, s := range steps {
		if i := slices.IndexFunc(a.demands, func(d *demand) bool {
			return d.l == s.Index && leadingCharacter(d.form, d.n, d.l, s.basis) == nil && leadingCharacter(d.form, d.n, d.l, basis) != nil
		}); i >= 0 {
			order = append(order, a.demands[i])
		}
		basis = s.basis
	}
	order, cost, _ := a.estimate(order, math.Inf(1))
	if len(order) == 0 {
		return steps
	}
	best, least := order, cost
	random := rand.New(rand.NewPCG(1, 2))
	for start := z.work; float64(z.work-start) < min(work, 4*least); z.work += 2000 {
		z.s.Check()
		trial := slices.Clone(order)
		moved := []*demand{a.demands[random.IntN(len(a.demands))]}
		if random.IntN(3) > 0 {
			i := random.IntN(len(trial))
			j := min(len(trial), i+1+random.IntN(2)*random.IntN(2*z.Rank+1))
			moved, trial = order[i:j], slices.Delete(trial, i, j)
		}
		trial = slices.Insert(trial, random.IntN(len(trial)+1), moved...)
		heat := 0.04 * (1 - float64(z.work-start)/min(work, 4*least))
		if used, c, _ := a.estimate(trial, cost*math.Exp(max(0, heat)*random.ExpFloat64())); used != nil {
			if order, cost = used, c; c < least {
				best, least = used, c
			}
		}
	}
	p.primes = a.thin(best)
	// Two lattices may have been taken for one, so all demands are gone through.
	steps, basis = nil, identity(len(z.labels))
	for _, d := range slices.Concat(best, a.demands) {
		for s, ok := d.next(basis, modulus); ok; s, ok = d.next(basis, modulus) {
			steps, basis = append(steps, s), s.basis
		}
	}
	return steps
}
