package sieve

import (
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/jacobian"
)

// counts has the curve modulo each counted prime, and its number of classes.
type counts struct {
	curves  []*jacobian.Curve
	orders  []uint64
	torsion uint64 // the greatest common divisor of the orders, or 0 if there are none
}

func (s *problem) count(primes []uint64) (counted counts) {
	for _, p := range primes {
		curve := jacobian.Reduce(s.Checker, s.G, s.divisors, p)
		order := curve.Order()
		counted.curves, counted.orders = append(counted.curves, curve), append(counted.orders, order)
		counted.torsion = gcd(counted.torsion, order)
	}
	return counted
}

// saturate proves that the odd prime l does not divide the index of the subgroup
// that the divisors generate (Lemma 6).
func (s *problem) saturate(counted counts, l uint64) {
	if counted.torsion == 0 {
		exact.Reject(kindSaturation, "no prime is counted, so nothing bounds the torsion of order %d", l)
	}
	k, needed, found := len(s.divisors), s.rank, 0
	for t := counted.torsion; t%l == 0; t /= l {
		needed++
	}
	var characters []vector
	for i := 0; i < len(counted.orders) && found < needed; i++ {
		s.Spend(20)
		sylow := powerIn(counted.orders[i], l)
		if sylow == 1 || sylow > maxSylow {
			continue
		}
		var multiples []jacobian.Class
		for _, g := range counted.curves[i].Generators {
			multiples = append(multiples, counted.curves[i].Times(counted.orders[i]/sylow, g))
		}
		memory := s.Memory
		t := newTable(s.Checker, counted.curves[i], multiples, sylow)
		s.Restore(memory)
		if uint64(len(t.logs)) == sylow {
			for _, f := range quotient(s.Checker, t.relations, k, l) {
				characters = append(characters, f.coefficients)
			}
			found = k - len(quotient(s.Checker, characters, k, l))
		}
	}
	if found < needed {
		exact.Reject(kindSaturation, "modulo %d the generators are shown to span %d dimensions, of up to %d", l, found, needed)
	}
}
