package relation

import (
	"math"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/prover/internal/lattice"
	"github.com/twocover/twocover/prover/internal/relation/box"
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

// A region is a box of combinations of a basis.
type region struct {
	*basis
	box.Box
}

// bits returns the typical log₂ of what must be smooth.
func (r region) bits() float64 {
	if r.basis == nil {
		return math.Inf(1)
	}
	return r.offset + r.Bits
}

// bestRegion chooses the degree that gives the smallest norms for a box of the given
// size. bases keeps the reduced bases of the ideal, by degree.
func (f *field) bestRegion(size float64, p uint64, phi fp.Poly, bases map[int]*basis) (best region) {
	for d := max(1, len(phi)-1); d < min(f.degree, 24); d++ {
		if bases[d] == nil {
			bases[d] = f.newBasis(d, p, phi)
		}
		if r := (region{bases[d], box.New(bases[d].lengths, f.degree, size)}); r.bits() < best.bits() {
			best = r
		} else if r.bits() > best.bits()+1 {
			break
		}
	}
	return best
}
