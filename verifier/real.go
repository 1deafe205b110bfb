package verifier

import (
	"math/big"
	"slices"
)

// checkReal checks that there is a sample in each interval on which g > 0
// (Lemma 5).
func (l *local) checkReal(g poly, samples []*big.Rat) {
	if len(samples) == 0 && g.degree() > 10 && l.alwaysNegative(g) {
		return
	}
	sturm := l.euclid(g, l.derivative(g))
	roots := variations(sturm, func(f poly) class { return l.class(l.v, f.lead()) ^ when(f.degree()%2 == 1, negative) }) -
		variations(sturm, func(f poly) class { return l.class(l.v, f.lead()) })
	intervals := (roots + 1) / 2
	if g.lead().sign() > 0 {
		intervals = roots/2 + 1
	}
	if len(samples) != intervals {
		reject(kindInterval, "the number of samples is %d, and that of intervals is %d", len(samples), intervals)
	}
	previous := len(g)
	for _, sample := range samples {
		x := fromRat(sample)
		if l.eval(g, x.num, x.den).sign() <= 0 {
			reject(kindInterval, "the curve's polynomial is not positive at %s", sample.RatString())
		}
		here := variations(sturm, func(f poly) class { return l.classAt(l.v, f, x) })
		if here >= previous {
			reject(kindInterval, "the sample %s is not in a later interval than the one before", sample.RatString())
		}
		previous = here
		checkValue(l.values, l.value(x))
	}
}

// variations counts the changes of sign in Sturm's sequence a₀, a₁, −a₂, −a₃, a₄, …
// As x grows, the count falls by one at each root of a₀.
func variations(sturm chain, sign func(poly) class) (count int) {
	a := sign(sturm[0].a)
	for i, link := range sturm {
		next := sign(link.next)
		if (a != next) == (i%2 == 0) {
			count++
		}
		a = next
	}
	return count
}

// alwaysNegative tries to show that g < 0 on the whole line by the signs of
// coefficients, which in high degree is far cheaper than Sturm's sequence. It
// gives up once it has used a quarter of the work or of the memory that is left.
func (c *checker) alwaysNegative(g poly) bool {
	leastWork, leastMemory := c.work/4*3, c.memory/4*3
	var negative func(f poly) bool // on x ≥ 0
	negative = func(f poly) bool {
		if f[0].sign() >= 0 || f.lead().sign() >= 0 || c.work < leastWork || c.memory < leastMemory {
			return false
		}
		defer c.restore(c.memory)
		c.hold(2*f.bytes() + 1024)
		return !slices.ContainsFunc(f, func(a integer) bool { return a.sign() > 0 }) ||
			negative(c.shift(f, one, two)) && negative(c.shift(f.reversed(f.degree()), one, two))
	}
	return negative(g) && negative(c.shift(g, zero, one.neg()))
}
