// Package nfpoints searches for small points on y² = f(x) over a number field.
package nfpoints

import (
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
)

// Search yields points of y² = f, for a squarefree f over a field other than Q:
// one point for each x, and small ones first.
//
// It finds the points at infinity and all Weierstrass points. Otherwise it tries
// x = (Σ cᵢωᵢ)/d on the reduced integral basis ω, with d and the |cᵢ| bounded so
// that the work is that of a search over Q up to the given height. The height
// 10,000 gives the bound 360 over a quadratic field, and 24 over a quartic one.
// Then it does the same in Q and in other small subfields, where the bound is larger.
func Search(s *pari.Session, k *parinf.Field, f nf.Poly, height int) iter.Seq[certificate.Point] {
	return func(yield func(certificate.Point) bool) {
		for _, point := range special(k, f) {
			if !yield(point) {
				return
			}
		}
		seen := map[string]bool{}
		// within searches the span of a basis, and reports whether to go on.
		within := func(basis []nf.Elem, boxes []box) bool {
			sieve := newSieve(s, k.K, basis, f, boxes[len(boxes)-1].bits()+spareBits)
			var done box
			for _, b := range boxes {
				for c, d := range sieve.survivors(s, b) {
					if done.holds(c, d) || !coprime(c, d) {
						continue
					}
					x := combine(k.K, basis, c, d)
					if y, ok := k.Sqrt(k.K.Eval(f, x)); ok && len(y) > 0 && !seen[nf.Format(x)] {
						if seen[nf.Format(x)] = true; !yield(certificate.Point{X: x, Y: y}) {
							return false
						}
					}
				}
				done = b
			}
			return true
		}
		n := k.K.Degree()
		whole := plan(n, height)
		if !within(k.Basis(), whole) {
			return
		}
		for degree := 1; degree < n && degree <= maxSubfieldDegree; degree++ {
			boxes := plan(degree, height/subfieldShare)
			if n%degree != 0 || boxes[len(boxes)-1].bound <= whole[len(whole)-1].bound {
				continue
			}
			for _, basis := range subfields(s, k, degree) {
				if !within(basis, boxes) {
					return
				}
			}
		}
	}
}

// special returns the points at infinity and the Weierstrass points.
func special(k *parinf.Field, f nf.Poly) (points []certificate.Point) {
	degree := len(f) - 1
	if y, ok := k.Sqrt(nf.Coeff(f, degree+degree%2)); ok {
		points = append(points, certificate.Point{Infinite: true, Y: y})
	}
	for _, root := range k.Roots(f) {
		points = append(points, certificate.Point{X: root})
	}
	return points
}

// A box is the set of x with 1 ≤ d ≤ bound and |cᵢ| ≤ bound, and with cᵢ = 0
// from i = rank on.
type box struct{ rank, bound int }

func (b box) holds(c []int, d int) bool {
	return d <= b.bound && slices.Max(c) <= b.bound && slices.Min(c) >= -b.bound
}

// words returns the work of sieving b, in words of 64 values of c₀.
func (b box) words() float64 {
	side := float64(2*b.bound + 1)
	return float64(b.bound) * math.Pow(side, float64(b.rank-1)) * math.Ceil(side/64)
}

// bits returns the binary logarithm of the number of x in b.
func (b box) bits() float64 {
	return math.Log2(float64(b.bound)) + float64(b.rank)*math.Log2(float64(2*b.bound+1))
}

// maxBound keeps coordinates within the range of the sieve's arithmetic.
const maxBound = 1 << 24

// plan returns growing boxes of one rank. The last is the largest that costs no
// more than the 2·height² fractions of a search over Q.
func plan(degree, height int) (boxes []box) {
	budget := 2 * float64(height) * float64(height) / 64
	last := box{rank: degree, bound: 1}
	for last.rank > 2 && last.words() > budget {
		last.rank--
	}
	for step := maxBound / 2; step > 0; step /= 2 {
		if larger := (box{last.rank, last.bound + step}); larger.words() <= budget {
			last = larger
		}
	}
	for b := last; b.bound > 0; b.bound /= 4 {
		boxes = append(boxes, b)
	}
	slices.Reverse(boxes)
	return boxes
}

func coprime(c []int, d int) bool {
	for _, n := range c {
		for n != 0 {
			d, n = n, d%n
		}
	}
	return d == 1 || d == -1
}

func combine(k nf.Field, basis []nf.Elem, c []int, d int) (x nf.Elem) {
	for i, n := range c {
		x = nf.Add(x, k.Mul(nf.Rat(big.NewRat(int64(n), int64(d))), basis[i]))
	}
	return x
}
