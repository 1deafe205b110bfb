package field

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// A chain is Euclid's algorithm on coprime G and ℓ over k, with
// deg ℓ < deg G. With a₀ = G, b₀ = ℓ and bᵢ₊₁ = remainder(aᵢ, aᵢ₊₁), link i has aᵢ
// and the two parts of bᵢ = content·aᵢ₊₁. The last next is a constant.
type chain []link

type link struct {
	a, next poly
	content number
}

// chain returns nil if a and b have a common factor. Any contents would be right.
// These make each aᵢ a rational multiple of a subresultant, which keeps it short.
func (k *field) chain(a, b poly) chain {
	links := make(chain, 0, len(b))
	divisor, lead, h := numberOne, numberOne, numberOne
	for len(b) > 0 {
		k.Spend(300)
		content, next := k.without(b, divisor)
		k.Hold(next.bytes() + content.bytes())
		if links = append(links, link{a, next, content}); next.degree() == 0 {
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
func (k *field) without(f poly, divisor number) (content number, part poly) {
	if f.degree() == 0 {
		return f[0], poly{numberOne}
	}
	cofactor, n := k.rationalizer(divisor.Num)
	den, common := exact.One, exact.Zero
	for _, u := range f {
		den = k.LCM(den, u.Den)
	}
	f = k.each(f, func(u number) number { return k.times(number{k.Scaled(u.Num, k.Quo(den, u.Den)), exact.One}, cofactor) })
	for _, u := range f {
		for _, a := range u.Num {
			common = k.GCD(a, common)
		}
	}
	content = k.ratio(k.Scaled(divisor.Num, common), k.Mul(n, den))
	return content, k.each(f, func(u number) number { return number{k.Divided(u.Num, common), exact.One} })
}

// unit checks that f is a unit of k[x]/(g), and returns its chain.
func (k *field) unit(g poly, f certificate.Poly, role string, index int) chain {
	if len(f) >= len(g) {
		exact.Reject(exact.KindElement, "%s %d must have degree below %d", role, index+1, g.degree())
	}
	links := k.chain(g, k.readPoly(f))
	if links == nil {
		exact.Reject(exact.KindCommonFactor, "%s %d shares a factor with the curve's polynomial", role, index+1)
	}
	return links
}

// polynomial returns ℓ.
func (k *field) polynomial(links chain) poly {
	return k.multiple(links[0].next, links[0].content)
}

// norm returns the norm of ℓ from k[x]/(G). With Nᵢ the norm from k[x]/(aᵢ) and
// dᵢ = deg aᵢ, the two ways to write Res(aᵢ, aᵢ₊₁) give
//
//	Nᵢ(bᵢ) = (content·lc aᵢ₊₁)^dᵢ · Nᵢ₊₁(bᵢ₊₁) / (±lc aᵢ·(lc aᵢ₊₁)ᵉ)^dᵢ₊₁,
//
// with the sign (−1)^dᵢ and e = PseudoPower(aᵢ, aᵢ₊₁).
func (k *field) norm(links chain) number {
	norm := numberOne
	for i := len(links) - 1; i >= 0; i-- {
		a, next := links[i].a, links[i].next
		divisor := k.times(a.lead(), k.power(next.lead(), exact.PseudoPower(a, next)))
		if a.degree()%2 == 1 {
			divisor = k.negated(divisor)
		}
		norm = k.times(norm, k.power(k.times(links[i].content, next.lead()), a.degree()))
		norm = k.over(norm, k.power(divisor, next.degree()))
	}
	return norm
}
