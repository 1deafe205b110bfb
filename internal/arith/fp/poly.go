package fp

import (
	"math/big"
	"math/bits"
	"slices"
)

// A Poly has its constant term first, and no trailing zero. Methods of Field
// leave their arguments as they are.
type Poly []uint64

// Trim drops the trailing zeros of f.
func Trim(f Poly) Poly {
	for len(f) > 0 && f[len(f)-1] == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// Poly reduces a polynomial over Z.
func (k Field) Poly(f []*big.Int) Poly {
	g := make(Poly, len(f))
	for i, c := range f {
		g[i] = k.Int(c)
	}
	return Trim(g)
}

// Eval returns f(x).
func (k Field) Eval(f Poly, x uint64) uint64 {
	var value uint64
	for i := len(f) - 1; i >= 0; i-- {
		value = k.Reduce(value*x + f[i])
	}
	return value
}

// Monic returns the monic multiple of a non-zero f.
func (k Field) Monic(f Poly) Poly {
	if f[len(f)-1] == 1 {
		return f
	}
	g, c := make(Poly, len(f)), k.Inv(f[len(f)-1])
	for i := range f {
		g[i] = k.Mul(f[i], c)
	}
	return g
}

// Derivative returns f′.
func (k Field) Derivative(f Poly) Poly {
	d := make(Poly, max(len(f)-1, 0))
	for i := range d {
		d[i] = k.Mul(f[i+1], uint64(i+1))
	}
	return Trim(d)
}

// divide divides f by g in place: it leaves the remainder in the low len(g)−1
// coefficients, and the quotient above them.
func (k Field) divide(f, g Poly) {
	m, inverse := len(g)-1, uint64(1)
	if g[m] != 1 && len(f) > m {
		inverse = k.Inv(g[m])
	}
	for i := len(f) - 1; i >= m; i-- {
		f[i] = k.Mul(f[i], inverse)
		minus, row := k.Neg(f[i]), f[i-m:i]
		for j, c := range g[:m] {
			row[j] = k.Reduce(row[j] + minus*c)
		}
	}
}

// remainder returns f mod g in the storage of f.
func (k Field) remainder(f, g Poly) Poly {
	k.divide(f, g)
	return Trim(f[:min(len(f), len(g)-1)])
}

// DivMod returns the quotient and remainder of f by a non-zero g.
func (k Field) DivMod(f, g Poly) (quotient, remainder Poly) {
	f = slices.Clone(f)
	k.divide(f, g)
	m := min(len(f), len(g)-1)
	return f[m:], Trim(f[:m:m])
}

// Mod returns f modulo a non-zero g.
func (k Field) Mod(f, g Poly) Poly { return k.remainder(slices.Clone(f), g) }

// GCD returns the monic greatest common divisor of f and g, not both zero.
func (k Field) GCD(f, g Poly) Poly {
	both := slices.Concat(f, g)
	f, g = both[:len(f)], both[len(f):]
	for len(g) > 0 {
		f, g = g, k.remainder(f, g)
	}
	return k.Monic(f)
}

// Resultant returns the resultant of a non-zero f and g. For a monic f it is the
// norm of g modulo f.
func (k Field) Resultant(f, g Poly) uint64 {
	both := slices.Concat(f, g)
	f, g = both[:len(f)], both[len(f):]
	result := uint64(1)
	for len(g) > 0 {
		// Res(f, g) = (−1)^(nm) · lc(g)^(n − deg r) · Res(g, r), with r = f mod g.
		n, m := len(f)-1, len(g)-1
		r := k.remainder(f, g)
		if n*m%2 == 1 {
			result = k.Neg(result)
		}
		for range n - max(len(r)-1, 0) {
			result = k.Mul(result, g[m])
		}
		f, g = g, r
	}
	if len(f) > 1 {
		return 0
	}
	return result
}

// mulMod returns a·b modulo the monic f, in the storage of scratch. The factors
// are reduced. The result has exactly deg f coefficients, zeros included.
func (k Field) mulMod(scratch, a, b, f Poly) Poly {
	n := len(f) - 1
	product := scratch[:2*n-1]
	clear(product)
	if k.P >= 1<<26 || n >= 1<<10 {
		for i, c := range a {
			for j, d := range b {
				product[i+j] = k.Reduce(product[i+j] + c*d)
			}
		}
		k.divide(product, f)
		return product[:n]
	}
	// Each entry gathers under 2¹¹ products below 2⁵², so reduction can wait.
	for i, c := range a {
		row := product[i:][:len(b)]
		for j, d := range b {
			row[j] += c * d
		}
	}
	for i := 2*n - 2; i >= n; i-- {
		minus, row := k.P-k.Reduce(product[i]), product[i-n:][:n]
		for j, c := range f[:n] {
			row[j] += minus * c
		}
	}
	for i := range n {
		product[i] = k.Reduce(product[i])
	}
	return product[:n]
}

// PowMod returns gᵉ modulo a monic f of positive degree, for e ≥ 1.
func (k Field) PowMod(g Poly, e uint64, f Poly) Poly {
	n := len(f) - 1
	storage := make(Poly, 5*n)
	power, scratch, base := storage[:n:2*n], storage[2*n:4*n], storage[4*n:]
	base = base[:copy(base, k.Mod(g, f))]
	copy(power, base)
	for bit := bits.Len64(e) - 2; bit >= 0; bit-- {
		power, scratch = k.mulMod(scratch, power, power, f), power
		if e>>bit&1 == 1 {
			power, scratch = k.mulMod(scratch, base, power, f), power
		}
	}
	return Trim(power)
}

// MulMod returns a·b modulo a monic f of positive degree, for reduced a and b.
func (k Field) MulMod(a, b, f Poly) Poly {
	return Trim(k.mulMod(make(Poly, 2*len(f)), a, b, f))
}

// InvMod returns 1/g modulo a monic f, for a reduced g, or false if they share a
// factor.
func (k Field) InvMod(g, f Poly) (Poly, bool) {
	n := len(f)
	storage := make(Poly, 4*n)
	// Throughout, r0 = u0·g and r1 = u1·g modulo f.
	r0, r1, u0, u1 := append(storage[:0:n], f...), append(storage[n:n:2*n], g...), storage[2*n:3*n], storage[3*n:]
	for u1[0] = 1; len(r1) > 1; u0, u1 = u1, u0 {
		k.divide(r0, r1)
		for i, c := range r0[len(r1)-1:] {
			for j, minus := 0, k.Neg(c); i+j < n; j++ {
				u0[i+j] = k.Reduce(u0[i+j] + minus*u1[j])
			}
		}
		r0, r1 = r1, Trim(r0[:len(r1)-1])
	}
	if len(r1) == 0 {
		return nil, false
	}
	inverse := k.Inv(r1[0])
	for i, c := range u1 {
		u1[i] = k.Mul(c, inverse)
	}
	return Trim(u1), true
}
