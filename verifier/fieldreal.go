package verifier

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
)

// index returns the Cauchy index of f/M between two rationals, for f ≠ 0 of lower
// degree: the sum of the signs of f·M′ at the roots of M there (Lemma K6).
func (k *field) index(f poly, lower, upper fraction) int {
	defer k.restore(k.memory)
	sturm := k.euclid(k.modulus, f)
	return variations(sturm, func(f poly) class { return k.classAt(place{}, f, lower) }) -
		variations(sturm, func(f poly) class { return k.classAt(place{}, f, upper) })
}

// realPlaces counts the real roots of M. They lie within 1 + max |Mᵢ| of 0.
func (k *field) realPlaces() int {
	bound := one
	for _, a := range k.modulus {
		bound = k.add(bound, a.abs())
	}
	return k.index(k.derivative(k.modulus), fraction{bound.neg(), one}, fraction{bound, one})
}

// checkEmbedding checks that the interval holds one root of the field polynomial.
// The class of a number is 1 if it is negative there.
func (k *field) checkEmbedding(given *certificate.Embedding) completion {
	lower, upper := fromRat(given.Lower), fromRat(given.Upper)
	lower.num, upper.num = k.mul(lower.num, k.scale), k.mul(upper.num, k.scale)
	if roots := k.index(k.derivative(k.modulus), lower, upper); roots != 1 {
		reject(kindPlaces, "the interval holds %d roots of the field polynomial, not 1", max(roots, 0))
	}
	slope := k.eval(k.modulus, upper.num, upper.den).sign()
	sign := func(u number) fieldClass {
		if len(u.num) == 1 {
			return fieldClass(1-u.num[0].sign()) / 2
		}
		return fieldClass(1-slope*k.index(u.num, lower, upper)) / 2
	}
	return completion{sign, []fieldClass{1}}
}

// checkIntervals checks that there is a sample in each interval on which g > 0.
func (l *fieldLocal) checkIntervals(g fieldPoly, samples []*big.Rat) {
	sturm := l.prepare(l.chain(g, l.differentiate(g, 1)))
	roots := sturm.changes(func(f fieldPoly) fieldClass { return l.classOf(f.lead()) ^ fieldClass(f.degree()%2) }) -
		sturm.changes(func(f fieldPoly) fieldClass { return l.classOf(f.lead()) })
	intervals := (roots + 1) / 2
	if sturm.leads[0] == 0 {
		intervals = roots/2 + 1
	}
	if len(samples) != intervals {
		reject(kindInterval, "there are %d samples for %d intervals", len(samples), intervals)
	}
	previous := len(g)
	for _, sample := range samples {
		at := fieldPoint{whole(fromBig(sample.Num())), whole(fromBig(sample.Denom()))}
		if value := l.evaluate(g, at.x, at.z); value.isZero() || l.classOf(value) != 0 {
			reject(kindInterval, "the curve's polynomial is not positive at %s", sample.RatString())
		}
		here := sturm.changes(func(f fieldPoly) fieldClass { return l.classNear(f, at) })
		if here >= previous {
			reject(kindInterval, "the sample %s is not in a later interval than the one before", sample.RatString())
		}
		previous = here
		checkValue(l.values, l.valueAt(at))
	}
}

// changes counts the changes of sign in Sturm's sequence. The product of its terms
// i and i+1 has the sign of (−1)ⁱ·content₀⋯contentᵢ·aᵢ·aᵢ₊₁.
func (sturm fieldPairing) changes(sign func(fieldPoly) fieldClass) (count int) {
	scale, a := fieldClass(0), sign(sturm.links[0].a)
	for i, link := range sturm.links {
		next := sign(link.next)
		scale ^= sturm.contents[i]
		count += int(scale ^ a ^ next)
		scale, a = scale^1, next
	}
	return count
}
