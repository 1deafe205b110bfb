package sieve

import (
	"cmp"
	"slices"
)

// A view is what one prime says: the points that a rational point which is not
// known can reduce to.
type view struct {
	*reduction
	parts    []*sylow
	lifts    int      // of each point: p if a part is lifted, and otherwise 1
	open     []int    // indices of lifts
	chabauty bool     // whether the test closed any
	seen     [][]form // for each part, onto its quotient by the last lattice
	dropped  bool
}

// A filter has the cosets of one lattice that a view allows.
type filter struct {
	view    *view
	forms   []form
	offsets []vector // the values of each form at the multiples of the step's w
	allowed []uint64
	share   float64 // of the group that is allowed
	keeps   float64 // of what the view's last filter allowed
}

// A search goes through the cosets, depth first.
type search struct {
	z       *prover
	views   []*view
	steps   []step // after a first one of index 1
	modulus uint64
	filters [][]filter

	cosets, digits []vector // room at each depth
	work, limit    int64
	depth          int // the greatest that was reached
	wanted         int
	survivors      []vector
}

// view uses the parts of the group at the primes that divide the modulus.
func (z *prover) view(r *reduction, modulus uint64) *view {
	v := &view{reduction: r, lifts: 1}
	for _, s := range r.sylows {
		if modulus%s.l == 0 {
			r.describe(s, z.labels)
			if v.parts = append(v.parts, s); s.lifted {
				v.lifts = int(r.p)
			}
		}
	}
	r.locate(v.parts, z.labels, z.odd)
	closed := z.closed(r)
	for i := range len(r.points) * v.lifts {
		if slices.ContainsFunc(v.parts, func(s *sylow) bool { return v.log(s, i) == nil }) {
			continue
		}
		if slices.Contains(closed, uint64(r.points[i/v.lifts].z)) {
			v.chabauty = true
		} else {
			v.open = append(v.open, i)
		}
	}
	return v
}

// log returns the vector of lift i in one part, or nil.
func (v *view) log(s *sylow, i int) vector {
	if v.lifts > 1 && !s.lifted {
		i /= v.lifts
	}
	return s.logs[i]
}

func (z *prover) newSearch(primes []*reduction, steps []step, modulus uint64) *search {
	k := len(z.labels)
	first := step{w: make(vector, k), basis: identity(k)}
	first.Index = 1
	c := &search{z: z, steps: append([]step{first}, steps...), modulus: modulus, views: make([]*view, len(primes))}
	z.each(len(primes), func(i int) { c.views[i] = z.view(primes[i], modulus) })
	c.cosets = []vector{make(vector, k)}
	c.filters = make([][]filter, len(c.steps))
	for _, v := range c.views {
		v.seen = make([][]form, len(v.parts))
		share := 1.0
		for depth, s := range c.steps {
			if i := slices.IndexFunc(v.parts, func(part *sylow) bool { return part.l == s.Index }); i >= 0 {
				part := v.parts[i]
				forms := cyclicFactors(slices.Concat(part.relations, s.basis), k, gcd(part.power, modulus))
				if sizeOf(forms) == sizeOf(v.seen[i]) {
					continue
				}
				v.seen[i] = forms
			} else if depth > 0 {
				continue
			}
			if f := c.newFilter(v, s); f.share < share {
				f.keeps, share = f.share/share, f.share
				c.filters[depth] = append(c.filters[depth], f)
			}
		}
	}
	for depth, s := range c.steps {
		slices.SortStableFunc(c.filters[depth], func(a, b filter) int { return cmp.Compare(a.keeps, b.keeps) })
		c.cosets, c.digits = append(c.cosets, make(vector, k)), append(c.digits, make(vector, s.Index))
	}
	return c
}

// newFilter joins the cyclic factors that the view sees at each l.
func (c *search) newFilter(v *view, s step) filter {
	f, w := filter{view: v}, s.w
	var logs []vector // the values of each form at the open points
	for i, forms := range v.seen {
		for j, g := range forms {
			if j == len(f.forms) {
				f.forms, logs = append(f.forms, form{1, make(vector, len(w))}), append(logs, make(vector, len(v.open)))
			}
			// Z/n × Z/g.n is Z/(n·g.n), by (a, b) ↦ g.n·a + n·b.
			joined, part := &f.forms[j], v.parts[i]
			n := joined.n
			joined.n *= g.n
			for t, a := range joined.values {
				joined.values[t] = (g.n*a + n*g.values[t]) % joined.n
			}
			var shift uint64
			if c.z.odd >= 0 {
				shift = g.values[c.z.odd]
			}
			for t, P := range v.open {
				logs[j][t] = (g.n*logs[j][t] + n*(g.of(v.log(part, P))+shift)) % joined.n
			}
			c.z.work += 500 + 12*int64(len(v.open))
		}
	}
	size, ones := sizeOf(f.forms), 0
	f.allowed = make([]uint64, size/64+1)
	for t := range v.open {
		var both [2]uint64
		for j, g := range f.forms {
			both = [2]uint64{both[0]*g.n + logs[j][t], both[1]*g.n + (g.n-logs[j][t])%g.n}
		}
		for _, bit := range both {
			ones += int(^f.allowed[bit/64] >> (bit % 64) & 1)
			f.allowed[bit/64] |= 1 << (bit % 64)
		}
	}
	for _, g := range f.forms {
		offsets, slope := make(vector, s.Index), g.of(w)
		for a := range offsets {
			offsets[a] = uint64(a) * slope % g.n
		}
		f.offsets = append(f.offsets, offsets)
	}
	f.share = float64(ones) / float64(size)
	return f
}

