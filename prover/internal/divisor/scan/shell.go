package scan

import (
	"math"
	"slices"

	"github.com/twocover/twocover/internal/arith/zx"
)

// What the steps cost, in ticks.
const (
	shellTicks     = 40_000
	slabTicks      = 150
	planeTicks     = 40
	wordTicks      = 1  // for each table, and two more
	bitTicks       = 4  // for each that the tables leave
	filterTicks    = 4  // for each coefficient of u
	tableTicks     = 8  // for each word of a table, and as much again for its bad forms
	candidateTicks = 70 // on average, for one that the tables let through
	exactTicks     = 5_000
)

const (
	maxTableWords = 2_500_000 // in one table
	jobSize       = 1 << 19   // the most candidates that a worker takes at once
	waveSize      = 1 << 25   // and that all of them take, between two chances to stop
)

// A Shell goes through the vectors of a lattice that lie between two ellipsoids.
type Shell struct {
	lattice *Lattice
	*metric
	inner, outer float64 // squared lengths
	candidates   float64
	workers      int

	unused  []*filter // by increasing prime; the first may yet become tables
	density float64   // of the candidates that pass the tables
	tables  []*table
	groups  []group

	jobs     *cursor // over the last coordinates
	waveJobs int
	done     bool
}

// A group is some filters, with the map of the lattice modulo all their primes.
type group struct {
	filters []*filter
	forms   wordForms
	offset  int64 // a multiple of the primes that makes any value of the forms positive
}

// NewShell returns the shell that has about the shortest to vectors of l, without the
// shortest from. It counts c and −c once.
func (c *Curve) NewShell(l *Lattice, from, to float64, workers int) *Shell {
	m := newMetric(l.Rows)
	s := &Shell{
		lattice: l, metric: m, inner: -1, outer: m.boundFor(to), candidates: to - from, workers: max(workers, 1),
		unused: c.filtersFor(l.Degree, filtersNeeded(to)), density: 1,
	}
	if from > 0 {
		s.inner = m.boundFor(from)
	}
	n, split := len(l.Rows), 3
	for split < n && m.count(s.outer, split+1) <= jobSize {
		split++
	}
	s.jobs = m.newCursor(s.outer, split, n)
	s.waveJobs = int(min(max(min(waveSize, to/4)/m.count(s.outer, split), 1), 1<<12))
	return s
}

// Done reports whether Next has nothing left to do.
func (s *Shell) Done() bool { return s.done }

// Next does some tens of milliseconds of work at most. It returns the polynomials
// that passed, which have the lattice's parity of degree, and the ticks spent.
func (s *Shell) Next() (passed []zx.Poly, ticks int64) {
	if s.groups == nil {
		if ticks = s.addTable(); ticks > 0 {
			return nil, ticks
		}
		s.group()
		ticks = shellTicks
	}
	type job struct {
		c      []int64
		used   float64
		passed [][]int64
	}
	var jobs []job
	for len(jobs) < s.waveJobs && !s.done {
		if s.done = !s.jobs.next(); !s.done {
			jobs = append(jobs, job{c: slices.Clone(s.jobs.c), used: s.jobs.used[s.jobs.bottom]})
		}
	}
	sieves := make([]*sieve, s.workers)
	parallel(s.workers, len(jobs), func(worker, i int) {
		if sieves[worker] == nil {
			sieves[worker] = s.newSieve()
		}
		jobs[i].passed = sieves[worker].run(jobs[i].c, jobs[i].used)
	})
	for _, v := range sieves {
		if v != nil {
			ticks += v.ticks
		}
	}
	var vectors [][]int64
	for _, j := range jobs {
		vectors = append(vectors, j.passed...)
	}
	for _, c := range vectors {
		if u := s.lattice.at(c); len(u) > 1 && len(u) <= s.lattice.Degree+1 && (len(u)+s.lattice.Degree)%2 == 1 {
			u, _ = zx.Primitive(u)
			passed = append(passed, u)
		}
	}
	slices.SortStableFunc(passed, func(u, v zx.Poly) int { return zx.BitLen(u) - zx.BitLen(v) })
	return passed, ticks + int64(len(vectors))*exactTicks
}

// addTable turns the first filter into a table, if that saves more than it costs.
// It returns the ticks spent.
func (s *Shell) addTable() int64 {
	n, f := len(s.lattice.Rows), s.unused[0]
	if n > 8 || f.P > 31 || power(f.P, n-1) > maxTableWords {
		return 0
	}
	ticks := int64(power(f.P, n-1))*tableTicks + shellTicks
	if f.bad == nil {
		ticks *= 2
	}
	if float64(ticks) > s.candidates*s.density*candidateTicks/2 {
		return 0
	}
	s.unused = s.unused[1:]
	if t := newTable(s.lattice, f, s.workers); t.density < 0.95 {
		s.tables, s.density = append(s.tables, t), s.density*t.density
	}
	return ticks
}

// group gathers the filters, so that the forms' values stay within ±2⁵³.
func (s *Shell) group() {
	reach := s.reach(s.outer)
	limit := int64(1 << 53 / (reach * reach))
	for rest := s.unused; len(rest) > 0; {
		count, modulus := 1, int64(rest[0].P)
		for ; count < len(rest) && modulus*int64(rest[count].P) < limit; count++ {
			modulus *= int64(rest[count].P)
		}
		s.groups = append(s.groups, group{rest[:count], s.lattice.modulo(modulus), modulus * int64(math.Ceil(reach*reach))})
		rest = rest[count:]
	}
}
