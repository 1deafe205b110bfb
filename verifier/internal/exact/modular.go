package exact

import (
	"math/big"
	"slices"
)

// This file has polynomials modulo a prime p, with coefficients in [0, p).

// DivideMod returns the quotient and remainder of a by the monic b, modulo p.
func (c *Checker) DivideMod(a, b Poly, p Integer) (q, r Poly) {
	r = slices.Clone(a)
	for top := len(r) - 1; top >= b.Degree(); top-- {
		r[top] = c.Mod(r[top], p) // a coefficient of the quotient
		minus, low := r[top].Neg(), r[top-b.Degree():top]
		for i := range low {
			low[i] = c.Add(low[i], c.Mul(minus, b[i]))
		}
	}
	cut := min(len(r), b.Degree())
	return r[cut:].Trim(), r[:cut].Each(c.Mod, p)
}

// MulMod returns a·b modulo the monic f and p.
func (c *Checker) MulMod(a, b, f Poly, p Integer) Poly {
	_, r := c.DivideMod(c.MulPoly(a, b), f, p)
	return r
}

// CoprimeMod reports whether a, which must be reduced, is prime to b modulo p.
func (c *Checker) CoprimeMod(a, b Poly, p Integer) bool {
	for b = b.Each(c.Mod, p); len(b) > 0; {
		a, b = b, c.PseudoRem(a, b).Each(c.Mod, p)
	}
	return len(a) == 1
}

// Irreducible reports whether the monic f, of degree 1 or more, is irreducible
// modulo p: whether it is prime to x^(pⁱ) − x for 1 ≤ i ≤ deg(f)/2.
func (c *Checker) Irreducible(f Poly, p Integer) bool {
	if f.Degree() == 1 {
		return true
	}
	defer c.Restore(c.Memory)
	x := Poly{Zero, One}
	h, exponent := x, p.Big()
	for i := exponent.BitLen() - 2; i >= 0; i-- {
		if h = c.MulMod(h, h, f, p); exponent.Bit(i) == 1 {
			h = c.MulMod(x, h, f, p)
		}
	}
	powers := []Poly{{One}, h} // of xᵖ
	for i := 1; c.CoprimeMod(f, c.AddPoly(h, Poly{Zero, One.Neg()}), p); i++ {
		if i == f.Degree()/2 {
			return true
		}
		next := make(Poly, f.Degree()) // hᵖ = Σ hⱼ·(xᵖ)ʲ
		for j, a := range h {
			if j == len(powers) {
				powers = append(powers, c.MulMod(powers[j-1], powers[1], f, p))
				c.Hold(powers[j].Bytes())
			}
			for k, b := range powers[j] {
				next[k] = c.Add(next[k], c.Mul(a, b))
			}
		}
		h = next.Each(c.Mod, p)
	}
	return false
}

// InverseMod returns 1/a modulo the prime p, which does not divide a.
func (c *Checker) InverseMod(a, p Integer) Integer {
	if a = c.Mod(a, p); a == One {
		return One
	}
	c.Spend(p.Words() * (2000 + 10*p.Words()))
	return FromBig(new(big.Int).ModInverse(a.Big(), p.Big()))
}

// EvalMod returns f(x) modulo any m > 0.
func (c *Checker) EvalMod(f Poly, x, m Integer) (value Integer) {
	for _, a := range slices.Backward(f) {
		value = c.Mod(c.Add(c.Mul(value, x), a), m)
	}
	return value
}
