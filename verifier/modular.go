package verifier

import "slices"

// This file has polynomials modulo a prime p, with coefficients in [0, p).

// divideMod returns the quotient and remainder of a by the monic b, modulo p.
func (c *checker) divideMod(a, b poly, p integer) (q, r poly) {
	r = slices.Clone(a)
	for top := len(r) - 1; top >= b.degree(); top-- {
		r[top] = c.mod(r[top], p) // a coefficient of the quotient
		minus, low := r[top].neg(), r[top-b.degree():top]
		for i := range low {
			low[i] = c.add(low[i], c.mul(minus, b[i]))
		}
	}
	cut := min(len(r), b.degree())
	return r[cut:].trim(), r[:cut].each(c.mod, p)
}

func (c *checker) mulMod(a, b, f poly, p integer) poly {
	_, r := c.divideMod(c.mulPoly(a, b), f, p)
	return r
}

func (c *checker) coprimeMod(a, b poly, p integer) bool {
	for b = b.each(c.mod, p); len(b) > 0; {
		a, b = b, c.pseudoRem(a, b).each(c.mod, p)
	}
	return len(a) == 1
}

// irreducible reports whether the monic f, of degree 1 or more, is irreducible
// modulo p: whether it is prime to x^(pⁱ) − x for 1 ≤ i ≤ deg(f)/2.
func (c *checker) irreducible(f poly, p integer) bool {
	if f.degree() == 1 {
		return true
	}
	defer c.restore(c.memory)
	x := poly{zero, one}
	h, exponent := x, p.big()
	for i := exponent.BitLen() - 2; i >= 0; i-- {
		if h = c.mulMod(h, h, f, p); exponent.Bit(i) == 1 {
			h = c.mulMod(x, h, f, p)
		}
	}
	powers := []poly{{one}, h} // of xᵖ
	for i := 1; c.coprimeMod(f, c.addPoly(h, poly{zero, one.neg()}), p); i++ {
		if i == f.degree()/2 {
			return true
		}
		next := make(poly, f.degree()) // hᵖ = Σ hⱼ·(xᵖ)ʲ
		for j, a := range h {
			if j == len(powers) {
				powers = append(powers, c.mulMod(powers[j-1], powers[1], f, p))
				c.hold(powers[j].bytes())
			}
			for k, b := range powers[j] {
				next[k] = c.add(next[k], c.mul(a, b))
			}
		}
		h = next.each(c.mod, p)
	}
	return false
}
