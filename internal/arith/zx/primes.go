package zx

import (
	"math/big"
	"slices"
)

// Remove writes a non-zero n as p^exponent·rest, where p does not divide rest. It
// leaves n as it is, and rest is n itself if the exponent is 0.
func Remove(n, p *big.Int) (exponent int, rest *big.Int) {
	var remainder big.Int
	for rest = n; ; exponent++ {
		quotient, _ := new(big.Int).QuoRem(rest, p, &remainder)
		if remainder.Sign() != 0 {
			return exponent, rest
		}
		rest = quotient
	}
}

// Union returns the numbers of the lists, once each and in increasing order.
func Union(lists ...[]*big.Int) []*big.Int {
	all := slices.Concat(lists...)
	slices.SortFunc(all, (*big.Int).Cmp)
	return slices.CompactFunc(all, func(p, q *big.Int) bool { return p.Cmp(q) == 0 })
}
