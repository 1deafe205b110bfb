package picard

import (
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/zx"
)

// evenGenus reports whether the genus is even.
func (d *Descent) evenGenus() bool { return len(d.G)%4 == 3 }

// squareScalars is the dimension of the rational numbers that are squares in A.
func (d *Descent) squareScalars() int { return len(d.places) - d.scalars.Dim() }

// offset is dim Z + τ.
func (d *Descent) offset() int { return len(d.places) + len(d.group.Fields) - 1 }

// oddTorsion reports whether a Galois-stable class of order 2 has odd degree.
func (d *Descent) oddTorsion() bool {
	return d.evenGenus() && d.squareScalars() > 0 || slices.ContainsFunc(d.factors(), func(g zx.Poly) bool { return len(g)%2 == 0 })
}

// Deficient returns the number of places with no divisor of odd degree, as far as
// is known.
func (d *Descent) Deficient() (count int) {
	if d.hasOdd(d.known.Basis()) {
		return 0
	}
	for _, at := range d.places {
		if at.odd < 0 {
			count++
		}
	}
	return count
}

func (d *Descent) slack() int {
	slack := max(d.Deficient()-1, 0)
	if d.evenGenus() {
		return min(slack, 1)
	}
	return slack
}

// Bounds returns the bounds on the rank.
func (d *Descent) Bounds() (lower, upper int) {
	lower = d.known.Dim() - d.offset()
	if d.oddTorsion() && !d.hasOdd(d.known.Basis()) {
		lower++
	}
	return max(lower, 0), d.sharpened(d.RankWithPoint() + d.slack())
}

// Sharpen takes a second descent in genus 1, and its bound on the rank.
func (d *Descent) Sharpen(second *certificate.Elliptic, bound int) { d.second, d.bound = second, bound }

func (d *Descent) sharpened(bound int) int {
	if d.second == nil {
		return bound
	}
	return min(bound, d.bound)
}

// RankWithPoint bounds the rank from above, if the curve has a rational point.
func (d *Descent) RankWithPoint() int { return d.sharpened(len(d.selmer) - d.offset()) }

// SelmerRank returns the dimension of the 2-Selmer group of the Jacobian, or false
// if the descent does not give it. That group maps onto the even part of W/Z, and
// the kernel holds the class of the odd halves of 0. In odd genus, that needs an odd
// divisor over each completion.
func (d *Descent) SelmerRank() (int, bool) {
	exact := d.Spans() || !slices.ContainsFunc(d.places, func(at place) bool { return !at.done })
	if !exact || !d.evenGenus() && d.Deficient() > 0 {
		return 0, false
	}
	rank := len(d.selmer) - d.scalars.Dim()
	if d.hasOdd(d.selmer) {
		rank--
	}
	if !d.oddTorsion() {
		rank++
	}
	return rank, true
}

// Claim returns the descent for a certificate, without its Model and Span. It leaves
// out the witnesses that change no bound. With point, the claim will only be used
// on the hypothesis that there is a rational point.
func (d *Descent) Claim(point bool) certificate.Descent {
	needsOdd := !point && !d.hasOdd(d.known.Basis())
	places := slices.Clone(d.places)
	for _, i := range slices.Backward(d.cheapFirst()) {
		at := places[i]
		if places[i] = (place{}); at.done && len(d.solutions(places)) > len(d.selmer) {
			places[i] = at
		} else if needsOdd && at.odd >= 0 {
			places[i].witnesses = at.witnesses[at.odd:][:1]
		}
	}
	claim := certificate.Descent{Second: d.second}
	for _, at := range places {
		claim.Witnesses = append(claim.Witnesses, at.witnesses)
	}
	for _, div := range d.Divisors {
		claim.Divisors = append(claim.Divisors, certificate.Divisor{U: zx.Rats(div.U), V: nf.Raise(div.V)})
	}
	return claim
}
