package pari

import "math/big"

// PrimeDivisors returns the primes that divide a non-zero n, in increasing
// order. Above 2⁶⁴ they are only probable primes.
func (s *Session) PrimeDivisors(n *big.Int) (primes []*big.Int) {
	if n.BitLen() <= 1 {
		return nil
	}
	s.Scope(func() {
		for _, p := range s.Call("factor", s.Int(new(big.Int).Abs(n))).At(0).Items() {
			primes = append(primes, p.Int())
		}
	})
	return primes
}
