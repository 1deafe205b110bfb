package sieve

import (
	"cmp"
	"math"
	"slices"
)

// This file chooses the modulus N, the order of its factors, and the primes. Like
// Bruin and Stoll, it expects the points modulo each prime to lie at random, and
// so needs no logarithms.

// A move multiplies N by l, when l divides it a given number of times already.
type move struct {
	l      uint64
	growth int     // the number of cosets grows by at most l to this power
	toll   float64 // the verifier's work to prove saturation
	gains  []gain
	next   *move // the next one with this l
}

// A gain says that a prime sees a larger group after a move.
type gain struct {
	prime   int
	factor  float64
	factors int // the cyclic factors that grow
}

// A stage is a value of N, with the moves that lead to it.
type stage struct {
	parent *stage
	move   *move
	N      uint64
	cosets float64   // the logarithm of the number that are expected to survive
	cost   float64   // of the search up to here
	loads  []float64 // for each prime, its points for each element of the group it sees
	moves  []*move   // the next for each l
}

// A plan is a chain of values of N, and the primes to use.
type plan struct {
	chain         []*move
	primes        []*reduction
	long          bool    // whether it is a long shot, which is not expected to reach the goal
	search, setup float64 // the verifier's work, in the cosets and at the primes
}

// information is minus the logarithm of the share of a group that points hit.
func information(load float64) float64 {
	switch {
	case load > 7:
		return 0
	case load < 0.2:
		return load/2 - math.Log(load)
	}
	return -math.Log(1 - math.Exp(-load))
}

// price is the verifier's work at a prime.
func (r *reduction) price() float64 {
	if r.places != nil {
		return selmerPrice
	}
	if r.foreign != nil {
		return 3e4 + float64(len(r.points))*3*float64(r.foreign.Cost)*math.Log2(float64(r.order))
	}
	sum := 40.0
	if r.genus != 2 {
		sum = 200 * float64(r.genus)
	}
	return 3e4 + float64(len(r.points))*(1500+3*sum*math.Log2(r.size()))
}

// moves returns the first move for each l that may divide N.
func (z *prover) moves() (first []*move) {
	sharing := map[uint64][]int{}
	var ls []uint64
	for i, r := range z.primes {
		for _, s := range r.sylows {
			if sharing[s.l] = append(sharing[s.l], i); len(sharing[s.l]) == z.Rank+1 && (z.Rank == 0 || s.l < 200) || s.l == 2 && i == 0 {
				ls = append(ls, s.l)
			}
		}
	}
	slices.Sort(ls)
	countable := z.countable()
	for _, l := range slices.Compact(ls) {
		head := &move{l: l, growth: len(z.labels)}
		if l > 2 {
			s := z.saturation(l, countable)
			if !s.proved() {
				continue
			}
			head.growth = s.needed
			for _, r := range s.counted {
				head.toll += r.size() * 5
			}
		}
		for _, i := range sharing[l] {
			z.addGains(head, i)
		}
		first = append(first, head)
	}
	return first
}

// addGains adds what prime i gains from each power of l.
func (z *prover) addGains(m *move, i int) {
	r := z.primes[i]
	s := r.part(m.l)
	if s.lifted {
		m.gains = append(m.gains, gain{prime: i, factor: r.size() / float64(r.p), factors: min(z.Rank, r.genus)})
		m.toll += r.liftedPrice()
		return
	}
	factors, index := []uint64{s.power}, 1.0
	if s.power > s.l {
		r.describe(s, z.labels)
		factors, index = nil, float64(s.power/s.size())
		for _, f := range s.forms {
			factors = append(factors, f.n)
		}
		if !r.exact {
			index = 1
		}
	}
	for power := m.l; ; power, m = power*m.l, m.next {
		g := gain{prime: i, factor: index}
		for _, n := range factors {
			if n >= power {
				g.factor, g.factors = g.factor*float64(m.l), g.factors+1
			}
		}
		m.gains, index = append(m.gains, g), 1
		if len(factors) == 0 || factors[0] <= power {
			return
		}
		if m.next == nil {
			m.next = &move{l: m.l, growth: z.Rank}
		}
	}
}

// after estimates the stage that a move leads to, without its loads. The number
// of cosets peaks once the move's independent characters are in, each of which
// serves one prime.
func (s *stage) after(m *move) *stage {
	logL := math.Log(float64(m.l))
	var total float64
	var best [4]float64
	characters := 0
	for _, g := range m.gains {
		load := s.loads[g.prime]
		if math.IsInf(load, 1) {
			continue
		}
		more := information(load/g.factor) - information(load)
		total, characters = total+more, characters+g.factors
		for i := range best {
			best[i], more = max(best[i], more), min(best[i], more)
		}
	}
	characters = min(characters, m.growth)
	peak := s.cosets
	for _, more := range best[:min(characters, len(best))] {
		peak += max(0, logL-more)
	}
	peak += float64(max(0, characters-len(best))) * logL
	next := &stage{parent: s, move: m, N: s.N * m.l, cosets: s.cosets + float64(characters)*logL - total}
	next.cost = s.cost + m.toll + math.Exp(peak)*(60+3*float64(m.l))
	return next
}

