// Package zx is arithmetic with polynomials over Z.
package zx

import (
	"math/big"
	"slices"
)

// A Poly has its constant term first, and no trailing zero. Functions here
// leave their arguments as they are, and results may alias them.
type Poly = []*big.Int

// Make returns n zero coefficients, with room for small values in one
// allocation.
func Make(n int) Poly { return allocate(n, 4) }

func allocate(n, room int) Poly {
	f, ints, words := make(Poly, n), make([]big.Int, n), make([]big.Word, room*n)
	for i := range f {
		f[i] = ints[i].SetBits(words[room*i : room*i : room*(i+1)])
	}
	return f
}

// Ints returns the polynomial with the given coefficients.
func Ints(coefficients ...int64) Poly {
	f := allocate(len(coefficients), 1)
	for i, c := range coefficients {
		f[i].SetInt64(c)
	}
	return Trim(f)
}

// Clone returns a copy of f that shares nothing with it.
func Clone(f Poly) Poly {
	g := Make(len(f))
	for i, c := range f {
		g[i].Set(c)
	}
	return g
}

// Trim drops the trailing zeros of f.
func Trim(f Poly) Poly {
	for len(f) > 0 && f[len(f)-1].Sign() == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// Equal reports whether f = g.
func Equal(f, g Poly) bool {
	return slices.EqualFunc(f, g, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// Lead returns the leading coefficient of a non-zero f.
func Lead(f Poly) *big.Int { return f[len(f)-1] }

// BitLen returns the length of the largest coefficient.
func BitLen(f Poly) int {
	length := 0
	for _, c := range f {
		length = max(length, c.BitLen())
	}
	return length
}

// Primitive returns the primitive part of a non-zero f, and its positive content.
func Primitive(f Poly) (Poly, *big.Int) {
	content := new(big.Int)
	for i := len(f) - 1; i >= 0; i-- {
		if GCD(content, content, f[i]).BitLen() == 1 {
			return f, content
		}
	}
	g := allocate(len(f), 1)
	for i, c := range f {
		g[i].Quo(c, content)
	}
	return g, content
}

// GCD sets z to the greatest common divisor of a and b, and returns it.
func GCD(z, a, b *big.Int) *big.Int {
	if !a.IsInt64() || !b.IsInt64() {
		return z.GCD(nil, nil, a, b)
	}
	x, y := a.Int64(), b.Int64()
	for y != 0 {
		x, y = y, x%y
	}
	return z.Abs(z.SetInt64(x))
}

// Scale returns c·f, for c ≠ 0.
func Scale(f Poly, c *big.Int) Poly {
	g := Make(len(f))
	for i := range f {
		g[i].Mul(f[i], c)
	}
	return g
}

// Add returns f + g.
func Add(f, g Poly) Poly {
	if len(f) < len(g) {
		f, g = g, f
	}
	sum := Clone(f)
	for i, c := range g {
		sum[i].Add(sum[i], c)
	}
	return Trim(sum)
}

// Mul returns f·g.
func Mul(f, g Poly) Poly {
	if len(f) == 0 || len(g) == 0 {
		return nil
	}
	product, term := Make(len(f)+len(g)-1), new(big.Int)
	for i, c := range f {
		for j, d := range g {
			product[i+j].Add(product[i+j], term.Mul(c, d))
		}
	}
	return product
}

// Derivative returns f′, for a non-zero f.
func Derivative(f Poly) Poly {
	d := Make(len(f) - 1)
	for i := range d {
		d[i].Mul(f[i+1], big.NewInt(int64(i+1)))
	}
	return d
}

// Substitute returns (cx+d)ⁿ·f((ax+b)/(cx+d)), for n ≥ deg f. It calls check often.
func Substitute(f Poly, n int, a, b, c, d *big.Int, check func()) (g Poly) {
	numerator, denominator, power := Trim(Poly{b, a}), Trim(Poly{d, c}), Ints(1)
	for i := n; i >= 0; i-- {
		check()
		if g = Mul(g, numerator); i < len(f) {
			g = Add(g, Mul(power, Trim(Poly{f[i]})))
		}
		power = Mul(power, denominator)
	}
	return g
}

// Reverse returns xⁿ·f(1/x), for n ≥ deg f.
func Reverse(f Poly, n int) Poly {
	g := allocate(n+1, 1)
	for i, c := range f {
		g[n-i].Set(c)
	}
	return Trim(g)
}

// Eval returns f(x).
func Eval(f Poly, x *big.Int) *big.Int {
	value, term := new(big.Int), new(big.Int)
	for i := len(f) - 1; i >= 0; i-- {
		value.Add(term.Mul(value, x), f[i])
	}
	return value
}

// EvalForm returns bⁿ·f(a/b), where n is the degree of a non-zero f rounded up
// to an even number. Modulo squares it is f(a/b).
func EvalForm(f Poly, a, b *big.Int) *big.Int {
	if value, ok := SmallForm(f, BitLen(f), a, b); ok {
		return big.NewInt(value)
	}
	scratch := Make(4)
	value, power, term, next := scratch[0], scratch[1].SetInt64(1), scratch[2], scratch[3]
	if len(f)%2 == 0 {
		power.Set(b)
	}
	for i := len(f) - 1; i >= 0; i-- {
		value.Add(next.Mul(value, a), term.Mul(f[i], power))
		power, next = next.Mul(power, b), power
	}
	return value
}

// Shift returns f(r + s·x), for s ≠ 0.
func Shift(f Poly, r, s *big.Int) Poly {
	// Each coefficient is below the sum of those of f times (|r| + |s|)ⁿ.
	if sumBits(f, (len(f)-1)*(max(r.BitLen(), s.BitLen())+1)) <= wordBits {
		return shiftWords(f, r.Int64(), s.Int64())
	}
	g, term := Clone(f), new(big.Int)
	for i := 0; i < len(g) && r.Sign() != 0; i++ {
		for j := len(g) - 2; j >= i; j-- {
			g[j].Add(g[j], term.Mul(g[j+1], r))
		}
	}
	power := big.NewInt(1)
	for i := 1; i < len(g); i++ {
		power.Set(term.Mul(power, s))
		g[i].Set(term.Mul(g[i], power))
	}
	return g
}

// PseudoRem returns lc(g)ᵉ·f modulo a non-zero g, and the exponent e, which is
// deg f − deg g + 1, or 0 if that is negative.
func PseudoRem(f, g Poly) (Poly, int) {
	m := len(g) - 1
	if len(f) <= m {
		return f, 0
	}
	if BitLen(f)+(len(f)-m)*(BitLen(g)+1) <= wordBits {
		return pseudoRemWords(f, g), len(f) - m
	}
	r, scratch := Clone(f), Make(2)
	for i := len(r) - 1; i >= m; i-- {
		for j := range i {
			scratch[0].Mul(r[j], g[m])
			if j >= i-m {
				r[j].Sub(scratch[0], scratch[1].Mul(r[i], g[j-i+m]))
			} else {
				r[j].Set(scratch[0])
			}
		}
	}
	return Trim(r[:m]), len(f) - m
}

// FromRats returns the numerators of a polynomial over Q, given as in package
// nf, whose coefficients are integers.
func FromRats(f [][]*big.Rat) Poly {
	g := make(Poly, len(f))
	for i, c := range f {
		if g[i] = new(big.Int); len(c) > 0 {
			g[i] = c[0].Num()
		}
	}
	return g
}

// Rats returns f as in package nf.
func Rats(f Poly) [][]*big.Rat {
	g := make([][]*big.Rat, len(f))
	for i, c := range f {
		if c.Sign() != 0 {
			g[i] = []*big.Rat{new(big.Rat).SetInt(c)}
		}
	}
	return g
}

// IsSquare reports whether n is a square, and returns its root if so.
func IsSquare(n *big.Int) (*big.Int, bool) {
	const squaresMod64 = 0x0202021202030213
	if n.Sign() < 0 || n.Sign() > 0 && squaresMod64>>(n.Bits()[0]&63)&1 == 0 {
		return nil, false
	}
	root := new(big.Int).Sqrt(n)
	return root, new(big.Int).Mul(root, root).Cmp(n) == 0
}

// RatSqrt returns the square root of r that is not negative, if it has one.
func RatSqrt(r *big.Rat) (*big.Rat, bool) {
	if root, ok := IsSquare(new(big.Int).Mul(r.Num(), r.Denom())); ok {
		return new(big.Rat).SetFrac(root, r.Denom()), true
	}
	return nil, false
}
