package verifier

import "slices"

// A poly is an immutable polynomial over Z, constant term first, with no
// trailing zero.
type poly []integer

func (f poly) degree() int { return len(f) - 1 }

func (f poly) lead() integer { return f[len(f)-1] }

func (f poly) at(i int) integer {
	if i < len(f) {
		return f[i]
	}
	return zero
}

func (f poly) trim() poly {
	for len(f) > 0 && f.lead() == zero {
		f = f[:len(f)-1]
	}
	return f
}

// reversed returns xⁿ·f(1/x), for n ≥ deg f.
func (f poly) reversed(n int) poly {
	g := make(poly, n+1)
	for i, a := range f {
		g[n-i] = a
	}
	return g.trim()
}

func (f poly) bytes() (n int64) {
	for _, a := range f {
		n += 48 + 8*a.words()
	}
	return n
}

// each returns the polynomial with the coefficients op(fᵢ, a).
func (f poly) each(op func(integer, integer) integer, a integer) poly {
	g := make(poly, len(f))
	for i := range f {
		g[i] = op(f[i], a)
	}
	return g.trim()
}

func (c *checker) addPoly(f, g poly) poly {
	sum := make(poly, max(len(f), len(g)))
	for i := range sum {
		sum[i] = c.add(f.at(i), g.at(i))
	}
	return sum.trim()
}

func (c *checker) mulPoly(f, g poly) poly {
	product := make(poly, len(f)+len(g))
	for i, a := range f {
		for j, b := range g {
			product[i+j] = c.add(product[i+j], c.mul(a, b))
		}
	}
	return product.trim()
}

func (c *checker) derivative(f poly) poly {
	d := make(poly, f.degree())
	for i := range d {
		d[i] = c.mul(f[i+1], fromInt(int64(i+1)))
	}
	return d
}

// eval returns den^deg(f) · f(num/den).
func (c *checker) eval(f poly, num, den integer) integer {
	value, power := zero, one
	for _, a := range slices.Backward(f) {
		if den != one {
			a, power = c.mul(a, power), c.mul(power, den)
		}
		value = c.add(c.mul(value, num), a)
	}
	return value
}

// shift returns f(r + st).
func (c *checker) shift(f poly, r, s integer) poly {
	g, power := slices.Clone(f), one
	for i := range g {
		for j := len(g) - 2; j >= i && r != zero; j-- {
			g[j] = c.add(g[j], c.mul(r, g[j+1]))
		}
		g[i], power = c.mul(g[i], power), c.mul(power, s)
	}
	return g
}

// primitive writes f ≠ 0 as a positive content times a primitive polynomial.
func (c *checker) primitive(f poly) (content integer, part poly) {
	for _, a := range f {
		if content = c.gcd(a, content); content == one {
			return one, f
		}
	}
	return content, f.each(c.quo, content)
}

// pseudoPower is the least even e for which lc(b)ᵉ·a divides by b over Z
// whatever the coefficients.
func pseudoPower(a, b poly) int { return max(0, len(a)-len(b)+2) &^ 1 }

// pseudoRem returns lc(b)ᵉ·a modulo b, for e = pseudoPower(a, b).
func (c *checker) pseudoRem(a, b poly) poly {
	scale := c.pow(b.lead(), pseudoPower(a, b))
	c.room(8 * int64(len(a)) * scale.words())
	r := a.each(c.mul, scale)
	for top := len(r) - 1; top >= b.degree(); top-- {
		q, low := c.quo(r[top], b.lead()).neg(), r[top-b.degree():top]
		for i := range low {
			low[i] = c.add(low[i], c.mul(q, b[i]))
		}
		r[top], r = zero, r[:top]
	}
	return r.trim()
}
