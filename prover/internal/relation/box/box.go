// Package box sieves the short vectors of a lattice by prime ideals of degree 1.
package box

import (
	"cmp"
	"math"
	"slices"
)

// Largest keeps the cells of a sieve in the processor's cache.
const Largest = 1 << 22

// A Box is the combinations of a basis whose coefficient i takes Span[i] values
// from First[i] on.
type Box struct {
	First, Span []int
	// Bits is the typical log₂ of the product of the coordinates of a member.
	Bits float64

	lengths   []float64
	dimension int
}

// New returns about the given number of short combinations of vectors with the
// given lengths, in a space of the given dimension: half of a box that is as near
// to a cube as it can be.
func New(lengths []float64, dimension int, size float64) Box {
	b := cube(lengths, dimension, size, -1)
	b.First[0], b.Span[0] = 0, b.Span[0]/2+1
	return b.measured()
}

// Using is New for the combinations in which coefficient i is positive.
func Using(i int, lengths []float64, dimension int, size float64) Box {
	b := cube(lengths, dimension, size, i)
	b.First[i], b.Span[i] = 1, b.Span[i]/2
	return b.measured()
}

// cube returns a whole box, whose half has about the given size. The coefficient
// forced, unless it is −1, has a positive radius.
func cube(lengths []float64, dimension int, size float64, forced int) Box {
	radii := make([]int, len(lengths))
	count := 0.5
	if forced >= 0 {
		radii[forced], count = 1, 1
	}
	for count < size {
		best := 0
		for i, r := range radii {
			if (float64(r)+0.75)*lengths[i] < (float64(radii[best])+0.75)*lengths[best] {
				best = i
			}
		}
		next := radii[best] + 1 + radii[best]/8
		count *= float64(2*next+1) / float64(2*radii[best]+1)
		radii[best] = next
	}
	b := Box{First: make([]int, len(radii)), Span: radii, lengths: lengths, dimension: dimension}
	for i, r := range radii {
		b.First[i], b.Span[i] = -r, 2*r+1
	}
	return b
}

func (b Box) measured() Box {
	var variance float64
	for i, length := range b.lengths {
		mean := float64(b.First[i]) + float64(b.Span[i]-1)/2
		variance += (mean*mean + float64(b.Span[i]*b.Span[i]-1)/12) * length * length
	}
	// The geometric mean of a Gaussian is about 2^−0.5 of its deviation.
	n := float64(b.dimension)
	b.Bits = n * (math.Log2(variance/n)/2 - 0.5)
	return b
}

// Tiles cuts a box into boxes that a sieve can hold, those of small norms first.
func (b Box) Tiles() []Box {
	size, widest := 1, 0
	for i, span := range b.Span {
		if size *= span; span > b.Span[widest] {
			widest = i
		}
	}
	if size <= 2*Largest {
		return []Box{b}
	}
	var tiles []Box
	for part := range 3 {
		tile := b
		tile.First, tile.Span = slices.Clone(b.First), slices.Clone(b.Span)
		start, end := part*b.Span[widest]/3, (part+1)*b.Span[widest]/3
		if tile.First[widest], tile.Span[widest] = b.First[widest]+start, end-start; end > start {
			tiles = append(tiles, tile.measured().Tiles()...)
		}
	}
	slices.SortStableFunc(tiles, func(a, b Box) int { return cmp.Compare(a.Bits, b.Bits) })
	return tiles
}
