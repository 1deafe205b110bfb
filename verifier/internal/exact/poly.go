package exact

import "slices"

// A Poly is an immutable polynomial over Z, constant term first, with no
// trailing zero.
type Poly []Integer

// PolyOf takes the constant term first.
func PolyOf(coefficients ...int64) (f Poly) {
	for _, a := range coefficients {
		f = append(f, FromInt(a))
	}
	return f.Trim()
}

func (f Poly) Degree() int { return len(f) - 1 }

func (f Poly) Lead() Integer { return f[len(f)-1] }

func (f Poly) At(i int) Integer {
	if i < len(f) {
		return f[i]
	}
	return Zero
}

func (f Poly) Trim() Poly {
	for len(f) > 0 && f.Lead() == Zero {
		f = f[:len(f)-1]
	}
	return f
}

// Reversed returns xⁿ·f(1/x), for n ≥ deg f.
func (f Poly) Reversed(n int) Poly {
	g := make(Poly, n+1)
	for i, a := range f {
		g[n-i] = a
	}
	return g.Trim()
}

func (f Poly) Bytes() (n int64) {
	for _, a := range f {
		n += 48 + 8*a.Words()
	}
	return n
}

// Each returns the polynomial with the coefficients op(fᵢ, a).
func (f Poly) Each(op func(Integer, Integer) Integer, a Integer) Poly {
	g := make(Poly, len(f))
	for i := range f {
		g[i] = op(f[i], a)
	}
	return g.Trim()
}

func (c *Checker) AddPoly(f, g Poly) Poly {
	sum := make(Poly, max(len(f), len(g)))
	for i := range sum {
		sum[i] = c.Add(f.At(i), g.At(i))
	}
	return sum.Trim()
}

func (c *Checker) MulPoly(f, g Poly) Poly {
	product := make(Poly, len(f)+len(g))
	for i, a := range f {
		for j, b := range g {
			product[i+j] = c.Add(product[i+j], c.Mul(a, b))
		}
	}
	return product.Trim()
}

func (c *Checker) Derivative(f Poly) Poly {
	d := make(Poly, f.Degree())
	for i := range d {
		d[i] = c.Mul(f[i+1], FromInt(int64(i+1)))
	}
	return d
}

// Eval returns den^deg(f) · f(num/den).
func (c *Checker) Eval(f Poly, num, den Integer) Integer {
	value, power := Zero, One
	for _, a := range slices.Backward(f) {
		if den != One {
			a, power = c.Mul(a, power), c.Mul(power, den)
		}
		value = c.Add(c.Mul(value, num), a)
	}
	return value
}

// Shift returns f(r + st).
func (c *Checker) Shift(f Poly, r, s Integer) Poly {
	g, power := slices.Clone(f), One
	for i := range g {
		for j := len(g) - 2; j >= i && r != Zero; j-- {
			g[j] = c.Add(g[j], c.Mul(r, g[j+1]))
		}
		g[i], power = c.Mul(g[i], power), c.Mul(power, s)
	}
	return g
}

// Substitute returns scale·qⁿ·f(p/q), for n ≥ deg f, by Horner's rule.
func (c *Checker) Substitute(f Poly, n int, p, q Poly, scale Integer) Poly {
	g, power := Poly{}, Poly{scale}
	for i := n; i >= 0; i-- {
		c.Room(2 * (g.Bytes() + power.Bytes())) // for these and the next
		g = c.AddPoly(c.MulPoly(g, p), power.Each(c.Mul, f.At(i)))
		power = c.MulPoly(power, q)
	}
	return g
}

// Primitive writes f ≠ 0 as a positive content times a primitive polynomial.
func (c *Checker) Primitive(f Poly) (content Integer, part Poly) {
	for _, a := range f {
		if content = c.GCD(a, content); content == One {
			return One, f
		}
	}
	return content, f.Each(c.Quo, content)
}

// PseudoPower is the least even e for which lc(b)ᵉ·a divides by b over Z
// whatever the coefficients.
func PseudoPower[T any](a, b []T) int { return max(0, len(a)-len(b)+2) &^ 1 }

// PseudoRem returns lc(b)ᵉ·a modulo b, for e = PseudoPower(a, b).
func (c *Checker) PseudoRem(a, b Poly) Poly {
	scale := c.Pow(b.Lead(), PseudoPower(a, b))
	c.Room(8 * int64(len(a)) * scale.Words())
	r := a.Each(c.Mul, scale)
	for top := len(r) - 1; top >= b.Degree(); top-- {
		q, low := c.Quo(r[top], b.Lead()).Neg(), r[top-b.Degree():top]
		for i := range low {
			low[i] = c.Add(low[i], c.Mul(q, b[i]))
		}
		r[top], r = Zero, r[:top]
	}
	return r.Trim()
}

func (c *Checker) Scaled(f Poly, a Integer) Poly {
	if a == One {
		return f
	}
	c.Room(8 * int64(len(f)) * a.Words())
	return f.Each(c.Mul, a)
}

// Divided returns f/a, where a divides f.
func (c *Checker) Divided(f Poly, a Integer) Poly {
	if a == One {
		return f
	}
	return f.Each(c.Quo, a)
}
