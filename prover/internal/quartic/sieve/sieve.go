// Package sieve finds the short vectors (x, z) of a lattice in k² at which a binary quartic
// over the number field k is a square modulo many primes of degree 1.
package sieve

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

const (
	boxSides = 8 // a box has 2⁸ vectors
	// Up to maxFilters primes below tableBound have tables.
	maxFilters = 16
	tableBound = 200
	// growth is the ratio of the volumes of two shells in turn.
	growth = 3
	// The costs in ticks, which depend on the input alone and are about a nanosecond each.
	ticksPerMask, ticksPerNode, ticksPerBox, ticksPerSurvivor = 60, 40, 60, 300
)

// A side of a box is a multiple of a basis vector.
type side struct{ index, length int }

// A Search goes through the vectors of a lattice, one of each ±v, by increasing length. It
// tiles the lattice with boxes, whose corners are a sublattice, and tests a box at once.
type Search struct {
	// Ticks is the work so far.
	Ticks int64

	gram    [][]float64
	sides   []side
	widths  []int // of a box, along each basis vector
	filters []filter
	others  []Residue // the primes with no table
	// The corner c has the squared length Σ norms[i]·(c[i] + Σ_{j>i} mu[j][i]·c[j])².
	norms []float64
	mu    [][]float64
	// A box reaches from its corner less origin. sums[i] has the residues of x and z of that
	// vector, for the coordinates from i on, and steps[i] those of one more along i.
	origin      []int
	steps, sums [][2 * maxFilters]uint32
	corner      []int
	// The shell in hand has the squared lengths above inner, up to outer.
	inner, outer float64
	passed       [][]int
	check        func()
	nodes        int
	vector       []int // space for a survivor
}

// New takes the Gram matrix of a reduced basis, and the problem modulo primes below 2¹⁵ in
// increasing order. Each prime about halves the vectors that pass.
func New(gram [][]float64, residues []Residue) *Search {
	n := len(gram)
	s := &Search{gram: gram, widths: slices.Repeat([]int{1}, n), corner: make([]int, n), origin: make([]int, n), inner: -1}
	for range boxSides {
		shortest := 0
		size := func(i int) float64 { return gram[i][i] * float64(s.widths[i]*s.widths[i]) }
		for i := range n {
			if size(i) < size(shortest) {
				shortest = i
			}
		}
		s.sides = append(s.sides, side{shortest, s.widths[shortest]})
		s.origin[shortest] = s.widths[shortest]
		s.widths[shortest] *= 2
	}
	s.orthogonalize(gram)
	s.steps, s.sums = make([][2 * maxFilters]uint32, n), make([][2 * maxFilters]uint32, n+1)
	for _, r := range residues {
		if len(s.filters) == maxFilters || r.P > tableBound {
			s.others = append(s.others, r)
		} else if f, useful := newFilter(r, s.sides); useful {
			s.addFilter(f, r)
		}
	}
	return s
}

// offset is about 2³¹, and keeps the sums of residues positive.
const offset = 1 << 31

func (s *Search) addFilter(f filter, r Residue) {
	for half := range 2 {
		at, start := 2*len(s.filters)+half, offset/r.P*r.P
		for i, v := range r.Basis {
			s.steps[i][at] = uint32(uint64(s.widths[i]) * v[half] % r.P)
			start -= uint64(s.origin[i]) * v[half]
		}
		s.sums[len(r.Basis)][at] = uint32(start)
	}
	s.filters, s.Ticks = append(s.filters, f), s.Ticks+ticksPerMask*int64(len(f.masks))
}

