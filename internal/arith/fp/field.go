// Package fp is arithmetic modulo an odd prime below 2³¹, and with polynomials
// over that field, in machine words.
package fp

import (
	"math/big"
	"math/bits"
)

// MaxPrime bounds the primes of this package. A product of two residues, plus
// another such product, fits a word.
const MaxPrime = 1 << 31

// A Field is Z/P. Its elements are the uint64 values below P.
type Field struct {
	P       uint64
	inverse uint64 // ⌊(2⁶⁴−1)/P⌋
}

// New returns the field of p elements.
func New(p uint64) Field { return Field{p, ^uint64(0) / p} }

// Reduce returns a mod P, for any a.
func (k Field) Reduce(a uint64) uint64 {
	// Barrett: the estimated quotient is short by at most 1.
	q, _ := bits.Mul64(a, k.inverse)
	a -= q * k.P
	if a >= k.P {
		a -= k.P
	}
	return a
}

// Int64 returns a mod P.
func (k Field) Int64(a int64) uint64 {
	if a < 0 {
		return k.Neg(k.Reduce(uint64(-a)))
	}
	return k.Reduce(uint64(a))
}

// Int returns a mod P.
func (k Field) Int(a *big.Int) uint64 {
	var r uint64
	words := a.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		if r == 0 {
			r = k.Reduce(uint64(words[i]))
		} else {
			_, r = bits.Div64(r, uint64(words[i]), k.P)
		}
	}
	if a.Sign() < 0 {
		return k.Neg(r)
	}
	return r
}

// Add returns a + b.
func (k Field) Add(a, b uint64) uint64 { return min(a+b, a+b-k.P) }

// Sub returns a − b.
func (k Field) Sub(a, b uint64) uint64 { return min(a-b, a-b+k.P) }

// Neg returns −a.
func (k Field) Neg(a uint64) uint64 { return k.Sub(0, a) }

// Mul returns a·b.
func (k Field) Mul(a, b uint64) uint64 { return k.Reduce(a * b) }

// Inv returns 1/a, for a ≠ 0.
func (k Field) Inv(a uint64) uint64 {
	r0, r1, u0, u1 := uint32(k.P), uint32(a), int64(0), int64(1)
	for r1 > 1 {
		q := r0 / r1
		r0, r1, u0, u1 = r1, r0-q*r1, u1, u0-int64(q)*u1
	}
	if u1 < 0 {
		u1 += int64(k.P)
	}
	return uint64(u1)
}

// NonSquare reports whether a non-zero a is not a square.
func (k Field) NonSquare(a uint64) bool { return Jacobi(a, k.P) < 0 }

// Sqrt returns a square root of a, by the method of Tonelli and Shanks. If a has none, the result
// means nothing.
func (k Field) Sqrt(a uint64) uint64 {
	if a == 0 || k.P == 2 {
		return a
	}
	twos := bits.TrailingZeros64(k.P - 1)
	odd := (k.P - 1) >> twos
	half := k.pow(a, odd/2)
	root := k.Mul(a, half)
	excess := k.Mul(root, half) // root² over a, whose order is a power of 2
	if excess == 1 {
		return root
	}
	generator := uint64(2)
	for !k.NonSquare(generator) {
		generator++
	}
	for generator = k.pow(generator, odd); twos > 1; twos-- {
		square := k.Mul(generator, generator)
		if k.pow(excess, 1<<(twos-2)) != 1 {
			root, excess = k.Mul(root, generator), k.Mul(excess, square)
		}
		generator = square
	}
	return root
}

func (k Field) pow(a, n uint64) uint64 {
	power := uint64(1)
	for ; n > 0; a, n = k.Mul(a, a), n/2 {
		if n%2 == 1 {
			power = k.Mul(power, a)
		}
	}
	return power
}

// Jacobi returns the Jacobi symbol (a/n), for any odd n.
func Jacobi(a, n uint64) int {
	var flips uint64 // bit 1 counts the changes of sign
	for a %= n; a != 0; {
		twos := uint64(bits.TrailingZeros64(a))
		a >>= twos
		flips ^= twos << 1 & (n ^ n>>1)
		flips ^= a & n
		a, n = n%a, a
	}
	if n != 1 {
		return 0
	}
	return 1 - int(flips&2)
}