// run reports whether no coset survives. It stops at so many survivors, or once
// the work passes the limit.
func (c *search) run(wanted int, limit int64) bool {
	c.work, c.limit, c.depth, c.wanted, c.survivors = 0, limit, 0, wanted, nil
	finished := c.visit(0, true)
	c.z.work += c.work
	return finished && len(c.survivors) == 0
}

// visit counts work as the verifier does. In the lattice itself, half the digits
// are enough, as opposite cosets fare alike.
func (c *search) visit(depth int, zero bool) bool {
	s, x, digits := &c.steps[depth], c.cosets[depth], c.digits[depth]
	c.depth = max(c.depth, depth)
	before := c.work
	c.work += int64(8 + len(x) + len(digits)/2)
	if zero {
		digits = digits[:s.Index/2+1]
	}
	for a := range digits {
		digits[a] = uint64(a)
	}
	filters := c.filters[depth]
	for i := 0; i < len(filters) && len(digits) > 0; i++ {
		if f := &filters[i]; !f.view.dropped {
			c.work += int64(4 + len(f.forms)*(3+len(x)+len(digits)))
			digits = f.keep(x, digits)
		}
	}
	if c.work>>22 != before>>22 {
		c.z.s.Check()
	}
	next := c.cosets[depth+1]
	for _, a := range digits {
		for i, w := range s.w {
			next[i] = x[i] + a*w // reduced only once it is large
			if next[i] >= 1<<56 {
				next[i] %= c.modulus
			}
		}
		last := depth == len(c.steps)-1
		if last {
			c.survivors = append(c.survivors, slices.Clone(next))
		}
		if len(c.survivors) == c.wanted || c.work > c.limit || !last && !c.visit(depth+1, zero && a == 0) {
			return false
		}
	}
	return true
}

// keep returns the digits a for which x + a·w is allowed.
func (f *filter) keep(x, digits vector) vector {
	if len(f.forms) == 0 { // nothing is allowed
		return nil
	}
	g, offsets, n := &f.forms[0], f.offsets[0], 0
	value := g.of(x)
	if len(f.forms) == 1 {
		for _, a := range digits {
			digits[n] = a
			n += f.bit(min(value+offsets[a], value+offsets[a]-g.n))
		}
		return digits[:n]
	}
	var room [8]uint64
	values := append(room[:0], value)
	for _, g := range f.forms[1:] {
		values = append(values, g.of(x))
	}
	for _, a := range digits {
		var index uint64
		for j, value := range values {
			value += f.offsets[j][a]
			index = index*f.forms[j].n + min(value, value-f.forms[j].n)
		}
		digits[n] = a
		n += f.bit(index)
	}
	return digits[:n]
}

func (f *filter) bit(i uint64) int { return int(f.allowed[i/64] >> (i % 64) & 1) }

// prune drops each prime that the search can do without at less than its price,
// the dearest first, where trying is cheap enough. It returns the primes that are
// left, and the steps that they need.
func (c *search) prune() (primes []*reduction, steps []step) {
	work, depth := c.work, c.depth
	for _, v := range slices.Backward(c.views) {
		if price := int64(v.price()); work < 2*price {
			if v.dropped = true; c.run(1, work+price) {
				work, depth = c.work, c.depth
			} else {
				v.dropped = false
			}
		}
	}
	for _, v := range c.views {
		if !v.dropped {
			primes = append(primes, v.reduction)
		}
	}
	return primes, c.steps[1 : depth+1]
}

// alone returns a search with no steps, if at some small prime the generators miss
// every point. That is common, and no estimate foresees it.
func (z *prover) alone() *search {
	saturated, countable := map[uint64]bool{2: true}, z.countable()
	for _, r := range z.primes {
		if r.p > 100 {
			break
		}
		modulus := uint64(1)
		for _, s := range r.sylows {
			if s.l > 30 && z.Rank > 0 {
				break
			}
			if s.lifted {
				continue
			}
			if r.describe(s, z.labels); s.size() == s.power && s.l > 2 {
				continue
			}
			if _, known := saturated[s.l]; !known {
				saturated[s.l] = z.saturation(s.l, countable).proved()
			}
			if saturated[s.l] {
				modulus *= s.l
			}
		}
		if (modulus > 2 || r.part(2).size() < r.part(2).power || r.count <= 2*len(z.Points)) && len(z.view(r, modulus).open) == 0 {
			return z.newSearch([]*reduction{r}, nil, modulus)
		}
	}
	return nil
}
