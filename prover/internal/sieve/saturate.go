package sieve

import (
	"cmp"
	"slices"
)

// A saturation is what the countable primes say about an odd prime l. It does not
// divide the index of the generators if found reaches needed.
type saturation struct {
	needed, found int
	torsion       int          // the bound on the l-rank of the torsion
	tried         int          // primes whose order l divides
	counted       []*reduction // those that the proof uses
	characters    []vector
}

func (s saturation) proved() bool { return s.found >= s.needed }

// countable returns the primes at which the verifier may count classes.
func (z *prover) countable() (primes []*reduction) {
	if z.counted != nil {
		return z.counted
	}
	limit := 300 * float64(z.bound)
	if z.genus > 2 {
		limit *= 10
	}
	for _, r := range z.primes {
		if r.size() > limit && len(primes) >= 3 || r.size() > 1<<22 {
			break
		}
		if r.exact {
			primes = append(primes, r)
		}
	}
	return primes
}

func valuation(n, l uint64) (v int) {
	for ; n%l == 0; n /= l {
		v++
	}
	return v
}

func (z *prover) saturation(l uint64, primes []*reduction) saturation {
	if len(primes) == 0 {
		return saturation{needed: 1}
	}
	witness := slices.MinFunc(primes, func(a, b *reduction) int { return cmp.Compare(valuation(a.order, l), valuation(b.order, l)) })
	s := saturation{torsion: valuation(witness.order, l), counted: []*reduction{witness}}
	s.needed = z.Rank + s.torsion
	k := len(z.labels)
	for _, r := range primes {
		part := r.part(l)
		if part == nil || part.lifted || s.proved() {
			continue
		}
		s.tried++
		if r.describe(part, z.labels); part.size() < part.power {
			continue
		}
		for _, f := range part.forms {
			s.characters = append(s.characters, f.values)
		}
		if found := k - len(cyclicFactors(s.characters, k, l)); found > s.found {
			s.found, s.counted = found, append(s.counted, r)
		}
	}
	return s
}
