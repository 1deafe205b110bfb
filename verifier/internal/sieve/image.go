package sieve

import (
	"iter"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/jacobian"
)

// reduce returns what one prime says.
func (s *problem) reduce(prime certificate.SievePrime) Image {
	curve := jacobian.Reduce(s.Checker, s.G, s.divisors, prime.P)
	open := s.open(curve, prime)
	if prime.Lifted {
		return s.liftedImage(curve, prime, open)
	}
	classes := func(yield func(jacobian.Class) bool) {
		open(func(P jacobian.Point) bool { return yield(curve.Class(P)) })
	}
	return ImageOf(s.Checker, curve, classes, prime.Multiplier, prime.Exponent)
}

// open returns the points that check 8 leaves open, up to sign.
func (s *problem) open(curve *jacobian.Curve, prime certificate.SievePrime) iter.Seq[jacobian.Point] {
	return func(yield func(jacobian.Point) bool) {
		closed := make([]bool, prime.P)
		if prime.Chabauty {
			s.chabauty(curve, prime, closed)
		}
		for _, P := range curve.Points {
			if !closed[P.Z] && !yield(P) {
				return
			}
		}
	}
}

// chabauty marks the z of each listed point that is the only rational point with
// its reduction (Lemma 7). Multiplier·Exponent is known to kill the generators.
func (s *problem) chabauty(curve *jacobian.Curve, prime certificate.SievePrime, closed []bool) {
	curve.CheckGood()
	genus := s.G.Degree()/2 - 1
	var drifts []vector
	if s.rank > 0 {
		lifted := curve.Lift(s.G, s.divisors)
		for _, g := range lifted.Generators {
			drifts = append(drifts, lifted.Drift(lifted.Times(prime.Exponent, lifted.Times(prime.Multiplier, g))))
		}
	}
	differentials := quotient(s.Checker, drifts, genus, prime.P)
	if genus-len(differentials) != s.rank {
		exact.Reject(kindChabauty, "modulo the square of %d the generators span %d dimensions, and the rank is %d",
			prime.P, genus-len(differentials), s.rank)
	}
	for _, x := range s.xs {
		s.Spend(int64(2 * genus * (genus + 10)))
		z := curve.Z(x)
		tangent := curve.Tangent(z)
		for _, omega := range differentials {
			closed[z] = closed[z] || omega.at(tangent) != 0
		}
	}
}
