package field

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
)

// index returns the Cauchy index of f/M between two rationals, for f ≠ 0 of lower
// degree: the sum of the signs of f·M′ at the roots of M there (Lemma K6).
func (k *field) index(f exact.Poly, lower, upper exact.Fraction) int {
	defer k.Restore(k.Memory)
	sturm := k.Euclid(k.modulus, f)
	return exact.Variations(sturm, func(f exact.Poly) exact.Class { return k.ClassAt(exact.Place{}, f, lower) }) -
		exact.Variations(sturm, func(f exact.Poly) exact.Class { return k.ClassAt(exact.Place{}, f, upper) })
}

// realPlaces counts the real roots of M. They lie within 1 + max |Mᵢ| of 0.
func (k *field) realPlaces() int {
	bound := exact.One
	for _, a := range k.modulus {
		bound = k.Add(bound, a.Abs())
	}
	return k.index(k.Derivative(k.modulus), exact.Fraction{Num: bound.Neg(), Den: exact.One}, exact.Fraction{Num: bound, Den: exact.One})
}

// checkEmbedding checks that the interval holds one root of the field polynomial.
// The class of a number is 1 if it is negative there. In degree 1 the root may be the
// upper end: then slope is 0, but every number is rational.
func (k *field) checkEmbedding(given *certificate.Embedding) completion {
	lower, upper := exact.FromRat(given.Lower), exact.FromRat(given.Upper)
	lower.Num, upper.Num = k.Mul(lower.Num, k.scale), k.Mul(upper.Num, k.scale)
	if roots := k.index(k.Derivative(k.modulus), lower, upper); roots != 1 {
		exact.Reject(exact.KindPlaces, "the interval holds %d roots of the field polynomial, not 1", max(roots, 0))
	}
	slope := k.Eval(k.modulus, upper.Num, upper.Den).Sign()
	sign := func(u number) class {
		if len(u.Num) == 1 {
			return class(1-u.Num[0].Sign()) / 2
		}
		return class(1-slope*k.index(u.Num, lower, upper)) / 2
	}
	return completion{sign, []class{1}}
}

// checkIntervals checks that there is a sample in each interval on which g > 0.
func (l *local) checkIntervals(g poly, samples []*big.Rat) {
	sturm := l.prepare(l.chain(g, l.differentiate(g, 1)))
	roots := sturm.changes(func(f poly) class { return l.classOf(f.lead()) ^ class(f.degree()%2) }) -
		sturm.changes(func(f poly) class { return l.classOf(f.lead()) })
	intervals := (roots + 1) / 2
	if sturm.leads[0] == 0 {
		intervals = roots/2 + 1
	}
	if len(samples) != intervals {
		exact.Reject(exact.KindInterval, "there are %d samples for %d intervals", len(samples), intervals)
	}
	previous := len(g)
	for _, sample := range samples {
		at := abscissa{whole(exact.FromBig(sample.Num())), whole(exact.FromBig(sample.Denom()))}
		if value := l.evaluate(g, at.x, at.z); value.isZero() || l.classOf(value) != 0 {
			exact.Reject(exact.KindInterval, "the curve's polynomial is not positive at %s", sample.RatString())
		}
		here := sturm.changes(func(f poly) class { return l.classNear(f, at) })
		if here >= previous {
			exact.Reject(exact.KindInterval, "the sample %s is not in a later interval than the one before", sample.RatString())
		}
		previous = here
		rational.CheckValue(l.values, l.valueAt(at))
	}
}

// changes counts the changes of sign in Sturm's sequence. The product of its terms
// i and i+1 has the sign of (−1)ⁱ·content₀⋯contentᵢ·aᵢ·aᵢ₊₁.
func (sturm pairing) changes(sign func(poly) class) (count int) {
	scale, a := class(0), sign(sturm.links[0].a)
	for i, link := range sturm.links {
		next := sign(link.next)
		scale ^= sturm.contents[i]
		count += int(scale ^ a ^ next)
		scale, a = scale^1, next
	}
	return count
}
