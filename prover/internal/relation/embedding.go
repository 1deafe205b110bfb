package relation

import (
	"math"
	"math/cmplx"

	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/lattice"
)

// An embedding sends a field of degree n to real n-space: the values at the real
// roots, then the real and imaginary parts at one of each pair of the others.
type embedding struct {
	degree  int
	reals   int
	roots   []complex128
	logLead float64   // log₂ of the leading coefficient
	scales  []float64 // by root: see lattice.Scales
}

func newEmbedding(g zx.Poly) (*embedding, bool) {
	if zx.BitLen(g) > 200 {
		return nil, false
	}
	c := make([]float64, len(g))
	for i := range g {
		c[i], _ = g[i].Float64()
	}
	e := &embedding{degree: len(g) - 1, logLead: math.Log2(math.Abs(c[len(g)-1]))}
	all, ok := aberth(c)
	var upper []complex128
	for _, z := range all {
		if math.Abs(imag(z)) < 1e-11*math.Abs(real(z)) {
			e.roots = append(e.roots, complex(real(z), 0))
		} else if imag(z) > 0 {
			upper = append(upper, z)
		}
	}
	e.reals, e.roots = len(e.roots), append(e.roots, upper...)
	if !ok || e.reals+2*len(upper) != e.degree {
		return nil, false
	}
	e.scales = lattice.Scales(e.roots, all)
	return e, true
}

func abs2(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func reciprocal(z complex128) complex128 {
	scale := 1 / abs2(z)
	return complex(real(z)*scale, -imag(z)*scale)
}

// aberth returns the complex roots of a polynomial with a non-zero constant term.
func aberth(c []float64) ([]complex128, bool) {
	n := len(c) - 1
	roots, radius := make([]complex128, n), math.Pow(math.Abs(c[0]/c[n]), 1/float64(n))
	for k := range roots {
		roots[k] = cmplx.Rect(radius, (2*math.Pi*float64(k)+0.7)/float64(n))
	}
	for range 300 {
		worst := 0.0
		for k, z := range roots {
			var value, slope, repulsion complex128
			for i := n; i >= 0; i-- {
				value, slope = value*z+complex(c[i], 0), slope*z+value
			}
			for j, other := range roots {
				if j != k {
					repulsion += reciprocal(z - other)
				}
			}
			step := value * reciprocal(slope-value*repulsion)
			roots[k] -= step
			worst = max(worst, abs2(step)/abs2(z))
		}
		// Convergence is cubic, so a step of 10⁻⁷ leaves full precision.
		if worst < 1e-14 || math.IsNaN(worst) {
			return roots, worst < 1e-14
		}
	}
	return nil, false
}

// multiplicity returns the number of roots that root k stands for.
func (e *embedding) multiplicity(k int) float64 {
	if k < e.reals {
		return 1
	}
	return 2
}

// at returns ℓ at root k.
func (e *embedding) at(l []int64, k int) (value complex128) {
	for i := len(l) - 1; i >= 0; i-- {
		value = value*e.roots[k] + complex(float64(l[i]), 0)
	}
	return value
}

// image writes the image of ℓ into v, with the given weight at each root.
func (e *embedding) image(v []float64, l []int64, weights []float64) {
	for k, weight := range weights {
		z := e.at(l, k)
		if k < e.reals {
			v[k] = weight * real(z)
		} else {
			v[2*k-e.reals], v[2*k-e.reals+1] = weight*real(z), weight*imag(z)
		}
	}
}

// resultant approximates Res(g, ℓ), for a g with a positive leading coefficient.
func (e *embedding) resultant(l []int64, lead float64) float64 {
	result := 1.0
	for range len(l) - 1 {
		result *= lead
	}
	for k := range e.roots {
		if z := e.at(l, k); k < e.reals {
			result *= real(z)
		} else {
			result *= abs2(z)
		}
	}
	return result
}
