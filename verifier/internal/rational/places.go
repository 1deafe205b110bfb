package rational

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// A Local checks that Values holds every value that the points of y² = G over
// one completion take on a list of elements.
type Local struct {
	*exact.Checker
	V        exact.Place
	MinusOne exact.Class
	Pairings []Pairing
	Values   []uint64
}

// NewLocal returns the Local of v, with no elements and no values.
func NewLocal(c *exact.Checker, v exact.Place) *Local {
	return &Local{Checker: c, V: v, MinusOne: c.Class(v, exact.One.Neg())}
}

// CheckPlaces checks the image at each listed place, on the elements that
// elements returns for it, and then calls done.
func CheckPlaces(c *exact.Checker, g exact.Poly, places certificate.Places, elements func(exact.Place, certificate.Image) []exact.Chain, done func(*Local)) {
	visit := func(v exact.Place, image certificate.Image, cover func(*Local)) {
		defer c.Restore(c.Memory)
		l := NewLocal(c, v)
		for _, links := range elements(v, image) {
			l.AddElement(links)
		}
		l.Values = image.Values
		CheckValues(l.Values, len(l.Pairings))
		cover(l)
		done(l)
	}
	if len(places.Real) > 1 {
		exact.Reject(exact.KindPlaces, "Q has one real place, not %d", len(places.Real))
	}
	for _, at := range places.Real {
		c.Place = exact.RealName
		visit(exact.Place{}, at.Image, func(l *Local) { l.CheckReal(g, at.Samples) })
	}
	for i, prime := range places.Primes {
		c.Place = prime.P.String()
		if i > 0 && prime.P.Cmp(places.Primes[i-1].P) <= 0 {
			exact.Reject(exact.KindPlaces, "the primes are not in increasing order")
		}
		if len(prime.Places) != 1 {
			exact.Reject(exact.KindPlaces, "Q has one place above each prime, not %d", len(prime.Places))
		}
		c.CheckPrime(prime.P, prime.Proof)
		visit(exact.Place{P: exact.FromBig(prime.P)}, prime.Places[0].Image, func(l *Local) { l.CheckLine(g, prime.Places[0]) })
	}
	c.Place = ""
}

// A Pairing evaluates ⟨ℓ, x⟩ = Σ (ℓ, x − θ)_w at one place, by Lemma 2:
//
//	⟨ℓ, x⟩ = Σ (aᵢ(x), bᵢ(x)) + (lc aᵢ, lc bᵢ).
type Pairing struct {
	Links    exact.Chain
	contents []exact.Class
	constant uint64 // the sum over the leading coefficients
}

// AddElement gives the values one more bit, for the pairing with an element.
func (l *Local) AddElement(links exact.Chain) {
	pair := Pairing{Links: links, contents: make([]exact.Class, len(links))}
	a := l.Class(l.V, links[0].A.Lead())
	for i, link := range links {
		pair.contents[i] = l.Class(l.V, link.Content)
		next := l.Class(l.V, link.Next.Lead())
		pair.constant ^= exact.Hilbert(a, pair.contents[i]^next, l.MinusOne)
		a = next
	}
	l.Pairings = append(l.Pairings, pair)
}

// Value pairs each element with x, where G(x) is a non-zero square.
func (l *Local) Value(x exact.Fraction) (value uint64) {
	for j, pair := range l.Pairings {
		sum, a := pair.constant, exact.Class(0)
		for i, link := range pair.Links {
			next := l.ClassAt(l.V, link.Next, x)
			sum ^= exact.Hilbert(a, pair.contents[i]^next, l.MinusOne)
			a = next
		}
		value |= sum << j
	}
	return value
}
