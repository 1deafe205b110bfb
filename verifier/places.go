package verifier

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
)

// A local checks that values holds every value that the points of y² = G over
// one completion take on a list of elements.
type local struct {
	*checker
	v        place
	minusOne class
	pairings []pairing
	values   []uint64
}

// checkPlaces checks the image at each listed place, on the elements that
// elements returns for it, and then calls done.
func (c *checker) checkPlaces(g poly, places certificate.Places, elements func(place, certificate.Image) []chain, done func(*local)) {
	visit := func(v place, image certificate.Image, cover func(*local)) {
		defer c.restore(c.memory)
		l := &local{checker: c, v: v, minusOne: c.class(v, one.neg()), values: image.Values}
		for _, links := range elements(v, image) {
			l.pairings = append(l.pairings, l.newPairing(links))
		}
		checkValues(l.values, len(l.pairings))
		cover(l)
		done(l)
	}
	if len(places.Real) > 1 {
		reject(kindPlaces, "Q has one real place, not %d", len(places.Real))
	}
	for _, at := range places.Real {
		c.place = realName
		visit(place{}, at.Image, func(l *local) { l.checkReal(g, at.Samples) })
	}
	for i, prime := range places.Primes {
		c.place = prime.P.String()
		if i > 0 && prime.P.Cmp(places.Primes[i-1].P) <= 0 {
			reject(kindPlaces, "the primes are not in increasing order")
		}
		if len(prime.Places) != 1 {
			reject(kindPlaces, "Q has one place above each prime, not %d", len(prime.Places))
		}
		c.checkPrime(prime.P, prime.Proof)
		visit(place{fromBig(prime.P)}, prime.Places[0].Image, func(l *local) { l.checkLine(g, prime.Places[0]) })
	}
	c.place = ""
}

// checkReal checks that there is a sample in each interval on which g > 0
// (Lemma 5).
func (l *local) checkReal(g poly, samples []*big.Rat) {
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
