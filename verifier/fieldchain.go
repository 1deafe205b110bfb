package verifier

import "github.com/twocover/twocover/certificate"

// A fieldChain is Euclid's algorithm on coprime G and ℓ over k, with
// deg ℓ < deg G. With a₀ = G, b₀ = ℓ and bᵢ₊₁ = remainder(aᵢ, aᵢ₊₁), link i has aᵢ
// and the two parts of bᵢ = content·aᵢ₊₁. The last next is a constant.
type fieldChain []fieldLink

type fieldLink struct {
	a, next fieldPoly
	content number
}

// chain returns nil if a and b have a common factor. Any contents would be right.
// These make each aᵢ a rational multiple of a subresultant, which keeps it short.
func (k *field) chain(a, b fieldPoly) fieldChain {
	links := make(fieldChain, 0, len(b))
	divisor, lead, h := numberOne, numberOne, numberOne
	for len(b) > 0 {
		k.spend(300)
		content, next := k.without(b, divisor)
		k.hold(next.bytes() + content.bytes())
		if links = append(links, fieldLink{a, next, content}); next.degree() == 0 {
			return links
		}
		fall := a.degree() - next.degree()
		divisor = k.times(k.times(lead, k.power(h, fall)), k.power(next.lead(), 1-fall%2))
		lead, h = next.lead(), k.over(k.power(next.lead(), fall), k.power(h, fall-1))
		a, b = next, k.remainder(a, next)
	}
	return nil
}

// without writes f ≠ 0 as content·part. Unless f is constant, the content is a
// rational multiple of the divisor, and the part has coprime coordinates in Z[b].
func (k *field) without(f fieldPoly, divisor number) (content number, part fieldPoly) {
	if f.degree() == 0 {
		return f[0], fieldPoly{numberOne}
	}
	cofactor, n := k.rationalizer(divisor.num)
	den, common := one, zero
	for _, u := range f {
		den = k.mul(den, k.quo(u.den, k.gcd(den, u.den)))
	}
	f = k.each(f, func(u number) number { return k.times(number{k.scaled(u.num, k.quo(den, u.den)), one}, cofactor) })
	for _, u := range f {
		for _, a := range u.num {
			common = k.gcd(a, common)
		}
	}
	content = k.ratio(k.scaled(divisor.num, common), k.mul(n, den))
	return content, k.each(f, func(u number) number { return number{k.divided(u.num, common), one} })
}

// unit checks that f is a unit of k[x]/(g), and returns its chain.
func (k *field) unit(g fieldPoly, f certificate.Poly, role string, index int) fieldChain {
	if len(f) >= len(g) {
		reject(kindElement, "%s %d must have degree below %d", role, index+1, g.degree())
	}
	links := k.chain(g, k.readPoly(f))
	if links == nil {
		reject(kindCommonFactor, "%s %d shares a factor with the curve's polynomial", role, index+1)
	}
	return links
}

// polynomial returns ℓ.
func (k *field) polynomial(links fieldChain) fieldPoly {
	return k.multiple(links[0].next, links[0].content)
}

// norm returns the norm of ℓ from k[x]/(G). With Nᵢ the norm from k[x]/(aᵢ) and
// dᵢ = deg aᵢ, the two ways to write Res(aᵢ, aᵢ₊₁) give
//
//	Nᵢ(bᵢ) = (content·lc aᵢ₊₁)^dᵢ · Nᵢ₊₁(bᵢ₊₁) / (±lc aᵢ·(lc aᵢ₊₁)ᵉ)^dᵢ₊₁,
//
// with the sign (−1)^dᵢ and e = remainderPower(aᵢ, aᵢ₊₁).
func (k *field) norm(links fieldChain) number {
	norm := numberOne
	for i := len(links) - 1; i >= 0; i-- {
		a, next := links[i].a, links[i].next
		divisor := k.times(a.lead(), k.power(next.lead(), remainderPower(a, next)))
		if a.degree()%2 == 1 {
			divisor = k.negated(divisor)
		}
		norm = k.times(norm, k.power(k.times(links[i].content, next.lead()), a.degree()))
		norm = k.over(norm, k.power(divisor, next.degree()))
	}
	return norm
}
