package pari

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/zx"
)

// PrimeDivisors returns the primes that divide a non-zero n, in increasing
// order. Above 2⁶⁴ they are only probable primes. It divides by the known primes
// before it factors anything.
func (s *Session) PrimeDivisors(n *big.Int, known ...*big.Int) (primes []*big.Int) {
	for _, p := range known {
		if exponent, rest := zx.Remove(n, p); exponent > 0 {
			n, primes = rest, append(primes, p)
		}
	}
	if n.BitLen() > 1 {
		s.Scope(func() {
			for _, p := range s.Call("factor", s.Int(new(big.Int).Abs(n))).At(0).Items() {
				primes = append(primes, p.Int())
			}
		})
	}
	return zx.Union(primes)
}

// IsProbablePrime reports whether n passes the test of Baillie, Pomerance,
// Selfridge and Wagstaff.
func (s *Session) IsProbablePrime(n *big.Int) (prime bool) {
	s.Scope(func() { prime = s.Call("ispseudoprime", s.Int(n)).Bool() })
	return prime
}
