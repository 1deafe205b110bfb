package relation

import (
	"cmp"
	"math"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/prover/internal/lattice"
)

// A basis is a reduced basis of the polynomials of degree at most d that lie in
// an ideal, or of all of them.
type basis struct {
	polys   [][]int64
	lengths []float64
	// offset is log₂ of |Res(g, ℓ)| over the norm of the ideal, for an ℓ whose
	// weighted values all have size 1.
	offset float64
	credit float64 // log₂ of the norm of the ideal
}

// newBasis reduces the multiples of φ modulo p. φ = 1 gives all polynomials.
func (f *field) newBasis(d int, p uint64, phi fp.Poly) *basis {
	b := &basis{credit: float64(len(phi)-1) * math.Log2(float64(p))}
	b.offset = float64(d)*f.logLead - b.credit
	weights := make([]float64, len(f.roots))
	for k, scale := range f.scales {
		logScale := float64(d) * math.Log2(scale)
		weights[k] = math.Exp2(-logScale) * math.Sqrt(f.multiplicity(k))
		b.offset += logScale * f.multiplicity(k)
	}
	rows, monomial := lattice.Matrix[float64](d+1, f.degree), make([]int64, d+1)
	for i, row := range rows {
		monomial[i] = 1
		f.image(row, monomial[:i+1], weights)
		monomial[i] = 0
	}
	l := lattice.New(rows)
	// Row i becomes x^(i − deg φ)·φ, or p·xⁱ where that has no meaning.
	for i, low := d, d+1-len(phi); i >= 0 && len(phi) > 1; i, low = i-1, low-1 {
		if low < 0 {
			l.Scale(i, p)
			continue
		}
		for j, c := range phi[:len(phi)-1] {
			l.Add(i, low+j, int64(c))
		}
	}
	l.Reduce()
	b.polys = l.Change
	for _, row := range l.Rows {
		b.lengths = append(b.lengths, math.Sqrt(lattice.Dot(row, row)))
	}
	return b
}

// A box is the combinations of a basis whose coefficient i takes span[i] values
// from first[i] on.
type box struct {
	*basis
	first, span []int
	bits        float64 // the typical log₂ of what must be smooth
}

// box returns about the given number of short combinations, up to sign: half of a
// box that is as near to a cube as it can be.
func (b *basis) box(size float64, degree int) box {
	radii := make([]int, len(b.polys))
	for count := 0.5; count < size; {
		best := 0
		for i, r := range radii {
			if (float64(r)+0.75)*b.lengths[i] < (float64(radii[best])+0.75)*b.lengths[best] {
				best = i
			}
		}
		next := radii[best] + 1 + radii[best]/8
		count *= float64(2*next+1) / float64(2*radii[best]+1)
		radii[best] = next
	}
	first, span := make([]int, len(radii)), make([]int, len(radii))
	for i, r := range radii {
		first[i], span[i] = -r, 2*r+1
	}
	first[0], span[0] = 0, radii[0]+1
	return b.newBox(first, span, degree)
}

func (b *basis) newBox(first, span []int, degree int) box {
	var variance float64
	for i, length := range b.lengths {
		mean := float64(first[i]) + float64(span[i]-1)/2
		variance += (mean*mean + float64(span[i]*span[i]-1)/12) * length * length
	}
	// The geometric mean of a Gaussian is about 2^−0.5 of its deviation.
	n := float64(degree)
	return box{b, first, span, b.offset + n*(math.Log2(variance/n)/2-0.5)}
}

// tiles cuts a box into boxes that a sieve can hold, those of small norms first.
func (b box) tiles(degree int) []box {
	size, widest := 1, 0
	for i, span := range b.span {
		if size *= span; span > b.span[widest] {
			widest = i
		}
	}
	if size <= 2*largestBox {
		return []box{b}
	}
	var tiles []box
	for part := range 3 {
		first, span := slices.Clone(b.first), slices.Clone(b.span)
		start, end := part*span[widest]/3, (part+1)*span[widest]/3
		if first[widest], span[widest] = first[widest]+start, end-start; end > start {
			tiles = append(tiles, b.newBox(first, span, degree).tiles(degree)...)
		}
	}
	slices.SortStableFunc(tiles, func(a, b box) int { return cmp.Compare(a.bits, b.bits) })
	return tiles
}

// bestBox chooses the degree that gives the smallest norms for a box of the given
// size. bases keeps the reduced bases of the ideal, by degree.
func (f *field) bestBox(size float64, p uint64, phi fp.Poly, bases map[int]*basis) box {
	best := box{bits: math.Inf(1)}
	for d := max(1, len(phi)-1); d < min(f.degree, 24); d++ {
		if bases[d] == nil {
			bases[d] = f.newBasis(d, p, phi)
		}
		if b := bases[d].box(size, f.degree); b.bits < best.bits {
			best = b
		} else if b.bits > best.bits+1 {
			break
		}
	}
	return best
}
