package model

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/pari"
)

// Core writes a non-zero n as d·root², with d squarefree, and returns the primes of
// d. It does not factor a large square.
func Core(s *pari.Session, n *big.Int) (d, root *big.Int, primes []*big.Int) {
	d, root = big.NewInt(int64(n.Sign())), big.NewInt(1)
	if n.BitLen() == 1 {
		return d, root, nil
	}
	s.Scope(func() {
		const odd = "(n)->my(F = factor(abs(n), 2^16)); F = factor(prod(i = 1, #F~, if(F[i, 2] % 2 && !issquare(F[i, 1]), F[i, 1], 1))); [F[i, 1] | i <- [1..#F~], F[i, 2] % 2]"
		for _, p := range s.Call(odd, s.Int(n)).Items() {
			primes = append(primes, p.Int())
			d.Mul(d, p.Int())
		}
	})
	return d, root.Sqrt(root.Quo(n, d)), primes
}
