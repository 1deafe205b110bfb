package nf

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/lists"
)

// A Poly is a polynomial over k, constant term first, with no trailing zero.
// Its degree is one less than its length.
type Poly = []Elem

// Ints returns the polynomial with the given coefficients, constant first.
func Ints(coefficients ...int64) Poly { return PolyTrim(lists.Map(coefficients, Int64)) }

// PolyTrim drops the trailing zeros of f.
func PolyTrim(f Poly) Poly {
	for len(f) > 0 && len(f[len(f)-1]) == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// Coeff returns the coefficient of xⁱ in f.
func Coeff(f Poly, i int) Elem {
	if i < len(f) {
		return f[i]
	}
	return nil
}

// Lead returns the leading coefficient of a non-zero f.
func Lead(f Poly) Elem { return f[len(f)-1] }

// PolyEqual reports whether f = g.
func PolyEqual(f, g Poly) bool { return slices.EqualFunc(f, g, Equal) }

// PolyAdd returns f + g.
func PolyAdd(f, g Poly) Poly {
	sum := make(Poly, max(len(f), len(g)))
	for i := range sum {
		sum[i] = Add(Coeff(f, i), Coeff(g, i))
	}
	return PolyTrim(sum)
}

// PolySub returns f − g.
func PolySub(f, g Poly) Poly {
	difference := make(Poly, max(len(f), len(g)))
	for i := range difference {
		difference[i] = Sub(Coeff(f, i), Coeff(g, i))
	}
	return PolyTrim(difference)
}

// Derivative returns f′.
func Derivative(f Poly) Poly {
	var d Poly
	for i := 1; i < len(f); i++ {
		n := big.NewRat(int64(i), 1)
		d = append(d, lists.Map(f[i], func(r *big.Rat) *big.Rat { return new(big.Rat).Mul(r, n) }))
	}
	return d
}

// Denominator returns the least positive integer d for which d·f has integer
// coordinates.
func Denominator(f Poly) *big.Int {
	d, g := big.NewInt(1), new(big.Int)
	for _, c := range f {
		for _, r := range c {
			if !r.IsInt() {
				d.Mul(d, g.Quo(r.Denom(), g.GCD(nil, nil, d, r.Denom())))
			}
		}
	}
	return d
}

// Content returns the greatest common divisor of the numerators of the coordinates of f.
func Content(f Poly) *big.Int {
	content := new(big.Int)
	for _, c := range slices.Concat(f...) {
		content.GCD(nil, nil, content, c.Num())
	}
	return content
}

// PolyScale returns c·f.
func (k Field) PolyScale(f Poly, c Elem) Poly {
	return PolyTrim(lists.Map(f, func(u Elem) Elem { return k.Mul(u, c) }))
}

// PolyMul returns f·g.
func (k Field) PolyMul(f, g Poly) Poly {
	if len(f) == 0 || len(g) == 0 {
		return nil
	}
	product := make(Poly, len(f)+len(g)-1)
	for i := range f {
		for j := range g {
			if len(f[i]) > 0 && len(g[j]) > 0 {
				product[i+j] = Add(product[i+j], k.Mul(f[i], g[j]))
			}
		}
	}
	return product
}

// PolyDivMod returns the quotient and remainder of f by a non-zero g.
func (k Field) PolyDivMod(f, g Poly) (quotient, remainder Poly) {
	if len(f) < len(g) {
		return nil, f
	}
	inverse := k.Inv(Lead(g))
	quotient, remainder = make(Poly, len(f)-len(g)+1), slices.Clone(f)
	for i := len(quotient) - 1; i >= 0; i-- {
		quotient[i] = k.Mul(remainder[i+len(g)-1], inverse)
		minus := Neg(quotient[i])
		for j := range len(g) - 1 {
			remainder[i+j] = Add(remainder[i+j], k.Mul(minus, g[j]))
		}
	}
	return quotient, PolyTrim(remainder[:len(g)-1])
}

// PolyMod returns f modulo a non-zero g.
func (k Field) PolyMod(f, g Poly) Poly {
	_, remainder := k.PolyDivMod(f, g)
	return remainder
}

// PolyInvMod returns 1/g modulo f, or false if they share a factor.
func (k Field) PolyInvMod(g, f Poly) (Poly, bool) {
	var u0 Poly
	u1 := Ints(1)
	for len(g) > 1 {
		q, r := k.PolyDivMod(f, g)
		f, g, u0, u1 = g, r, u1, PolySub(u0, k.PolyMul(q, u1))
	}
	if len(g) == 0 {
		return nil, false
	}
	return k.PolyScale(u1, k.Inv(g[0])), true
}

// PolyNorm returns the norm of g from k[x]/(f) to k: the product of its values
// at the roots of f.
func (k Field) PolyNorm(f, g Poly) Elem {
	norm := Int64(1)
	for len(f) > 1 {
		if g = k.PolyMod(g, f); len(g) == 0 {
			return nil
		}
		// N_f(g) = (−1)^(mn) · lc(g)ⁿ / lc(f)^m · N_g(f), for degrees n and m.
		n, m := len(f)-1, len(g)-1
		norm = k.Mul(norm, k.Div(k.Pow(Lead(g), n), k.Pow(Lead(f), m)))
		if m*n%2 == 1 {
			norm = Neg(norm)
		}
		f, g = g, f
	}
	return norm
}

// Eval returns f(x).
func (k Field) Eval(f Poly, x Elem) Elem {
	var value Elem
	for i := len(f) - 1; i >= 0; i-- {
		value = Add(k.Mul(value, x), f[i])
	}
	return value
}

// Substitute returns (cx+d)ⁿ·f((ax+b)/(cx+d)), for n ≥ deg f.
func (k Field) Substitute(f Poly, n int, a, b, c, d Elem) Poly {
	numerator, denominator := PolyTrim(Poly{b, a}), PolyTrim(Poly{d, c})
	var result Poly
	power := Ints(1)
	for i := n; i >= 0; i-- {
		result = PolyAdd(k.PolyMul(result, numerator), k.PolyScale(power, Coeff(f, i)))
		power = k.PolyMul(power, denominator)
	}
	return result
}

// CompleteSquare returns the R for which y² + hy = f is the curve y² = R: f if
// h is zero, and 4f + h² otherwise.
func (k Field) CompleteSquare(f, h Poly) Poly {
	if len(h) == 0 {
		return f
	}
	return PolyAdd(k.PolyScale(f, Int64(4)), k.PolyMul(h, h))
}
