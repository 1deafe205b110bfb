package scan

import (
	"math"
	"math/bits"
	"slices"
)

// A sieve is one worker's part of a shell. It takes a slab at a time, in which
// z = c₂ numbers the planes, y = c₁ the words of a plane, and x = c₀ their bits.
type sieve struct {
	*Shell
	slabs  *cursor
	starts []uint64 // of the slab in each table
	words  []uint64
	live   []int32 // the words that are not zero

	expanded    [][]slab // for each group
	known       int      // how many groups are expanded on this slab
	u, residues []uint64

	passed [][]int64
	ticks  int64
}

func (s *Shell) newSieve() *sieve {
	n := len(s.lattice.Rows)
	v := &sieve{
		Shell: s, slabs: s.newCursor(s.outer, 3, s.jobs.bottom), starts: make([]uint64, len(s.tables), 16),
		u: make([]uint64, n, n+8), residues: make([]uint64, n, n+8),
	}
	for range s.groups {
		v.expanded = append(v.expanded, make([]slab, n))
	}
	return v
}

// run returns the vectors that pass, of those with the given last coordinates.
func (v *sieve) run(c []int64, used float64) [][]int64 {
	v.passed = nil
	for v.slabs.restart(c, used); v.slabs.next(); {
		v.slab()
	}
	return v.passed
}

func (v *sieve) slab() {
	c, used := v.slabs.c, v.slabs.used[3]
	for i, t := range v.tables {
		v.starts[i] = 0
		for k := len(c) - 1; k >= 3; k-- {
			v.starts[i] = (v.starts[i] + t.coordinate(c[k])) * t.P
		}
	}
	centreX, centreY, centreZ := v.centre(0, c, 3), v.centre(1, c, 3), v.centre(2, c, 3)
	first, last := interval(centreZ, (v.outer-used)/v.star[2])
	if used == 0 {
		first = 0
	}
	v.known, v.ticks = 0, v.ticks+slabTicks
	for z := first; z <= last; z++ {
		at, offset := float64(z), float64(z)-centreZ
		v.plane(z, centreX-float64(v.mu[0][2]*at), centreY-float64(v.mu[1][2]*at), used+float64(offset*offset*v.star[2]))
	}
}

// plane sieves the rectangle around the ellipse of one plane, and tries the points
// that are left in the shell. The later coordinates take so much squared length.
func (v *sieve) plane(z int64, centreX, centreY, used float64) {
	room, slope, starX, starY := v.outer-used, v.mu[0][1], v.star[0], v.star[1]
	first, last := interval(centreY, room/starY)
	left, right := interval(centreX-float64(slope*centreY), room/starX+room*slope*slope/starY)
	if used == 0 {
		first = 0
	}
	count := int(last - first + 1)
	v.ticks += planeTicks
	for ; left <= right && count > 0; left += 64 {
		v.words, v.live = slices.Grow(v.words[:0], count)[:count], slices.Grow(v.live[:0], count)[:count]
		words, live, width := v.words, v.live, uint64(math.MaxUint64)>>max(63-(right-left), 0)
		for i := range words {
			words[i] = width
		}
		for i, t := range v.tables {
			t.strike(words, t.words[(v.starts[i]+t.coordinate(z))*t.P:][:t.P], t.coordinate(left), t.coordinate(first))
		}
		alive := 0
		for i, word := range words {
			live[alive] = int32(i)
			alive += int((word | -word) >> 63)
		}
		v.ticks += int64(count * (2 + len(v.tables)) * wordTicks)
		for _, i := range live[:alive] {
			y := first + int64(i)
			offset := float64(y) - centreY
			taken, centre := used+float64(offset*offset*starY), centreX-float64(slope*float64(y))
			for word := words[i]; word != 0; word &= word - 1 {
				x := left + int64(bits.TrailingZeros64(word))
				offset := float64(x) - centre
				v.ticks += bitTicks
				if length := taken + float64(offset*offset*starX); v.inner < length && length <= v.outer {
					v.try(x, y, z)
				}
			}
		}
	}
}

// coordinate returns c mod p.
func (t *table) coordinate(c int64) uint64 { return t.residue(uint64(c + maxCoordinate*int64(t.P))) }

// strike clears the bits that fail on a plane with the given rows. Modulo p, bit i of
// word j is at x + i and y + j.
//
//go:noinline
func (t *table) strike(words []uint64, rows []uint32, x, y uint64) {
	repeat, cycle := t.repeat<<((t.P-x)&63), t.cycle[y:][:len(t.cycle)-len(rows)]
	for ; ; words = words[len(cycle):] {
		for j, r := range cycle[:min(len(cycle), len(words))] {
			row := uint64(rows[r])
			words[j] &= row>>(x&63) | row*repeat
		}
		if len(words) <= len(cycle) {
			return
		}
	}
}

// try puts one vector through the filters.
func (v *sieve) try(x, y, z int64) {
	c := v.slabs.c
	c[0], c[1], c[2] = x, y, z
	for i := range v.groups {
		g, expanded := &v.groups[i], v.expanded[i]
		if i == 1 && v.lattice.passesOver(c) {
			return
		}
		if i == v.known {
			g.forms.expand(c, expanded)
			v.known++
			v.ticks += slabTicks
		}
		for k := range expanded {
			v.u[k] = uint64(expanded[k].at(x, y, z) + g.offset)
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
