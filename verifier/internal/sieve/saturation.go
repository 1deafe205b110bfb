package sieve

import "github.com/twocover/twocover/verifier/internal/exact"

// torsion returns the greatest common divisor of the orders, or 0 if there are none.
func torsion[E Element](counted []Counted[E]) (bound uint64) {
	for _, c := range counted {
		bound = gcd(bound, c.Order)
	}
	return bound
}

// saturate proves that the odd prime l does not divide the index of the subgroup
// that the divisors generate (Lemma 6).
func (s Problem[E]) saturate(l uint64) {
	if len(s.Counted) == 0 {
		exact.Reject(kindSaturation, "no prime is counted, so nothing bounds the torsion of order %d", l)
	}
	k, needed, found := s.Generators, s.Rank, 0
	for t := torsion(s.Counted); t%l == 0; t /= l {
		needed++
	}
	var characters []vector
	for i := 0; i < len(s.Counted) && found < needed; i++ {
		s.Spend(20)
		sylow := powerIn(s.Counted[i].Order, l)
		if sylow == 1 || sylow > maxSylow {
			continue
		}
		var multiples []E
		for _, g := range s.Counted[i].Group.Images() {
			multiples = append(multiples, s.Counted[i].Group.Times(s.Counted[i].Order/sylow, g))
		}
		memory := s.Memory
		t := newTable(s.Checker, s.Counted[i].Group, multiples, sylow)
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
