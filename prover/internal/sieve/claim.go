package sieve

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
)

// tighten returns a search that succeeds too, with fewer primes and steps.
func (z *prover) tighten(c *search) *search {
	primes, steps := c.prune()
	// A prime l with no step left may still serve, as it excludes the points that
	// lie outside the subgroup.
	modulus := c.modulus
	for _, m := range slices.Backward(primesOf(modulus)[1:]) {
		if c.work < 1e6 && !slices.ContainsFunc(steps, func(s step) bool { return s.Index == m }) {
			smaller := modulus
			for smaller%m == 0 {
				smaller /= m
			}
			if z.newSearch(primes, steps, smaller).run(1, 2*c.work+1e5) {
				modulus = smaller
			}
		}
	}
	if modulus == c.modulus {
		c.steps, c.views = c.steps[:len(steps)+1], slices.DeleteFunc(c.views, func(v *view) bool { return v.dropped })
		return c
	}
	return z.newSearch(primes, steps, modulus)
}

func primesOf(n uint64) (primes []uint64) {
	for l := uint64(2); n > 1; l++ {
		if n%l == 0 {
			primes = append(primes, l)
		}
		for n%l == 0 {
			n /= l
		}
	}
	return primes
}

// claim writes down a search that no coset survives.
func (z *prover) claim(c *search) *certificate.Sieve {
	proof := &certificate.Sieve{Modulus: c.modulus}
	for _, d := range z.Divisors[z.given:] {
		var written certificate.Divisor
		for _, a := range d.U {
			written.U = append(written.U, certificate.Number{new(big.Rat).SetInt(a)})
		}
		for _, a := range d.V {
			written.V = append(written.V, certificate.Number{a})
		}
		proof.Divisors = append(proof.Divisors, written)
	}
	used := []uint64{2}
	for _, v := range c.views {
		if v.places != nil {
			proof.Places = v.places
			continue
		}
		exponent := uint64(1)
		for _, s := range v.parts {
			if !s.lifted {
				exponent *= s.power
			}
			if !slices.Contains(used, s.l) {
				used = append(used, s.l)
			}
		}
		proof.Primes = append(proof.Primes, certificate.SievePrime{P: v.p, Multiplier: v.order / exponent, Exponent: exponent, Chabauty: v.chabauty, Lifted: v.lifts > 1})
	}
	for _, l := range used[1:] {
		for _, r := range z.saturation(l, z.countable()).counted {
			proof.Counted = append(proof.Counted, r.p)
		}
	}
	slices.Sort(proof.Counted)
	proof.Counted = slices.Compact(proof.Counted)
	for _, s := range c.steps[1:] {
		proof.Steps = append(proof.Steps, s.SieveStep)
	}
	return proof
}

// byParity is for generators of even degree. At any prime, no point is in the
// subgroup that they generate.
func (z *prover) byParity() (*certificate.Sieve, error) {
	for len(z.primes) == 0 {
		if z.bound == maxPrime || z.spent() {
			return nil, ErrReach
		}
		z.extend(z.bound + 1)
	}
	r := z.primes[0]
	exponent := r.part(2).power
	return &certificate.Sieve{Primes: []certificate.SievePrime{{P: r.p, Multiplier: r.order / exponent, Exponent: exponent}}, Modulus: 1}, nil
}