// settle computes the loads and the next moves.
func (s *stage) settle() {
	s.loads, s.moves = slices.Clone(s.parent.loads), nil
	for _, g := range s.move.gains {
		s.loads[g.prime] /= g.factor
	}
	for _, m := range s.parent.moves {
		if m == s.move {
			m = m.next
		}
		if m != nil {
			s.moves = append(s.moves, m)
		}
	}
}

// start returns the stage N = 1 for the primes that are kept. Only the odd half of
// each group counts.
func (z *prover) start(keep func(i int) bool) *stage {
	s := &stage{N: 1, cosets: -math.Ln2, loads: make([]float64, len(z.primes))}
	for i, r := range z.primes {
		if s.loads[i] = 2 * float64(max(1, r.count-len(z.Points)/2)); !keep(i) {
			s.loads[i] = math.Inf(1)
		}
		s.cosets -= information(s.loads[i])
	}
	return s
}

// plan searches the values of N in increasing order, and keeps a few of each
// length. It returns the cheapest plan that is expected to leave e^goal cosets,
// or else a long shot with few cosets to spare, or nil.
func (z *prover) plan(goal float64) *plan {
	moves := z.moves()
	if len(moves) == 0 {
		return nil
	}
	root := z.start(func(int) bool { return true })
	root.moves = moves
	bins := make([][]*stage, 64)
	bins[1] = []*stage{root.after(moves[0])}
	var best, longShot *stage
	least, width := math.Inf(1), max(2, z.Rank)+int(z.bound/400)
	for n := range bins {
		score := func(s *stage) float64 { return s.cosets + math.Log(s.cost+1e5)/2 }
		slices.SortStableFunc(bins[n], func(a, b *stage) int { return cmp.Compare(score(a), score(b)) })
		var seen []uint64
		for _, s := range bins[n] {
			if len(seen) == width || slices.Contains(seen, s.N) || s.cost > min(least, maxSearch) {
				continue
			}
			seen = append(seen, s.N)
			s.settle()
			if s.cosets < s.aim(goal) {
				if cost := s.cost + z.roughSetup(s, s.aim(goal)); cost < least {
					best, least = s, cost
				}
			}
			if s.cosets < goal+3 && s.cost < 1e5 {
				longShot = s
			}
			for _, m := range s.moves {
				if s.N < maxModulus/m.l {
					next := s.after(m)
					bin := max(n+1, int(math.Log2(float64(next.N))))
					bins[bin] = append(bins[bin], next)
					z.work += 200 + 40*int64(len(m.gains))
				}
			}
		}
		z.s.Check()
	}
	if best != nil {
		return z.thin(best, best.aim(goal))
	}
	if longShot == nil {
		return nil
	}
	p := z.thin(longShot, longShot.cosets+0.5)
	p.long = true
	return p
}

// aim lowers the goal for a long search, which had better not be repeated.
func (s *stage) aim(goal float64) float64 { return goal - math.Log(max(1, s.cost/2e7)) }

// byWorth lists the primes that tell anything at a stage, the dearest for what
// it tells first.
func (z *prover) byWorth(s *stage) (order []int) {
	worth := make([]float64, len(s.loads))
	for i, load := range s.loads {
		if worth[i] = information(load) / z.prices[i]; worth[i] > 0 {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(worth[i], worth[j]) })
	return order
}

// roughSetup is the price of the primes that a stage needs to reach the goal.
func (z *prover) roughSetup(s *stage, goal float64) (price float64) {
	cosets := s.cosets
	for _, i := range z.byWorth(s) {
		if more := information(s.loads[i]); cosets+more < goal {
			cosets += more
		} else {
			price += z.prices[i]
		}
	}
	return price
}

// thin drops each prime whose price is more than it saves in the search.
func (z *prover) thin(last *stage, goal float64) *plan {
	p := &plan{}
	for s := last; s.move != nil; s = s.parent {
		p.chain = append(p.chain, s.move)
	}
	slices.Reverse(p.chain)
	kept, order := make([]bool, len(z.primes)), z.byWorth(last)
	for _, i := range order {
		kept[i] = true
	}
	replay := func() *stage {
		s := z.start(func(i int) bool { return kept[i] })
		for _, m := range p.chain {
			s = s.after(m)
			s.settle()
			z.work += 300 + 40*int64(len(m.gains))
		}
		return s
	}
	now := replay()
	for _, i := range order {
		kept[i] = false
		if s := replay(); s.cosets < goal && s.cost < now.cost+z.prices[i] {
			now = s
		} else {
			kept[i] = true
		}
	}
	p.search = now.cost
	for i, r := range z.primes {
		if kept[i] {
			p.primes, p.setup = append(p.primes, r), p.setup+z.prices[i]
		}
	}
	return p
}
