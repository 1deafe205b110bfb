package scan

import (
	"math/bits"
	"slices"
)

// A sieve is one worker's part of a shell. It takes a plane at a time: c₁ numbers
// the lines of the plane, and c₀ the bits of a line.
type sieve struct {
	*Shell
	planes *cursor
	lines  []line
	words  []uint64

	expanded    [][]plane // for each group
	known       int       // how many groups are expanded on this plane
	u, residues []uint64

	passed [][]int64
	ticks  int64
}

// A line holds the c₀ from low to high, but for those from skipLow to skipHigh.
type line struct{ low, high, skipLow, skipHigh int64 }

func (s *Shell) newSieve() *sieve {
	n := len(s.lattice.Rows)
	v := &sieve{Shell: s, planes: s.newCursor(s.outer, 2, s.jobs.bottom), u: make([]uint64, n, n+8), residues: make([]uint64, n, n+8)}
	for range s.groups {
		v.expanded = append(v.expanded, make([]plane, n))
	}
	return v
}

// run returns the vectors that pass, of those with the given last coordinates.
func (v *sieve) run(c []int64, used float64) [][]int64 {
	v.passed = nil
	for v.planes.restart(c, used); v.planes.next(); {
		v.plane()
	}
	return v.passed
}

func (v *sieve) plane() {
	c, used := v.planes.c, v.planes.used[2]
	centre0, centre1, per := v.centre(0, c, 2), v.centre(1, c, 2), 1/v.star[0]
	first, last := interval(centre1, (v.outer-used)/v.star[1])
	if used == 0 {
		first = 0
	}
	left, right := int64(maxCoordinate), int64(-maxCoordinate)
	v.lines, v.known = v.lines[:0], 0
	for y := first; y <= last; y++ {
		offset := float64(y) - centre1
		taken, centre := used+float64(offset*offset*v.star[1]), centre0-float64(v.mu[0][1]*float64(y))
		var l line
		l.low, l.high = interval(centre, (v.outer-taken)*per)
		l.skipLow, l.skipHigh = interval(centre, (v.inner-taken)*per)
		v.lines, left, right = append(v.lines, l), min(left, l.low), max(right, l.high)
	}
	v.ticks += planeTicks + lineTicks*int64(len(v.lines))
	for ; left <= right; left += 64 {
		v.words = v.words[:0]
		for _, l := range v.lines {
			v.words = append(v.words, between(l.low-left, l.high-left)&^between(l.skipLow-left, l.skipHigh-left))
		}
		for _, t := range v.tables {
			t.strike(v.words, left, first, c[2:])
		}
		v.ticks += int64(len(v.words) * (2 + wordTicks*len(v.tables)))
		for i, word := range v.words {
			for ; word != 0; word &= word - 1 {
				v.try(left+int64(bits.TrailingZeros64(word)), first+int64(i))
			}
		}
	}
}

// between returns the word whose bits from low to high are set.
func between(low, high int64) uint64 {
	return ^uint64(0) << uint64(max(low, 0)) &^ (^uint64(0) << uint64(max(high+1, 0)))
}

// strike clears the bits that fail. Bit i of word j has c₀ = x + i and c₁ = y + j.
func (t *table) strike(words []uint64, x, y int64, rest []int64) {
	p, repeat := t.P, t.repeat
	residue := func(c int64) uint64 { return t.residue(uint64(c + maxCoordinate*int64(p))) }
	var index uint64
	for _, c := range slices.Backward(rest) {
		index = (index + residue(c)) * p
	}
	down := residue(x)
	up, rows := p-down, t.words[index:][:p]
	for from := rows[residue(y):]; len(words) > 0; from = rows {
		count := min(len(from), len(words))
		for j, row := range from[:count] {
			pattern := uint64(row) * repeat
			words[j] &= pattern>>(down&63) | pattern<<(up&63)
		}
		words = words[count:]
	}
}

// try puts one vector through the filters.
func (v *sieve) try(x, y int64) {
	c := v.planes.c
	c[0], c[1] = x, y
	for i := range v.groups {
		g, expanded := &v.groups[i], v.expanded[i]
		if i == 1 && v.lattice.passesOver(c) {
			return
		}
		if i == v.known {
			g.forms.expand(c, expanded)
			v.known++
			v.ticks += planeTicks
		}
		for k := range expanded {
			v.u[k] = uint64(expanded[k].at(x, y) + g.offset)
		}
		for _, f := range g.filters {
			v.ticks += int64(filterTicks * len(c))
			if f.terms < len(c) && f.residue(v.u[f.terms]) != 0 || f.rejects(v.u, v.residues) {
				return
			}
		}
	}
	if isPrimitive(c) && !v.lattice.passesOver(c) {
		v.passed = append(v.passed, slices.Clone(c))
	}
}
