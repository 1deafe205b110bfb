package exact

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"
)

// An Integer is an immutable integer of any size; the zero value is 0. It is in
// small exactly when its absolute value is below 2⁶², so that the sum of two
// small integers cannot overflow. Arithmetic goes through a checker, which pays
// for each operation before it runs. Use == only if one side is small, and Cmp otherwise.
type Integer struct {
	small int64
	large *big.Int
}

const smallBits = 62

var Zero, One, Two = Integer{}, Integer{small: 1}, Integer{small: 2}

func FromInt(n int64) Integer {
	if -1<<smallBits < n && n < 1<<smallBits {
		return Integer{small: n}
	}
	return Integer{large: big.NewInt(n)}
}

// FromBig keeps n, which must not change afterwards.
func FromBig(n *big.Int) Integer {
	if n.BitLen() <= smallBits {
		return Integer{small: n.Int64()}
	}
	return Integer{large: n}
}

func (a Integer) Big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return big.NewInt(a.small)
}

// Int64 returns a, which must be below 2⁶² in absolute value.
func (a Integer) Int64() int64 { return a.small }

func (a Integer) String() string { return a.Big().String() }

func (a Integer) Words() int64 {
	if a.large == nil {
		return 1
	}
	return int64(a.large.BitLen()+63) / 64
}

// BitLen returns the number of bits in |a|.
func (a Integer) BitLen() int {
	if a.large != nil {
		return a.large.BitLen()
	}
	return bits.Len64(uint64(max(a.small, -a.small)))
}

func (a Integer) Sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.small, 0)
}

func (a Integer) Cmp(b Integer) int {
	if a.large == nil && b.large == nil {
		return cmp.Compare(a.small, b.small)
	}
	return a.Big().Cmp(b.Big())
}

func (a Integer) Neg() Integer {
	if a.large == nil {
		return Integer{small: -a.small}
	}
	return Integer{large: new(big.Int).Neg(a.large)}
}

func (a Integer) Abs() Integer {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

func (c *Checker) Add(a, b Integer) Integer {
	if a.large == nil && b.large == nil {
		c.Spend(3)
		return FromInt(a.small + b.small)
	}
	c.Spend(150 + 6*max(a.Words(), b.Words()))
	return FromBig(new(big.Int).Add(a.Big(), b.Big()))
}

func (c *Checker) Sub(a, b Integer) Integer { return c.Add(a, b.Neg()) }

func (c *Checker) Mul(a, b Integer) Integer {
	c.Spend(5)
	if a.large == nil && b.large == nil {
		high, low := bits.Mul64(uint64(max(a.small, -a.small)), uint64(max(b.small, -b.small)))
		if high == 0 && low < 1<<smallBits {
			return Integer{small: a.small * b.small}
		}
	}
	if a == One {
		return b
	}
	c.Spend(150 + productCost(a.Words(), b.Words()))
	return FromBig(new(big.Int).Mul(a.Big(), b.Big()))
}

// productCost follows Karatsuba's method: three products of half the size.
func productCost(m, n int64) int64 {
	if min(m, n) < 64 {
		return m*n + 6*(m+n)
	}
	return 3 * productCost(m/2, n/2)
}

// Divide returns q and r with a = qb + r and 0 ≤ r < |b|.
func (c *Checker) Divide(a, b Integer) (q, r Integer) {
	if a.large == nil && b.large == nil {
		c.Spend(10)
		q, r := a.small/b.small, a.small%b.small
		if r < 0 {
			q, r = q-int64(b.Sign()), r+b.Abs().small
		}
		return Integer{small: q}, Integer{small: r}
	}
	c.Spend(250 + 2*productCost(max(a.Words()-b.Words(), 0)+1, b.Words()))
	quo, rem := new(big.Int).DivMod(a.Big(), b.Big(), new(big.Int))
	return FromBig(quo), FromBig(rem)
}

// Quo and Mod return the two results of Divide.
func (c *Checker) Quo(a, b Integer) Integer {
	q, _ := c.Divide(a, b)
	return q
}

func (c *Checker) Mod(a, b Integer) Integer {
	_, r := c.Divide(a, b)
	return r
}

// Residue returns a modulo 0 < m < 2³², in [0, m), and allocates nothing.
func (c *Checker) Residue(a Integer, m uint64) uint64 {
	c.Spend(12 * a.Words())
	r := uint(uint64(max(a.small, -a.small)) % m)
	if a.large != nil {
		for _, word := range slices.Backward(a.large.Bits()) {
			_, r = bits.Div(r, uint(word), uint(m))
		}
	}
	if a.Sign() < 0 && r != 0 {
		return m - uint64(r)
	}
	return uint64(r)
}

func (c *Checker) Pow(a Integer, n int) Integer {
	power := One
	for i := bits.Len(uint(n)) - 1; i >= 0; i-- {
		if power = c.Mul(power, power); n>>i&1 == 1 {
			power = c.Mul(power, a)
		}
	}
	return power
}

// GCD is not negative.
func (c *Checker) GCD(a, b Integer) Integer {
	for b != Zero {
		if a, b = b, c.Mod(a, b); b.large != nil {
			c.Spend(a.Words() * (500 + 4*a.Words()))
			return FromBig(new(big.Int).GCD(nil, nil, a.Big(), b.large))
		}
	}
	return a.Abs()
}

// LCM is for a > 0 and b ≠ 0, and is positive.
func (c *Checker) LCM(a, b Integer) Integer { return c.Mul(a, c.Quo(b.Abs(), c.GCD(a, b))) }

func (c *Checker) IsSquare(a Integer) bool {
	_, square := c.Sqrt(a)
	return square
}

// Sqrt reports whether a is a square, and then returns its root.
func (c *Checker) Sqrt(a Integer) (Integer, bool) {
	if a.Sign() < 0 {
		return Zero, false
	}
	c.Spend(2000 + 20*productCost(a.Words(), a.Words()))
	root := FromBig(new(big.Int).Sqrt(a.Big()))
	return root, c.Mul(root, root).Cmp(a) == 0
}

// Strip writes a ≠ 0 as pᵛ·u with p ∤ u, for p > 1, in about log v divisions.
func (c *Checker) Strip(a, p Integer) (v int, u Integer) {
	q, r := c.Divide(a, p)
	if r != Zero {
		return 0, a
	}
	v, u = c.Strip(q, c.Mul(p, p))
	if q, r = c.Divide(u, p); r == Zero {
		return 2*v + 2, q
	}
	return 2*v + 1, u
}

// NonResidue reports whether the Legendre symbol of a at the odd prime p is −1.
func (c *Checker) NonResidue(a, p Integer) bool {
	if a = c.Mod(a, p); p.large != nil {
		c.Spend(p.Words() * (8000 + 200*p.Words()))
		return big.Jacobi(a.Big(), p.large) < 0
	}
	flips := int64(0)
	for m, n := a.small, p.small; m != 0; m, n = n%m, m {
		c.Spend(15)
		twos := int64(bits.TrailingZeros64(uint64(m)))
		m >>= twos
		flips ^= twos&(n>>1^n>>2) ^ (m&n)>>1 // the laws for (2/n) and for (m/n)(n/m), in bit 0
	}
	return a != Zero && flips&1 == 1
}
