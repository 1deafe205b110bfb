package rational

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/zx"
)

// A Chain is Euclid's algorithm on g and ℓ, which gives the pairing of ℓ with
// x − θ in Q[θ]/(g) at every place and every x. With a₀ = g, and a₁, a₂, …
// primitive down to a constant,
//
//	⟨ℓ, x⟩ = Σ (aᵢ(x), cᵢ·aᵢ₊₁(x)) + (lc aᵢ, cᵢ·lc aᵢ₊₁),
//
// where c₀·a₁ = ℓ, and cᵢ·aᵢ₊₁ is aᵢ₋₁ mod aᵢ times a square.
type Chain []link

type link struct {
	a    zx.Poly
	c    *big.Int // the factor that goes with a; nil for g
	bits int      // the length of the largest coefficient of a
}

// NewChain returns the chain of a non-zero l that is prime to g.
func NewChain(g, l zx.Poly) Chain {
	chain := append(make(Chain, 0, len(l)+2), link{a: g, bits: zx.BitLen(g)})
	for lead := one; ; {
		a, c := zx.Primitive(l)
		chain = append(chain, link{a, c.Mul(c, lead), zx.BitLen(a)})
		if len(a) == 1 {
			return chain
		}
		var exponent int
		if l, exponent = zx.PseudoRem(g, a); exponent%2 == 1 {
			lead = zx.Lead(a)
		} else {
			lead = one
		}
		g = a
	}
}

// Pair implements local.Cover.
func (c *Cover) Pair(l nf.Poly) [][]bool {
	d := nf.Denominator(l)
	integral := zx.FromRats(nf.Q.PolyScale(l, nf.Int(d.Mul(d, d))))
	pairings := make([]bool, len(c.samples))
	c.PairChain(NewChain(c.f, integral), func(i int) { pairings[i] = true })
	return ByPatch(c, pairings)
}

// PairChain calls minus with the number of each sample whose pairing is −1. The
// chain may be that of any factor of f.
func (c *Cover) PairChain(chain Chain, minus func(sample int)) {
	v := c.place
	var constant class
	factors := make([]class, len(chain), max(len(chain), 16))
	for i, lead := 1, v.class(zx.Lead(chain[0].a)); i < len(chain); i++ {
		next := v.class(zx.Lead(chain[i].a))
		factors[i] = v.class(chain[i].c)
		constant ^= v.symbol(lead, factors[i]^next)
		lead = next
	}
	for j, x := range c.samples {
		v.s.Check()
		sum, value := constant, v.classAt(chain[0], x)
		for i := 1; i < len(chain); i++ {
			next := v.classAt(chain[i], x)
			sum ^= v.symbol(value, factors[i]^next)
			value = next
		}
		if sum == 1 {
			minus(j)
		}
	}
}

// classAt returns the class of the link's polynomial at x. The pairing is
// locally constant, so at a root it returns the class at x + ε, for a tiny
// square ε: that of the first Taylor coefficient that is not zero.
func (v *Place) classAt(l link, x sample) class {
	if value, _ := zx.SmallForm(l.a, l.bits, x.a, x.b); value != 0 && (v.p == nil || v.small.P != 0) {
		return v.smallClass(value)
	}
	if len(l.a) == 1 {
		return v.class(l.a[0])
	}
	var factorial class
	for g, k := l.a, int64(1); ; g, k = zx.Derivative(g), k+1 {
		if value := zx.EvalForm(g, x.a, x.b); value.Sign() != 0 {
			return v.class(value) ^ factorial
		}
		factorial ^= v.class(big.NewInt(k))
	}
}

// Linear returns the remainder of degree 1, or nil if the degrees skip it.
func (chain Chain) Linear() zx.Poly {
	if a := chain[len(chain)-2].a; len(a) == 2 {
		return a
	}
	return nil
}
