package span

import (
	"math/bits"

	"github.com/twocover/twocover/verifier/internal/exact"
)

// checkMinkowski checks that bound + 1 > (4/π)^r₂·n!/nⁿ·√|Δ| (Lemma S4), by the
// squares of both sides, with π > 103993/33102.
func (f *Field) checkMinkowski(bound uint64) {
	n, complexPlaces := f.degree(), (f.degree()-f.realPlaces)/2
	left := f.Mul(exact.FromInt(int64(bound+1)), f.Pow(exact.FromInt(103993), complexPlaces))
	right := f.Pow(exact.FromInt(4*33102), complexPlaces)
	for i := 1; i <= n; i++ {
		left, right = f.Mul(left, exact.FromInt(int64(n))), f.Mul(right, exact.FromInt(int64(i)))
	}
	if f.Pow(left, 2).Cmp(f.Mul(f.Pow(right, 2), f.orderDiscriminant())) <= 0 {
		exact.Reject(kindBound, "%d is below Minkowski's bound", bound)
	}
}

// logBits is the number of binary places in a logarithm.
const logBits = 24

// checkBoundUnderGRH checks the criterion of Lemma S5, multiplied by λ ≤ log(bound):
//
//	Σ log N·(λ − m·log N)/√Nᵐ > (½·log|Δ| − 1.9n − 0.785r₁)·λ + 2.468n + 1.832r₁.
//
// It rounds the left side down and the right side up.
func (f *Field) checkBoundUnderGRH(bound uint64, norms []uint64) {
	const rootBits = 16
	lambda, _ := logarithm(max(bound, 1))
	sum := exact.Zero // with 2·logBits − rootBits binary places
	for _, norm := range norms {
		f.Spend(500)
		below, above := logarithm(norm)
		for m, power := int64(1), norm; m*above < lambda; m, power = m+1, power*norm {
			sum = f.Add(sum, exact.FromInt(below*(lambda-m*above)/rootAbove(power<<(2*rootBits))))
		}
	}
	// |Δ| < (top + 1)·2^shift.
	delta := f.orderDiscriminant()
	shift := max(delta.BitLen()-32, 0)
	_, logTop := logarithm(uint64(f.Quo(delta, f.Pow(exact.Two, shift)).Int64()) + 1)
	_, logTwo := logarithm(2)
	// Both sides are in thousandths, with 2·logBits binary places.
	n, r := int64(f.degree()), int64(f.realPlaces)
	slope := f.Sub(f.Mul(exact.FromInt(500), exact.FromInt(logTop+int64(shift)*logTwo)), exact.FromInt((1900*n+785*r)<<logBits))
	right := f.Add(f.Mul(slope, exact.FromInt(lambda)), f.Mul(exact.FromInt(2468*n+1832*r), exact.FromInt(1<<(2*logBits))))
	if f.Mul(sum, exact.FromInt(1000<<rootBits)).Cmp(right) <= 0 {
		exact.Reject(kindBound, "%d does not meet the criterion of Belabas, Diaz y Diaz and Friedman", bound)
	}
}

// logarithm returns bounds on 2^logBits·log x, for 1 ≤ x < 2⁶³. Each squaring of
// the mantissa gives one bit of log₂ x. Every step rounds down, and all of them
// together lose less than 3 units.
func logarithm(x uint64) (below, above int64) {
	const logTwo = 2977044471 // ⌊2³²·log 2⌋
	binary := uint64(bits.Len64(x) - 1)
	mantissa := x << (63 - binary) // in [1, 2), with 63 binary places
	for range logBits {
		mantissa, _ = bits.Mul64(mantissa, mantissa) // in [1, 4), with 62
		bit := mantissa >> 63
		binary, mantissa = 2*binary+bit, mantissa<<(1-bit)
	}
	below = int64(binary * logTwo >> 32)
	return below, below + 3
}

// rootAbove returns ⌊√x⌋ + 1, for x ≥ 1, by Newton's method.
func rootAbove(x uint64) int64 {
	root := uint64(1) << ((bits.Len64(x) + 1) / 2)
	for next := (root + x/root) / 2; next < root; next = (root + x/root) / 2 {
		root = next
	}
	return int64(root) + 1
}
