package verifier

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
)

// checkPrime proves p prime (Lemma 8). It checks the steps from the smallest up,
// so that only a true proof can lead it to large numbers.
func (c *checker) checkPrime(p *big.Int, proof []certificate.PrimeStep) {
	if p.BitLen() > certificate.MaxPrimeBits {
		reject(KindLimit, "the number of bits in a prime is %d, past the limit of %d", p.BitLen(), certificate.MaxPrimeBits)
	}
	numbers := []integer{fromBig(p)}
	for i, step := range proof {
		n, s := numbers[i], fromBig(step.S)
		if s.sign() <= 0 || s.cmp(n) >= 0 {
			reject(kindPrimality, "step %d of the primality proof needs 0 < S < N", i+1)
		}
		q, r := c.divide(c.add(c.add(n, one), fromBig(step.T).neg()), s)
		if r != zero || q.cmp(n) >= 0 || !c.largeEnough(q, n) {
			reject(kindPrimality, "step %d of the primality proof needs an integer Q with (N^(1/4) + 1)² < Q < N", i+1)
		}
		numbers = append(numbers, q)
	}
	if last := numbers[len(proof)]; !c.smallPrime(last) {
		reject(kindPrimality, "%v is not a prime below 2^64", last)
	}
	for i, step := range slices.Backward(proof) {
		c.checkOrder(numbers[i], numbers[i+1], step, i)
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
	left := c.add(c.mul(q, c.add(q, fromInt(6))), c.add(one, n.neg()))
	right := c.mul(c.mul(fromInt(16), q), c.pow(c.add(q, one), 2))
	return q.cmp(one) > 0 && left.sign() > 0 && c.pow(left, 2).cmp(right) > 0
}

// checkOrder checks that the step's curve is elliptic, and that S·(X, Y) has
// order q on it, modulo every prime factor of n.
func (c *checker) checkOrder(n, q integer, step certificate.PrimeStep, index int) {
	a, x, y := c.mod(fromBig(step.A), n), c.mod(fromBig(step.X), n), c.mod(fromBig(step.Y), n)
	b := c.add(c.mul(y, y), c.mul(x, c.add(c.mul(x, x), a)).neg())
	discriminant := c.add(c.mul(fromInt(4), c.pow(a, 3)), c.mul(fromInt(27), c.pow(b, 2)))
	if c.gcd(c.mul(fromInt(6), discriminant), n) != one {
		reject(kindPrimality, "step %d of the primality proof has a singular curve", index+1)
	}
	// A true step has numbers about as long as n, and they pay for most of it.
	words, paid := n.words(), a.words()+x.words()+y.words()-3
	c.spend(max(0, 96*words*(3000+1000*words+15*words*words)-16_000_000*paid))
	e := ellipticCurve{n.big(), a.big()}
	point := e.multiple(&ellipticPoint{x.big(), y.big()}, step.S)
	last := e.multiple(point, c.add(q, one.neg()).big())
	if last == nil || last.x.Cmp(point.x) != 0 || c.mod(c.add(fromBig(last.y), fromBig(point.y)), n) != zero {
		reject(kindPrimality, "step %d of the primality proof has no point of order Q", index+1)
	}
}

// An ellipticCurve is y² = x³ + ax + b modulo n.
type ellipticCurve struct{ n, a *big.Int }

// An ellipticPoint is finite modulo every prime factor of n. Nil stands for a
// computation that met a denominator with no inverse.
type ellipticPoint struct{ x, y *big.Int }

func (e ellipticCurve) multiple(p *ellipticPoint, k *big.Int) *ellipticPoint {
	sum := p
	for i := k.BitLen() - 2; i >= 0 && sum != nil; i-- {
		tangent := new(big.Int).Mul(sum.x, sum.x)
		tangent.Add(tangent.Mul(tangent, big.NewInt(3)), e.a)
		if sum = e.add(sum, sum, tangent, new(big.Int).Lsh(sum.y, 1)); sum != nil && k.Bit(i) == 1 {
			sum = e.add(sum, p, new(big.Int).Sub(sum.y, p.y), new(big.Int).Sub(sum.x, p.x))
		}
	}
	return sum
}

// add returns p + q, given that the line through them has the slope rise/run.
func (e ellipticCurve) add(p, q *ellipticPoint, rise, run *big.Int) *ellipticPoint {
	if run.ModInverse(run.Mod(run, e.n), e.n) == nil {
		return nil
	}
	slope := rise.Mod(rise.Mul(rise, run), e.n)
	x, y := new(big.Int).Mul(slope, slope), new(big.Int)
	x.Mod(x.Sub(x.Sub(x, p.x), q.x), e.n)
	y.Mod(y.Sub(y.Mul(y.Sub(p.x, x), slope), p.y), e.n)
	return &ellipticPoint{x, y}
}
