package exact

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
)

// CheckPrime proves p prime (Lemma 8).
func (c *Checker) CheckPrime(p *big.Int, proof []certificate.PrimeStep) {
	if p.BitLen() > certificate.MaxPrimeBits {
		Reject(KindLimit, "the number of bits in a prime is %d, past the limit of %d", p.BitLen(), certificate.MaxPrimeBits)
	}
	n := FromBig(p)
	for i, step := range proof {
		s := FromBig(step.S)
		if s.Sign() <= 0 || s.Cmp(n) >= 0 {
			Reject(KindPrimality, "step %d of the primality proof needs 0 < S < N", i+1)
		}
		q, r := c.Divide(c.Sub(c.Add(n, One), FromBig(step.T)), s)
		if r != Zero || q.Cmp(n) >= 0 || !c.largeEnough(q, n) {
			Reject(KindPrimality, "step %d of the primality proof needs an integer Q with (N^(1/4) + 1)² < Q < N", i+1)
		}
		c.checkOrder(n, q, step, i)
		n = q
	}
	if !c.SmallPrime(n) {
		Reject(KindPrimality, "%v is not a prime below 2^64", n)
	}
}

// SmallPrime uses trial division, or the Baillie–PSW test, which has no
// exception below 2⁶⁴.
func (c *Checker) SmallPrime(n Integer) bool {
	if n.large != nil || n.small > 1<<22 {
		c.Spend(100_000)
		return n.Big().IsUint64() && n.Big().ProbablyPrime(0)
	}
	c.Spend(10_000)
	for d := int64(2); d*d <= n.small; d++ {
		if n.small%d == 0 {
			return false
		}
	}
	return n.small > 1
}

// largeEnough reports whether q > 1 and (√q − 1)⁴ > n, which is
// q² + 6q + 1 − n > 4(q + 1)√q.
func (c *Checker) largeEnough(q, n Integer) bool {
	left := c.Add(c.Mul(q, c.Add(q, FromInt(6))), c.Sub(One, n))
	right := c.Mul(c.Mul(FromInt(16), q), c.Pow(c.Add(q, One), 2))
	return q.Cmp(One) > 0 && left.Sign() > 0 && c.Pow(left, 2).Cmp(right) > 0
}

// checkOrder checks that the step's curve is elliptic, and that S·(X, Y) has
// order q on it, modulo every prime factor of n.
func (c *Checker) checkOrder(n, q Integer, step certificate.PrimeStep, index int) {
	a, x, y := c.Mod(FromBig(step.A), n), c.Mod(FromBig(step.X), n), c.Mod(FromBig(step.Y), n)
	b := c.Sub(c.Mul(y, y), c.Mul(x, c.Add(c.Mul(x, x), a)))
	discriminant := c.Add(c.Mul(FromInt(4), c.Pow(a, 3)), c.Mul(FromInt(27), c.Pow(b, 2)))
	if c.GCD(c.Mul(FromInt(6), discriminant), n) != One {
		Reject(KindPrimality, "step %d of the primality proof has a singular curve", index+1)
	}
	e := ellipticCurve{c, n, a}
	point := e.multiple(&ellipticPoint{x, y}, step.S)
	last := e.multiple(point, c.Sub(q, One).Big())
	if last == nil || last.x.Cmp(point.x) != 0 || c.Mod(c.Add(last.y, point.y), n) != Zero {
		Reject(KindPrimality, "step %d of the primality proof has no point of order Q", index+1)
	}
}

// An ellipticCurve is y² = x³ + ax + b modulo n.
type ellipticCurve struct {
	*Checker
	n, a Integer
}

// An ellipticPoint is finite modulo every prime factor of n. Nil stands for a
// computation that met a denominator with no inverse.
type ellipticPoint struct{ x, y Integer }

// multiple returns k·p, for k ≥ 1.
func (e ellipticCurve) multiple(p *ellipticPoint, k *big.Int) *ellipticPoint {
	sum := p
	for i := k.BitLen() - 2; i >= 0 && sum != nil; i-- {
		tangent := e.Add(e.Mul(FromInt(3), e.Mul(sum.x, sum.x)), e.a)
		if sum = e.chord(sum, sum, tangent, e.Mul(Two, sum.y)); sum != nil && k.Bit(i) == 1 {
			sum = e.chord(sum, p, e.Sub(sum.y, p.y), e.Sub(sum.x, p.x))
		}
	}
	return sum
}

// chord returns p + q, given that the line through them has the slope rise/run.
func (e ellipticCurve) chord(p, q *ellipticPoint, rise, run Integer) *ellipticPoint {
	e.Spend(e.n.Words() * (1200 + 8*e.n.Words()))
	inverse := new(big.Int).ModInverse(e.Mod(run, e.n).Big(), e.n.Big())
	if inverse == nil {
		return nil
	}
	slope := e.Mod(e.Mul(rise, FromBig(inverse)), e.n)
	x := e.Mod(e.Sub(e.Mul(slope, slope), e.Add(p.x, q.x)), e.n)
	return &ellipticPoint{x, e.Mod(e.Sub(e.Mul(slope, e.Sub(p.x, x)), p.y), e.n)}
}