// orthogonalize sets norms and mu, and a first shell of some hundreds of boxes.
func (s *Search) orthogonalize(gram [][]float64) {
	n, logVolume := len(gram), 0.0
	for i := range n {
		row := make([]float64, i+1)
		s.mu = append(s.mu, row)
		for j := range row {
			dot := gram[i][j] * float64(s.widths[i]*s.widths[j])
			for l := range j {
				dot -= row[l] * s.mu[j][l] * s.norms[l]
			}
			if j < i {
				row[j] = dot / s.norms[j]
			} else {
				s.norms, logVolume = append(s.norms, dot), logVolume+math.Log(dot)/2
			}
		}
	}
	logGamma, _ := math.Lgamma(float64(n)/2 + 1)
	// A ball that is thinner than the lattice in some direction holds more than its volume.
	s.outer = min(math.Exp(2*(logVolume+logGamma+math.Log(500))/float64(n))/math.Pi, 16*slices.Min(s.norms))
}

// Next goes through the next shell, and returns the vectors that pass at all the primes,
// shortest first. It calls check every millisecond or so.
func (s *Search) Next(check func()) [][]int {
	s.check, s.passed = check, nil
	s.walk(len(s.corner)-1, 0)
	s.inner, s.outer = s.outer, s.outer*math.Pow(growth, 2/float64(len(s.corner)))
	slices.SortStableFunc(s.passed, func(u, v []int) int { return cmp.Compare(s.length(u), s.length(v)) })
	return s.passed
}

func (s *Search) length(v []int) (squared float64) {
	for i, row := range s.gram {
		for j, entry := range row {
			squared += entry * float64(v[i]*v[j])
		}
	}
	return squared
}

// walk sets the coordinates of the corner from i down, given the squared length of the rest.
func (s *Search) walk(i int, length float64) {
	if s.nodes++; s.nodes%(1<<12) == 0 {
		s.check()
	}
	centre, reach := 0.0, math.Sqrt(max(s.outer-length, 0)/s.norms[i])
	for j := i + 1; j < len(s.corner); j++ {
		centre -= s.mu[j][i] * float64(s.corner[j])
	}
	first := int(math.Ceil(centre - reach))
	if i == len(s.corner)-1 {
		first = 0
	}
	for c := first; float64(c) <= centre+reach; c++ {
		s.corner[i] = c
		here := length + s.norms[i]*(float64(c)-centre)*(float64(c)-centre)
		if i == 0 {
			if here > s.inner {
				s.box(uint32(c))
			}
			continue
		}
		s.Ticks += ticksPerNode
		sum, above, step := &s.sums[i], &s.sums[i+1], &s.steps[i]
		for f := range sum {
			sum[f] = above[f] + uint32(c)*step[f]
		}
		s.walk(i-1, here)
	}
}

// box tests the box at the corner, whose first coordinate is c.
func (s *Search) box(c uint32) {
	s.Ticks += ticksPerBox
	const all = math.MaxUint64
	m, sum, step := mask{all, all, all, all}, &s.sums[1], &s.steps[0]
	for i := range s.filters {
		f := &s.filters[i]
		x, _ := bits.Mul64(f.inverse*uint64(sum[2*i]+c*step[2*i]), f.p)
		z, _ := bits.Mul64(f.inverse*uint64(sum[2*i+1]+c*step[2*i+1]), f.p)
		passed := &f.masks[x*f.p+z]
		m[0], m[1], m[2], m[3] = m[0]&passed[0], m[1]&passed[1], m[2]&passed[2], m[3]&passed[3]
		if i%4 == 3 && m[0]|m[1]|m[2]|m[3] == 0 {
			return
		}
	}
	for w, word := range m {
		for ; word != 0; word &= word - 1 {
			s.survivor(64*w + bits.TrailingZeros64(word))
		}
	}
}

// survivor tests one vector of the box at the other primes.
func (s *Search) survivor(subset int) {
	s.Ticks += ticksPerSurvivor
	vector := s.vector[:0]
	for i, c := range s.corner {
		vector = append(vector, c*s.widths[i]-s.origin[i])
	}
	for j, side := range s.sides {
		vector[side.index] += subset >> j & 1 * side.length
	}
	s.vector = vector
	fails := func(r Residue) bool { return !r.passes(vector) }
	if slices.ContainsFunc(vector, func(c int) bool { return c != 0 }) && !slices.ContainsFunc(s.others, fails) {
		s.passed = append(s.passed, slices.Clone(vector))
	}
}
