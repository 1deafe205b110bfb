package local

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// cofactorPrimeBound is ample: a small cofactor only shortens the search, apart
// from the primes up to the degree, which can divide every value.
const cofactorPrimeBound = 1000

// ProveIrreducible finds a value of a primitive irreducible polynomial that is almost prime.
func ProveIrreducible(s *pari.Session, m zx.Poly) certificate.Irreducibility {
	if zx.Lead(m).Sign() < 0 {
		m = zx.Scale(m, big.NewInt(-1))
	}
	bound := rootBound(m)
	for slack := int64(1); ; slack++ {
		at := new(big.Int).Add(bound, big.NewInt(slack))
		value := zx.Eval(m, at)
		prime := withoutPrimes(value, fp.Primes(int(min(slack, cofactorPrimeBound))))
		cofactor := value.Quo(value, prime)
		if s.Check(); cofactor.Cmp(big.NewInt(slack)) <= 0 && s.IsProbablePrime(prime) {
			return certificate.Irreducibility{At: at, Cofactor: cofactor, Proof: ProvePrime(s, prime)}
		}
	}
}

// withoutPrimes returns the part of a positive n that is prime to the primes.
func withoutPrimes(n *big.Int, primes []uint32) *big.Int {
	n = new(big.Int).Set(n)
	for _, p := range primes {
		for field := fp.New(uint64(p)); field.Int(n) == 0; {
			n.Quo(n, big.NewInt(int64(p)))
		}
	}
	return n
}

// rootBound returns the least positive R with mₙRⁿ > Σ |mᵢ|Rⁱ, over i < n.
func rootBound(m zx.Poly) *big.Int {
	excess := zx.Clone(m)
	for _, c := range excess[:len(m)-1] {
		c.Neg(c.Abs(c))
	}
	below := new(big.Int) // the greatest R that fails, found bit by bit
	for bit := zx.BitLen(m) + 1; bit >= 0; bit-- {
		if zx.Eval(excess, below.SetBit(below, bit, 1)).Sign() > 0 {
			below.SetBit(below, bit, 0)
		}
	}
	return below.Add(below, big.NewInt(1))
}
