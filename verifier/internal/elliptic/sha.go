package elliptic

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/field"
	"github.com/twocover/twocover/verifier/internal/selmer"
)

// excluded makes the checks of docs/certificate-sha.md, and returns the dimension of W that
// they take away.
func excluded(c *exact.Checker, model field.Curve, given *certificate.Elliptic, cuts []selmer.Cut) int {
	if given.Sha == nil {
		return 0
	}
	sums := []*big.Int{new(big.Int)}
	for i, e := range given.Sha.Basis {
		if e.Sign() < 0 || e.BitLen() > len(given.Generators) || !inW(c, e, cuts) {
			exact.Reject(field.KindSha, "vector %d of the subspace of Sha does not lie in W", i+1)
		}
		for _, sum := range sums {
			sums = append(sums, new(big.Int).Xor(sum, e))
		}
	}
	model.CheckObstructions(given.Generators, sums[1:], given.Sha)
	return len(given.Sha.Basis)
}

func inW(c *exact.Checker, e *big.Int, cuts []selmer.Cut) bool {
	for _, cut := range cuts {
		c.Spend(5 * int64(len(cut.Images)))
		var value uint64
		for j, image := range cut.Images {
			value ^= image * uint64(e.Bit(j))
		}
		if value != 0 {
			return false
		}
	}
	return true
}
