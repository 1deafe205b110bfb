package zx

import (
	"math/big"
	"math/bits"
)

// The functions of this file are the cases in which every step fits an int64,
// which their callers test by the length of the arguments. They spare allocations,
// which is where the time goes on a small curve.

// wordBits is the length that an absolute value may have.
const wordBits = 63

// shortPoly is the number of coefficients that stay on the stack.
const shortPoly = 16

func words(storage []int64, f Poly) []int64 {
	for _, c := range f {
		storage = append(storage, c.Int64())
	}
	return storage
}

// sumBits bounds the length of a sum of len(f) coefficients of f, each times a
// number of the given length.
func sumBits(f Poly, factor int) int { return BitLen(f) + factor + bits.Len(uint(len(f))) }

// SmallForm is EvalForm if its steps fit machine words, and otherwise returns
// false. length is BitLen(f).
func SmallForm(f Poly, length int, a, b *big.Int) (int64, bool) {
	if length+len(f)&^1*max(a.BitLen(), b.BitLen())+bits.Len(uint(len(f))) > wordBits {
		return 0, false
	}
	x, z, value, power := a.Int64(), b.Int64(), int64(0), int64(1)
	if len(f)%2 == 0 {
		power = z
	}
	for i := len(f) - 1; i >= 0; i-- {
		value, power = value*x+f[i].Int64()*power, power*z
	}
	return value, true
}

func shiftWords(f Poly, r, s int64) Poly {
	g := words(make([]int64, 0, shortPoly), f)
	for i := range g {
		for j := len(g) - 2; j >= i; j-- {
			g[j] += g[j+1] * r
		}
	}
	for i, power := 1, s; i < len(g); i, power = i+1, power*s {
		g[i] *= power
	}
	return Ints(g...)
}

func pseudoRemWords(f, divisor Poly) Poly {
	r, g := words(make([]int64, 0, shortPoly), f), words(make([]int64, 0, shortPoly), divisor)
	m := len(g) - 1
	for i := len(r) - 1; i >= m; i-- {
		for j := range i {
			r[j] *= g[m]
		}
		for j, c := range g[:m] {
			r[i-m+j] -= r[i] * c
		}
	}
	return Ints(r[:m]...)
}
