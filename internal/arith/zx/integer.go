package zx

import (
	"math/big"
	"slices"
)

// Divides reports whether d, which is not zero, divides n.
func Divides(d, n *big.Int) bool { return new(big.Int).Rem(n, d).Sign() == 0 }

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

// Fraction returns the first r and d > 0 with r ≡ d·a that Euclid's algorithm meets
// on a ≥ 0 and the modulus, and that are small enough. It returns nil if none are.
func Fraction(a, modulus *big.Int, small func(r, d *big.Int) bool) (r, d *big.Int) {
	v := Make(6)
	r0, r1, d0, d1, q, t := v[0].Set(modulus), v[1].Set(a), v[2], v[3].SetInt64(1), v[4], v[5]
	for !small(r1, d1) {
		if r1.Sign() == 0 {
			return nil, nil
		}
		q.QuoRem(r0, r1, t)
		r0, r1, t = r1, t, r0
		d0, d1 = d1, d0.Sub(d0, t.Mul(q, d1))
	}
	if d1.Sign() < 0 {
		return r1.Neg(r1), d1.Neg(d1)
	}
	return r1, d1
}

// Power returns one·uⁿ for n ≥ 0, in any ring with the product mul.
func Power[T any](one, u T, n int, mul func(T, T) T) T {
	power := one
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			power = mul(power, u)
		}
		if n > 1 {
			u = mul(u, u)
		}
	}
	return power
}
