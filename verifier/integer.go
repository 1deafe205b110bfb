package verifier

import (
	"cmp"
	"math/big"
	"math/bits"
)

// An integer is an immutable integer of any size; the zero value is 0. It is in
// small exactly when its absolute value is below 2⁶², so that the sum of two
// small integers cannot overflow. Arithmetic goes through a checker, which pays
// for each operation before it runs.
type integer struct {
	small int64
	large *big.Int
}

const smallBits = 62

var zero, one, two = integer{}, integer{small: 1}, integer{small: 2}

func fromInt(n int64) integer {
	if -1<<smallBits < n && n < 1<<smallBits {
		return integer{small: n}
	}
	return integer{large: big.NewInt(n)}
}

// fromBig keeps n, which must not change afterwards.
func fromBig(n *big.Int) integer {
	if n.BitLen() <= smallBits {
		return integer{small: n.Int64()}
	}
	return integer{large: n}
}

func (a integer) big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return big.NewInt(a.small)
}

func (a integer) String() string { return a.big().String() }

func (a integer) words() int64 {
	if a.large == nil {
		return 1
	}
	return int64(a.large.BitLen()+63) / 64
}

func (a integer) sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.small, 0)
}

func (a integer) cmp(b integer) int {
	if a.large == nil && b.large == nil {
		return cmp.Compare(a.small, b.small)
	}
	return a.big().Cmp(b.big())
}

func (a integer) neg() integer {
	if a.large == nil {
		return integer{small: -a.small}
	}
	return integer{large: new(big.Int).Neg(a.large)}
}

func (a integer) abs() integer {
	if a.sign() < 0 {
		return a.neg()
	}
	return a
}

func (c *checker) add(a, b integer) integer {
	if a.large == nil && b.large == nil {
		c.spend(3)
		return fromInt(a.small + b.small)
	}
	c.spend(150 + 6*max(a.words(), b.words()))
	return fromBig(new(big.Int).Add(a.big(), b.big()))
}

func (c *checker) sub(a, b integer) integer { return c.add(a, b.neg()) }

func (c *checker) mul(a, b integer) integer {
	c.spend(5)
	if a.large == nil && b.large == nil {
		high, low := bits.Mul64(uint64(max(a.small, -a.small)), uint64(max(b.small, -b.small)))
		if high == 0 && low < 1<<smallBits {
			return integer{small: a.small * b.small}
		}
	}
	if a == one {
		return b
	}
	c.spend(150 + productCost(a.words(), b.words()))
	return fromBig(new(big.Int).Mul(a.big(), b.big()))
}

// productCost follows Karatsuba's method: three products of half the size.
func productCost(m, n int64) int64 {
	if min(m, n) < 64 {
		return m*n + 6*(m+n)
	}
	return 3 * productCost(m/2, n/2)
}

// divide returns q and r with a = qb + r and 0 ≤ r < |b|.
func (c *checker) divide(a, b integer) (q, r integer) {
	if a.large == nil && b.large == nil {
		c.spend(10)
		q, r := a.small/b.small, a.small%b.small
		if r < 0 {
			q, r = q-int64(b.sign()), r+b.abs().small
		}
		return integer{small: q}, integer{small: r}
	}
	c.spend(250 + 2*productCost(max(a.words()-b.words(), 0)+1, b.words()))
	quo, rem := new(big.Int).DivMod(a.big(), b.big(), new(big.Int))
	return fromBig(quo), fromBig(rem)
}

func (c *checker) quo(a, b integer) integer {
	q, _ := c.divide(a, b)
	return q
}

func (c *checker) mod(a, b integer) integer {
	_, r := c.divide(a, b)
	return r
}

func (c *checker) pow(a integer, n int) integer {
	power := one
	for i := bits.Len(uint(n)) - 1; i >= 0; i-- {
		if power = c.mul(power, power); n>>i&1 == 1 {
			power = c.mul(power, a)
		}
	}
	return power
}

// gcd is not negative.
func (c *checker) gcd(a, b integer) integer {
	for b != zero {
		if a, b = b, c.mod(a, b); b.large != nil {
			c.spend(a.words() * (500 + 4*a.words()))
			return fromBig(new(big.Int).GCD(nil, nil, a.big(), b.large))
		}
	}
	return a.abs()
}

func (c *checker) isSquare(a integer) bool {
	if a.sign() < 0 {
		return false
	}
	c.spend(2000 + 20*productCost(a.words(), a.words()))
	root := fromBig(new(big.Int).Sqrt(a.big()))
	return c.mul(root, root).cmp(a) == 0
}

// strip writes a ≠ 0 as pᵛ·u with p ∤ u, for p > 1, in about log v divisions.
func (c *checker) strip(a, p integer) (v int, u integer) {
	q, r := c.divide(a, p)
	if r != zero {
		return 0, a
	}
	v, u = c.strip(q, c.mul(p, p))
	if q, r = c.divide(u, p); r == zero {
		return 2*v + 2, q
	}
	return 2*v + 1, u
}

// nonResidue reports whether the Legendre symbol of a at the odd prime p is −1.
func (c *checker) nonResidue(a, p integer) bool {
	if a = c.mod(a, p); p.large != nil {
		c.spend(p.words() * (8000 + 200*p.words()))
		return big.Jacobi(a.big(), p.large) < 0
	}
	flips := int64(0)
	for m, n := a.small, p.small; m != 0; m, n = n%m, m {
		c.spend(15)
		twos := int64(bits.TrailingZeros64(uint64(m)))
		m >>= twos
		flips ^= twos&(n>>1^n>>2) ^ (m&n)>>1 // the laws for (2/n) and for (m/n)(n/m), in bit 0
	}
	return a != zero && flips&1 == 1
}
