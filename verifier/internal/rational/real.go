package rational

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/verifier/internal/exact"
)

// CheckReal checks that there is a sample in each interval on which g > 0
// (Lemma 5).
func (l *Local) CheckReal(g exact.Poly, samples []*big.Rat) {
	if len(samples) == 0 && g.Degree() > 10 && AlwaysNegative(l.Checker, g) {
		return
	}
	sturm := l.Euclid(g, l.Derivative(g))
	roots := l.RealRoots(sturm)
	intervals := (roots + 1) / 2
	if g.Lead().Sign() > 0 {
		intervals = roots/2 + 1
	}
	if len(samples) != intervals {
		exact.Reject(exact.KindInterval, "the number of samples is %d, and that of intervals is %d", len(samples), intervals)
	}
	previous := len(g)
	for _, sample := range samples {
		x := exact.FromRat(sample)
		if l.Eval(g, x.Num, x.Den).Sign() <= 0 {
			exact.Reject(exact.KindInterval, "the curve's polynomial is not positive at %s", sample.RatString())
		}
		here := exact.Variations(sturm, func(f exact.Poly) exact.Class { return l.ClassAt(l.V, f, x) })
		if here >= previous {
			exact.Reject(exact.KindInterval, "the sample %s is not in a later interval than the one before", sample.RatString())
		}
		previous = here
		CheckValue(l.Values, l.Value(x))
	}
}

// AlwaysNegative tries to show that g < 0 on the whole line by the signs of
// coefficients, which in high degree is far cheaper than Sturm's sequence. It
// gives up once it has used a quarter of the work or of the memory that is left.
func AlwaysNegative(c *exact.Checker, g exact.Poly) bool {
	leastWork, leastMemory := c.Work/4*3, c.Memory/4*3
	var negative func(f exact.Poly) bool // on x ≥ 0
	negative = func(f exact.Poly) bool {
		if f[0].Sign() >= 0 || f.Lead().Sign() >= 0 || c.Work < leastWork || c.Memory < leastMemory {
			return false
		}
		defer c.Restore(c.Memory)
		c.Hold(2*f.Bytes() + 1024)
		return !slices.ContainsFunc(f, func(a exact.Integer) bool { return a.Sign() > 0 }) ||
			negative(c.Shift(f, exact.One, exact.Two)) && negative(c.Shift(f.Reversed(f.Degree()), exact.One, exact.Two))
	}
	return negative(g) && negative(c.Shift(g, exact.Zero, exact.One.Neg()))
}
