package sieve

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/jacobian"
)

// An image is what one prime says about a rational point that is not listed: its
// vector is ± one of the logs, modulo the relations and the exponent (Lemma 5).
type image struct {
	exponent  uint64
	relations []vector
	logs      []vector
}

func (s *problem) image(prime certificate.SievePrime) image {
	memory := s.Memory
	curve := jacobian.Reduce(s.Checker, s.G, s.divisors, prime.P)
	s.Hold(int64(len(curve.Points)) * int64(32+8*len(s.divisors)))
	closed := make([]bool, prime.P)
	H := newSubgroup(s.Checker, curve, prime.Multiplier, prime.Exponent)
	if prime.Chabauty {
		s.chabauty(curve, prime, closed)
	}
	result := image{exponent: prime.Exponent, relations: H.relations}
	for _, P := range curve.Points {
		if closed[P.Z] {
			continue
		}
		if log, ok := H.log(curve.Class(P)); ok {
			result.logs = append(result.logs, log)
		}
	}
	s.Restore(memory)
	s.Hold(int64(len(result.logs)+len(result.relations)) * int64(32+8*len(s.divisors)))
	return result
}

// chabauty marks the z of each listed point that is the only rational point with
// its reduction (Lemma 7). Multiplier·Exponent is known to kill the generators.
func (s *problem) chabauty(curve *jacobian.Curve, prime certificate.SievePrime, closed []bool) {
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
	tangent := make(vector, genus)
	for _, x := range s.xs {
		s.Spend(int64(2 * genus * (genus + 10)))
		z, power := curve.Z(x), uint64(1)
		for i := range tangent {
			tangent[i], power = power, power*z%prime.P
		}
		for _, omega := range differentials {
			closed[z] = closed[z] || omega.at(tangent) != 0
		}
	}
}
