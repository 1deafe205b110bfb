package verifier

import "github.com/twocover/twocover/certificate"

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
