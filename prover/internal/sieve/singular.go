package sieve

import (
	"math"
	"slices"
)

// This file admits primes of bad reduction at which every rational point reduces to a
// smooth one. The group law is the same there, on the divisors that are locally principal.

// maxSingular bounds p^genus at such a prime. Its subgroups are listed with no knowledge
// of their orders.
const maxSingular = 1 << 16

// keepSmoothPoints drops the singular points, and reports whether no rational point
// can reduce to one.
func (r *reduction) keepSmoothPoints() (regular bool) {
	derivative, square := r.k.Derivative(r.g), r.square()
	regular = true
	r.points = slices.DeleteFunc(r.points, func(P point) bool {
		z, y := P.words()
		if y != 0 || r.k.Eval(derivative, z) != 0 {
			return false
		}
		regular, r.count = regular && square.k.Eval(square.g, z) != 0, r.count-1
		return true
	})
	return regular
}

// isPrimitive reports whether a divisor is locally principal.
func (r *reduction) isPrimitive(a pair) bool {
	w, _ := r.split(r.combine(r.g, -1, a.v, a.v), a.u)
	return len(r.k.GCD(r.k.GCD(a.u, a.v), w)) == 1
}

// findExponent takes for the order the least number that kills the generators and the points.
func (r *reduction) findExponent() {
	classes := slices.Clone(r.generators)
	for _, P := range r.points {
		classes = append(classes, r.classOf(r.pointPair(P)))
	}
	most := uint64(2 * math.Pow(1+math.Sqrt(float64(r.p)), 2*float64(r.genus)))
	r.order = 1
	for _, a := range classes {
		if a = r.times(r.order, a); a != (class{}) {
			_, order := r.solve(class{}, a, most+1)
			r.order *= order
		}
	}
}
