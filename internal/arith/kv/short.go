package kv

import (
	"math/big"

	"github.com/twocover/twocover/internal/lists"
)

// A short is an Int modulo 2⁶⁴, where machine arithmetic wraps round.
type short []uint64

func shorten(u Int) short {
	s := make(short, len(u))
	var low big.Int
	for i := range u {
		s[i] = low.And(&u[i], wordMask).Uint64()
	}
	return s
}

var wordMask = new(big.Int).SetUint64(1<<64 - 1)

func shortenAll(list []Int) []short {
	return lists.Map(list, shorten)
}

// addImage adds c times the image of u under the matrix m to s.
func (s short) addImage(c uint64, m []short, u short) {
	for j, column := range m {
		factor := c * u[j]
		for i := range s {
			s[i] += factor * column[i]
		}
	}
}

func dyadicOf(at Completion) *dyadic {
	if prime, ok := at.(*Prime); ok && prime.IsDyadic() {
		return prime.units()
	}
	return nil
}

func (d *dyadic) mul(u, w short) short {
	product := make(short, len(u))
	d.addProduct(product, u, w)
	return product
}

// addProduct adds u·w to sum.
func (d *dyadic) addProduct(sum, u, w short) {
	for i, c := range u {
		if c != 0 {
			sum.addImage(c, d.table[i], w)
		}
	}
}

// formClass returns the class of zⁿ·f(x/z), or false if 64 bits do not show it.
// A cover above 2 has thousands of samples, and few values need more.
func (d *dyadic) formClass(f []short, x, z short) (Class, bool) {
	copy(d.value, f[len(f)-1])
	clear(d.power)
	d.power[0] = 1
	for i := len(f) - 2; i >= 0; i-- {
		clear(d.next)
		d.addProduct(d.next, z, d.power)
		d.power, d.next = d.next, d.power
		clear(d.next)
		d.addProduct(d.next, x, d.value)
		d.addProduct(d.next, d.power, f[i])
		d.value, d.next = d.next, d.value
	}
	// Each division by ϖ costs one bit, and the class of a unit needs three.
	for valuation := range Class(64 - 3 + 1) {
		clear(d.next)
		d.next.addImage(1, d.tau, d.value)
		var odd uint64
		for i, c := range d.next {
			odd, d.next[i] = odd|c&1, c>>1
		}
		if odd == 1 {
			return valuation&1 | d.class(d.value), true
		}
		d.value, d.next = d.next, d.value
	}
	return 0, false
}
