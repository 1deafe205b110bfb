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

// chain returns nil if a and b have a common factor.
func (k *field) chain(a, b fieldPoly) fieldChain {
	links := make(fieldChain, 0, len(b))
	for len(b) > 0 {
		next := k.simplest(b)
		content := k.over(b.lead(), next.lead())
		k.hold(next.bytes() + fieldPoly{content}.bytes())
		if links = append(links, fieldLink{a, next, content}); next.degree() == 0 {
			return links
		}
		a, b = next, k.remainder(a, next)
	}
	return nil
}

// simplest returns a multiple of f ≠ 0 over Z[b], with coprime coordinates and a
// rational leading coefficient. It keeps the numbers in a chain from swelling.
func (k *field) simplest(f fieldPoly) fieldPoly {
	if f.degree() == 0 {
		k.rationalizer(f[0].num)
		return fieldPoly{numberOne}
	}
	cofactor, _ := k.rationalizer(f.lead().num)
	den := one
	for _, u := range f {
		den = k.mul(den, k.quo(u.den, k.gcd(den, u.den)))
	}
	f = f.each(func(u number) number { return k.times(number{k.scaled(u.num, k.quo(den, u.den)), one}, cofactor) })
	common := f.lead().num[0]
	for _, u := range f {
		for _, a := range u.num {
			common = k.gcd(a, common)
		}
	}
	return f.each(func(u number) number { return number{k.divided(u.num, common), one} })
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
