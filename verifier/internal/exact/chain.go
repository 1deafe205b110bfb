package exact

// A Chain is Euclid's algorithm on coprime G and ℓ, with deg ℓ < deg G. With
// a₀ = G, b₀ = ℓ and bᵢ₊₁ = PseudoRem(aᵢ, aᵢ₊₁), link i has aᵢ and the two parts
// of bᵢ = content·aᵢ₊₁. In the last link, next is ±1.
type Chain []Link

type Link struct {
	A, Next Poly
	Content Integer
}

// Euclid returns the chain of a and b, for deg b < deg a, or nil if they have a common factor.
func (c *Checker) Euclid(a, b Poly) Chain {
	links := make(Chain, 0, len(b))
	for len(b) > 0 {
		content, next := c.Primitive(b)
		c.Hold(next.Bytes() + 8*content.Words())
		if links = append(links, Link{a, next, content}); next.Degree() == 0 {
			return links
		}
		a, b = next, c.PseudoRem(a, next)
	}
	return nil
}

// ElementOf returns the ℓ from which the chain was made.
func (c *Checker) ElementOf(links Chain) Poly { return links[0].Next.Each(c.Mul, links[0].Content) }

// Resultant returns Res(G, ℓ). From the last link up, with dᵢ = deg aᵢ,
//
//	Res(aᵢ, bᵢ) = contentᵈⁱ · (−1)^(dᵢdᵢ₊₁) · Res(aᵢ₊₁, bᵢ₊₁) / lc(aᵢ₊₁)^(e·dᵢ₊₁ + dᵢ₊₂ − dᵢ).
func (c *Checker) Resultant(links Chain) Integer {
	last := links[len(links)-1]
	res := c.Pow(c.Mul(last.Content, last.Next[0]), last.A.Degree())
	for i := len(links) - 2; i >= 0; i-- {
		a, next := links[i].A, links[i].Next
		excess := PseudoPower(a, next)*next.Degree() + links[i+1].Next.Degree() - a.Degree()
		res = c.Mul(c.Quo(res, c.Pow(next.Lead(), excess)), c.Pow(links[i].Content, a.Degree()))
		if a.Degree()*next.Degree()%2 == 1 {
			res = res.Neg()
		}
	}
	return res
}

// NormClass returns the norm of ℓ, Res(G, ℓ)/lc(G)^deg(ℓ), times a square.
func (c *Checker) NormClass(links Chain, resultant Integer) Integer {
	return c.Mul(resultant, c.Pow(links[0].A.Lead(), links[0].Next.Degree()%2))
}

// Squarefree tries reduction modulo primes first, which is far cheaper.
func (c *Checker) Squarefree(f Poly) bool {
	for _, prime := range []int64{524287, 1000003, 1<<61 - 1} {
		p := FromInt(prime)
		if g := f.Each(c.Mod, p); len(g) == len(f) && c.CoprimeMod(g, c.Derivative(g), p) {
			return true
		}
	}
	defer c.Restore(c.Memory)
	return c.Euclid(f, c.Derivative(f)) != nil
}

// Variations counts the changes of sign in Sturm's sequence a₀, a₁, −a₂, −a₃, a₄, …
// As x grows, the count falls by one at each root of a₀.
func Variations(sturm Chain, sign func(Poly) Class) (count int) {
	a := sign(sturm[0].A)
	for i, link := range sturm {
		next := sign(link.Next)
		if (a != next) == (i%2 == 0) {
			count++
		}
		a = next
	}
	return count
}

// RealRoots counts the real roots of G, from the chain of G and G′.
func (c *Checker) RealRoots(sturm Chain) int {
	right := func(f Poly) Class { return c.Class(Place{}, f.Lead()) }
	return Variations(sturm, func(f Poly) Class { return right(f) ^ When(f.Degree()%2 == 1, Negative) }) - Variations(sturm, right)
}
