package relation

import (
	"math"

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

// A box is the combinations of a basis with bounded coefficients, up to sign.
type box struct {
	*basis
	radii []int
	bits  float64 // the typical log₂ of what must be smooth
}

// box returns a box of about the given size, as near to a cube as it can be.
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
	var variance float64
	for i, r := range radii {
		variance += float64(r*(r+1)) / 3 * b.lengths[i] * b.lengths[i]
	}
	// The geometric mean of a complex Gaussian is 2^−0.42 of its deviation.
	n := float64(degree)
	return box{b, radii, b.offset + n*(math.Log2(variance/n)/2-0.5)}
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
