package verifier

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
)

// checkPrime proves p prime (Lemma 8).
func (c *checker) checkPrime(p *big.Int, proof []certificate.PrimeStep) {
	if p.BitLen() > certificate.MaxPrimeBits {
		reject(KindLimit, "the number of bits in a prime is %d, past the limit of %d", p.BitLen(), certificate.MaxPrimeBits)
	}
	n := fromBig(p)
	for i, step := range proof {
		s := fromBig(step.S)
		if s.sign() <= 0 || s.cmp(n) >= 0 {
			reject(kindPrimality, "step %d of the primality proof needs 0 < S < N", i+1)
		}
		q, r := c.divide(c.sub(c.add(n, one), fromBig(step.T)), s)
		if r != zero || q.cmp(n) >= 0 || !c.largeEnough(q, n) {
			reject(kindPrimality, "step %d of the primality proof needs an integer Q with (N^(1/4) + 1)² < Q < N", i+1)
		}
		c.checkOrder(n, q, step, i)
		n = q
	}
	if !c.smallPrime(n) {
		reject(kindPrimality, "%v is not a prime below 2^64", n)
	}
}

// smallPrime uses trial division, or the Baillie–PSW test, which has no
// exception below 2⁶⁴.
func (c *checker) smallPrime(n integer) bool {
	if n.large != nil || n.small > 1<<22 {
		c.spend(100_000)
		return n.big().IsUint64() && n.big().ProbablyPrime(0)
	}
	c.spend(10_000)
	for d := int64(2); d*d <= n.small; d++ {
		if n.small%d == 0 {
			return false
		}
	}
	return n.small > 1
}

// largeEnough reports whether q > 1 and (√q − 1)⁴ > n, which is
// q² + 6q + 1 − n > 4(q + 1)√q.
func (c *checker) largeEnough(q, n integer) bool {
	left := c.add(c.mul(q, c.add(q, fromInt(6))), c.sub(one, n))
	right := c.mul(c.mul(fromInt(16), q), c.pow(c.add(q, one), 2))
	return q.cmp(one) > 0 && left.sign() > 0 && c.pow(left, 2).cmp(right) > 0
}

// checkOrder checks that the step's curve is elliptic, and that S·(X, Y) has
// order q on it, modulo every prime factor of n.
func (c *checker) checkOrder(n, q integer, step certificate.PrimeStep, index int) {
	a, x, y := c.mod(fromBig(step.A), n), c.mod(fromBig(step.X), n), c.mod(fromBig(step.Y), n)
	b := c.sub(c.mul(y, y), c.mul(x, c.add(c.mul(x, x), a)))
	discriminant := c.add(c.mul(fromInt(4), c.pow(a, 3)), c.mul(fromInt(27), c.pow(b, 2)))
	if c.gcd(c.mul(fromInt(6), discriminant), n) != one {
		reject(kindPrimality, "step %d of the primality proof has a singular curve", index+1)
	}
	e := ellipticCurve{c, n, a}
	point := e.multiple(&ellipticPoint{x, y}, step.S)
	last := e.multiple(point, c.sub(q, one).big())
	if last == nil || last.x.cmp(point.x) != 0 || c.mod(c.add(last.y, point.y), n) != zero {
		reject(kindPrimality, "step %d of the primality proof has no point of order Q", index+1)
	}
}

// An ellipticCurve is y² = x³ + ax + b modulo n.
type ellipticCurve struct {
	*checker
	n, a integer
}

// An ellipticPoint is finite modulo every prime factor of n. Nil stands for a
// computation that met a denominator with no inverse.
type ellipticPoint struct{ x, y integer }

// multiple returns k·p, for k ≥ 1.
func (e ellipticCurve) multiple(p *ellipticPoint, k *big.Int) *ellipticPoint {
	sum := p
	for i := k.BitLen() - 2; i >= 0 && sum != nil; i-- {
		tangent := e.add(e.mul(fromInt(3), e.mul(sum.x, sum.x)), e.a)
		if sum = e.chord(sum, sum, tangent, e.mul(two, sum.y)); sum != nil && k.Bit(i) == 1 {
			sum = e.chord(sum, p, e.sub(sum.y, p.y), e.sub(sum.x, p.x))
		}
	}
	return sum
}

// chord returns p + q, given that the line through them has the slope rise/run.
func (e ellipticCurve) chord(p, q *ellipticPoint, rise, run integer) *ellipticPoint {
	e.spend(e.n.words() * (1200 + 8*e.n.words()))
	inverse := new(big.Int).ModInverse(e.mod(run, e.n).big(), e.n.big())
	if inverse == nil {
		return nil
	}
	slope := e.mod(e.mul(rise, fromBig(inverse)), e.n)
	x := e.mod(e.sub(e.mul(slope, slope), e.add(p.x, q.x)), e.n)
	return &ellipticPoint{x, e.mod(e.sub(e.mul(slope, e.sub(p.x, x)), p.y), e.n)}
}
