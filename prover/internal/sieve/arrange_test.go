package sieve

import (
	"math"
	"testing"

	"github.com/twocover/twocover/internal/arith/pari"
)

func seen(part *sylow, steps []step, q uint64) uint64 {
	size, _ := seenBy(part, steps[len(steps)-1].basis, q)
	return size
}

func TestArrangedStepsReachTheSameLattice(t *testing.T) {
	problem := parse(t, farPoint)
	inSession(t, func(s *pari.Session) {
		z := &prover{Problem: problem, s: s, genus: 2, budget: 1e10}
		z.restart(problem.Divisors)
		z.extend(2000)
		p := z.plan(-10)
		if p == nil {
			t.Error("there is no plan")
			return
		}
		primes := p.primes
		before, modulus := z.refine(p)
		after := z.arrange(p, before, modulus, 2e7)
		if len(after) != len(before) {
			t.Errorf("%d steps became %d", len(before), len(after))
		}
		for _, r := range primes {
			for _, part := range r.sylows {
				q := gcd(part.power, modulus)
				if q > 1 && seen(part, before, q) != seen(part, after, q) {
					t.Errorf("the prime %d sees another group at %d", r.p, part.l)
				}
			}
		}
		if z.newSearch(p.primes, after, modulus).run(1, math.MaxInt64) {
			t.Error("the coset of the point is struck out")
		}
	})
}
