package sieve

import (
	"math"

	"github.com/twocover/twocover/internal/arith/fp"
)

// size returns p^genus, which is about the order of the Jacobian.
func (r *reduction) size() float64 { return math.Pow(float64(r.p), float64(r.genus)) }

// findOrder finds a multiple of the exponent, and the order if that is cheap. It
// keeps the candidates for the order of the Jacobian as a progression, and thins
// it by each of a few classes. It returns false if the group is too large.
func (r *reduction) findOrder() bool {
	if r.singular {
		r.findExponent()
		return true
	}
	if r.genus == 1 || r.p < 11 || len(r.points) < 3 {
		return r.countOrder()
	}
	// The order is ∏ (p + 1 − tᵢ), where |tᵢ| ≤ 2√p and the points give Σ tᵢ.
	p, g := float64(r.p), float64(r.genus)
	least := p + 1 - 2*math.Sqrt(p)
	high := math.Pow(p+1+(float64(r.count)-p-1)/g, g)
	low := max(high*math.Exp(-2*p*g/(least*least)), math.Pow(least, g))
	if high-low > 1<<30 {
		return false
	}
	first, stride, n := uint64(low)-1, uint64(1), uint64(high-low)+4
	for i := 1; i < min(len(r.points), 8) && n > 1; i++ {
		a := r.difference(i)
		start, gap := r.solve(r.times(first, a), r.times(stride, a), n)
		first, stride, n = first+start*stride, stride*gap, (n-1-start)/gap+1
	}
	if r.order, r.exact = 2*first, n == 1; r.exact {
		return true
	}
	if r.size() < 4000 {
		return r.countOrder()
	}
	// The stride is the exponent of the classes tried, and very likely of all.
	r.order = 2 * stride
	for _, a := range r.evens {
		if r.times(stride, a) != (class{}) {
			return false
		}
	}
	for i := range r.points {
		if r.times(stride, r.difference(i)) != (class{}) {
			return false
		}
	}
	return true
}

// solve returns the least j < n with a + j·b = 0, which must exist, and the gap
// to the next such j, or n if there is none.
func (r *reduction) solve(a, b class, n uint64) (start, gap uint64) {
	steps := uint64(math.Sqrt(float64(n))) + 1
	babies, minus := make(map[class]uint64, steps), r.negative(b)
	var baby class
	for j := range steps {
		babies[baby] = j
		if baby = r.add(baby, minus); baby == (class{}) {
			return babies[a], j + 1
		}
	}
	giant, start := r.negative(baby), n
	for base := uint64(0); base < n; base, a = base+steps, r.add(a, giant) {
		if j, ok := babies[a]; ok && base+j < n {
			if start < n {
				return start, base + j - start
			}
			start = base + j
		}
	}
	return start, n
}

// countOrder finds the order from the Euler product of the zeta function, whose
// first terms are sums of characters of monic polynomials.
func (r *reduction) countOrder() bool {
	if r.size() > 1<<22 {
		return false
	}
	p := int64(r.p)
	a := []int64{1, int64(r.count) - p - 1}
	for d := 2; d <= r.genus; d++ {
		u, sum := make(fp.Poly, d+1), -a[d-1]
		for u[d] = 1; u[d] == 1; {
			sum += int64(fp.Jacobi(r.k.Resultant(u, r.g), r.p))
			r.work += 80 * int64(d)
			for i := range u {
				if u[i] = r.k.Add(u[i], 1); u[i] != 0 {
					break
				}
			}
		}
		a = append(a, sum)
	}
	h, power := a[r.genus], p
	for d := r.genus - 1; d >= 0; d-- {
		h, power = h+a[d]*(1+power), power*p
	}
	r.order, r.exact = 2*uint64(h), true
	return true
}
