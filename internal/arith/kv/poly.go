package kv

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/pari"
)

// A Poly is a polynomial over the ring of integers, constant term first.
type Poly []Int

// Eval returns f(x).
func (r *Ring) Eval(f Poly, x Int) Int {
	value := f[len(f)-1]
	for i := len(f) - 2; i >= 0; i-- {
		value = r.Mul(x, value).Add(f[i])
	}
	return value
}

// evalForm returns zⁿ·f(x/z), where f has n+1 coefficients.
func (r *Ring) evalForm(f Poly, x, z Int) Int {
	value, power := f[len(f)-1], r.Small(1)
	for i := len(f) - 2; i >= 0; i-- {
		power = r.Mul(z, power)
		value = r.Mul(x, value).Add(r.Mul(power, f[i]))
	}
	return value
}

// Shift returns f(x + c).
func (r *Ring) Shift(f Poly, c Int) Poly {
	if c.IsZero() {
		return f
	}
	shifted := slices.Clone(f)
	for i := range len(f) - 1 {
		for j := len(f) - 2; j >= i; j-- {
			shifted[j] = shifted[j].Add(r.Mul(c, shifted[j+1]))
		}
	}
	return shifted
}

// Derivative returns f′.
func (f Poly) Derivative() Poly {
	d := make(Poly, len(f)-1)
	for i := range d {
		d[i] = f[i+1].Scale(big.NewInt(int64(i + 1)))
	}
	return d
}

// divideAll divides each coefficient of f, or returns false if one fails.
func (f Poly) divideAll(divide func(Int) (Int, bool)) (Poly, bool) {
	quotient := make(Poly, len(f))
	for i, c := range f {
		var ok bool
		if quotient[i], ok = divide(c); !ok {
			return nil, false
		}
	}
	return quotient, true
}

// primitive writes a non-zero f as a number of the returned class, times a
// polynomial that is not zero modulo 𝔭.
func (v *Prime) primitive(f Poly) (_ Poly, content Class) {
	if slices.ContainsFunc(f, v.IsUnit) {
		return f, 0
	}
	square := new(big.Int).Mul(v.P, v.P)
	bySquare := func(u Int) (Int, bool) { return u.Quo(square) }
	for quotient, ok := f.divideAll(bySquare); ok; quotient, ok = f.divideAll(bySquare) {
		f = quotient
	}
	for quotient, ok := f.divideAll(v.divide); ok; quotient, ok = f.divideAll(v.divide) {
		f, content = quotient, content^1
	}
	return f, content
}

// Remainders runs Euclid's algorithm over k on f and g mod f. It returns f, that
// residue, and each non-zero remainder after it, all times squares of rationals.
func (r *Ring) Remainders(f, g Poly) (chain []Poly) {
	s := r.s
	s.Scope(func() {
		remainders := s.Call(`(K, f, g)->my(L = List(), R, c);
			[f, g] = [Polrev([nfbasistoalg(K, u) | u <- h]) | h <- [f, g]];
			g %= f;
			while(g, R = Mat([nfalgtobasis(K, u) | u <- Vecrev(g)]); c = denominator(R)^2; listput(L, R * c); [f, g] = [g, f % g]);
			Vec(L)`, r.field.NF, s.Vec(pari.Map(f, r.column)...), s.Vec(pari.Map(g, r.column)...))
		chain = append(chain, f)
		for _, remainder := range remainders.Items() {
			chain = append(chain, Poly(readMatrix(remainder)))
		}
	})
	return chain
}
