package coq

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

const (
	// maxPrimeBits keeps p − 1 easy to factor.
	maxPrimeBits = 128
	// maxAvoiding bounds the primes at which proof/Descent.v rules out a minor's roots.
	maxAvoiding = 1000
)

// checkPrimes refuses a listed prime that is too large. A descent also needs a small
// prime with no point at infinity, as z is a minor of every element.
func (h *hints) checkPrimes(descent bool) error {
	for _, p := range h.places {
		if p.BitLen() > maxPrimeBits {
			return fmt.Errorf("the proof lists a prime of %d bits, and the limit for Coq is %d", p.BitLen(), maxPrimeBits)
		}
	}
	if descent && !slices.ContainsFunc(fp.Primes(maxAvoiding)[1:], func(q uint32) bool {
		p := big.NewInt(int64(q))
		exponent, unit := zx.Remove(h.model[len(h.model)-1], p)
		return exponent%2 == 1 || big.Jacobi(unit, p) < 0
	}) {
		return fmt.Errorf("the model's leading coefficient is a square at every odd prime below %d, which is the limit for Coq", maxAvoiding)
	}
	return nil
}

// addPrimes proves the listed primes, as proof/Primes.v asks.
func (h *hints) addPrimes(s *pari.Session) {
	pending := slices.DeleteFunc(slices.Clone(h.places), func(p *big.Int) bool { return p.Sign() == 0 })
	for len(pending) > 0 { // The largest comes first, and before the primes of p − 1.
		p := pending[len(pending)-1]
		h.primes = append(h.primes, pair{p, s.Call("lift", s.Call("znprimroot", s.Int(p))).Int()})
		pending = zx.Union(pending[:len(pending)-1], s.PrimeDivisors(new(big.Int).Sub(p, big.NewInt(1))))
	}
}
