package verifier

// A chain is Euclid's algorithm on coprime G and ℓ, with deg ℓ < deg G. With
// a₀ = G, b₀ = ℓ and bᵢ₊₁ = pseudoRem(aᵢ, aᵢ₊₁), link i has aᵢ and the two parts
// of bᵢ = content·aᵢ₊₁. In the last link, next is ±1.
type chain []link

type link struct {
	a, next poly
	content integer
}

// euclid returns nil if a and b have a common factor.
func (c *checker) euclid(a, b poly) chain {
	links := make(chain, 0, len(b))
	for len(b) > 0 {
		content, next := c.primitive(b)
		c.hold(next.bytes() + 8*content.words())
		if links = append(links, link{a, next, content}); next.degree() == 0 {
			return links
		}
		a, b = next, c.pseudoRem(a, next)
	}
	return nil
}

// elementOf returns ℓ.
func (c *checker) elementOf(links chain) poly { return links[0].next.each(c.mul, links[0].content) }

// resultant returns Res(G, ℓ). From the last link up, with dᵢ = deg aᵢ,
//
//	Res(aᵢ, bᵢ) = contentᵈⁱ · (−1)^(dᵢdᵢ₊₁) · Res(aᵢ₊₁, bᵢ₊₁) / lc(aᵢ₊₁)^(e·dᵢ₊₁ + dᵢ₊₂ − dᵢ).
func (c *checker) resultant(links chain) integer {
	last := links[len(links)-1]
	res := c.pow(c.mul(last.content, last.next[0]), last.a.degree())
	for i := len(links) - 2; i >= 0; i-- {
		a, next := links[i].a, links[i].next
		excess := pseudoPower(a, next)*next.degree() + links[i+1].next.degree() - a.degree()
		res = c.mul(c.quo(res, c.pow(next.lead(), excess)), c.pow(links[i].content, a.degree()))
		if a.degree()*next.degree()%2 == 1 {
			res = res.neg()
		}
	}
	return res
}

// normClass returns the norm of ℓ, Res(G, ℓ)/lc(G)^deg(ℓ), times a square.
func (c *checker) normClass(links chain, resultant integer) integer {
	return c.mul(resultant, c.pow(links[0].a.lead(), links[0].next.degree()%2))
}

// A pairing evaluates ⟨ℓ, x⟩ = Σ (ℓ, x − θ)_w at one place, by Lemma 2:
//
//	⟨ℓ, x⟩ = Σ (aᵢ(x), bᵢ(x)) + (lc aᵢ, lc bᵢ).
type pairing struct {
	links    chain
	contents []class
	constant uint64 // the sum over the leading coefficients
}

func (l *local) newPairing(links chain) pairing {
	pair := pairing{links: links, contents: make([]class, len(links))}
	a := l.class(l.v, links[0].a.lead())
	for i, link := range links {
		pair.contents[i] = l.class(l.v, link.content)
		next := l.class(l.v, link.next.lead())
		pair.constant ^= hilbert(a, pair.contents[i]^next, l.minusOne)
		a = next
	}
	return pair
}

// value pairs each element with x, where G(x) is a non-zero square.
func (l *local) value(x fraction) (value uint64) {
	for j, pair := range l.pairings {
		sum, a := pair.constant, class(0)
		for i, link := range pair.links {
			next := l.classAt(l.v, link.next, x)
			sum ^= hilbert(a, pair.contents[i]^next, l.minusOne)
			a = next
		}
		value |= sum << j
	}
	return value
}
