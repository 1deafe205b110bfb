package coq

import (
	"fmt"
	"math/big"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// maxPrimeBits keeps p − 1 easy to factor.
const maxPrimeBits = 128

// addPrimes proves the listed primes, as proof/Primes.v asks.
func (h *hints) addPrimes(s *pari.Session) error {
	var pending []*big.Int
	for _, p := range h.places {
		if p.Sign() == 0 {
			continue
		} else if p.BitLen() > maxPrimeBits {
			return fmt.Errorf("the proof lists a prime of %d bits, and the limit for Coq is %d", p.BitLen(), maxPrimeBits)
		}
		pending = append(pending, p)
	}
	for len(pending) > 0 { // The largest comes first, and before the primes of p − 1.
		p := pending[len(pending)-1]
		h.primes = append(h.primes, pair{p, s.Call("lift", s.Call("znprimroot", s.Int(p))).Int()})
		pending = zx.Union(pending[:len(pending)-1], s.PrimeDivisors(new(big.Int).Sub(p, big.NewInt(1))))
	}
	return nil
}
