package field

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// A poly is an immutable polynomial over a field, constant term first, with
// no trailing zero.
type poly []number

func (f poly) degree() int { return len(f) - 1 }

func (f poly) lead() number { return f[len(f)-1] }

func (f poly) at(i int) number {
	if i < len(f) {
		return f[i]
	}
	return numberZero
}

func (f poly) trim() poly {
	for len(f) > 0 && f.lead().isZero() {
		f = f[:len(f)-1]
	}
	return f
}

func (f poly) bytes() (n int64) {
	for _, u := range f {
		n += u.bytes()
	}
	return n
}

// temporaries is how many polynomials an expression may keep in use at once.
const temporaries = 4

// store sets a coefficient of a polynomial that is being built, and pays for its
// growth: one long number times many short ones takes little work, but much memory.
func (k *field) store(coefficient *number, u number) {
	k.Spend(60) // arithmetic on zeros is free, but sparse polynomials are not
	k.Hold(temporaries * (u.bytes() - coefficient.bytes()))
	*coefficient = u
}

// each returns the polynomial with the coefficients op(fᵢ).
func (k *field) each(f poly, op func(number) number) poly {
	defer k.Restore(k.Memory)
	g := make(poly, len(f))
	for i := range f {
		k.store(&g[i], op(f[i]))
	}
	return g.trim()
}

func (k *field) readPoly(given certificate.Poly) poly {
	f := make(poly, len(given))
	for i, u := range given {
		f[i] = k.read(u)
		k.Hold(f[i].bytes())
	}
	return f.trim()
}

func (k *field) multiple(f poly, u number) poly {
	return k.each(f, func(a number) number { return k.times(a, u) })
}

func (k *field) sum(f, g poly) poly {
	defer k.Restore(k.Memory)
	sum := make(poly, max(len(f), len(g)))
	for i := range sum {
		k.store(&sum[i], k.plus(f.at(i), g.at(i)))
	}
	return sum.trim()
}

func (k *field) product(f, g poly) poly {
	defer k.Restore(k.Memory)
	k.Spend(20 * int64(len(f)+len(g)))
	product := slices.Repeat(poly{numberZero}, len(f)+len(g))
	for i, u := range f {
		for j := 0; j < len(g) && !u.isZero(); j++ {
			k.store(&product[i+j], k.plus(product[i+j], k.times(u, g[j])))
		}
	}
	return product.trim()
}

// differentiate returns f′/n.
func (k *field) differentiate(f poly, n int) poly {
	d := make(poly, f.degree())
	for i := range d {
		d[i] = k.times(f[i+1], k.ratio(exact.Poly{exact.FromInt(int64(i + 1))}, exact.FromInt(int64(n))))
	}
	return d.trim()
}

// evaluate returns z^deg(f)·f(x/z).
func (k *field) evaluate(f poly, x, z number) number {
	value, power := numberZero, numberOne
	for _, u := range slices.Backward(f) {
		value, power = k.plus(k.times(value, x), k.times(u, power)), k.times(power, z)
	}
	return value
}

// substitute returns f(r + st).
func (k *field) substitute(f poly, r, s number) poly {
	defer k.Restore(k.Memory)
	g, power := slices.Clone(f), numberOne
	for i := range g {
		for j := len(g) - 2; j >= i && !r.isZero(); j-- {
			k.store(&g[j], k.plus(g[j], k.times(r, g[j+1])))
		}
		k.store(&g[i], k.times(g[i], power))
		power = k.times(power, s)
	}
	return g
}

// divideMonic returns the quotient and remainder of a by the monic b.
func (k *field) divideMonic(a, b poly) (q, r poly) {
	defer k.Restore(k.Memory)
	r = slices.Clone(a)
	for top := len(r) - 1; top >= b.degree(); top-- {
		k.cancel(r[top-b.degree():top], r[top], b) // r[top] stays, as part of the quotient
	}
	cut := min(len(r), b.degree())
	return r[cut:], r[:cut].trim()
}

// cancel subtracts the first terms of u·b from low.
func (k *field) cancel(low poly, u number, b poly) {
	u = k.negated(u)
	for i := range low {
		k.store(&low[i], k.plus(low[i], k.times(u, b[i])))
	}
}

// remainder returns lc(b)ᵉ·a modulo b, for e = PseudoPower(a, b).
func (k *field) remainder(a, b poly) poly {
	defer k.Restore(k.Memory)
	r := slices.Clone(a)
	for top := b.degree() + exact.PseudoPower(a, b) - 1; top >= b.degree(); top-- {
		u := r.at(top)
		r = r[:top]
		for i := range r {
			k.store(&r[i], k.times(r[i], b.lead()))
		}
		k.cancel(r[top-b.degree():], u, b)
	}
	return r.trim()
}

// coprime reports whether Euclid's algorithm on a and b, modulo p, ends in a
// constant and meets only invertible leading coefficients.
func (k *field) coprime(a, b poly) bool {
	for len(b) > 0 && k.CoprimeMod(k.modulus, b.lead().Num, k.p) {
		a, b = b, k.remainder(a, b)
	}
	return len(b) == 0 && len(a) == 1
}

// isIrreducible reports whether the monic f, of degree 1 or more, is irreducible
// over the field k of size q: whether it is prime to x^(qⁱ) − x for 1 ≤ i ≤ deg(f)/2.
func (k *field) isIrreducible(f poly, q *big.Int) bool {
	if f.degree() == 1 {
		return true
	}
	defer k.Restore(k.Memory)
	times := func(a, b poly) poly {
		_, r := k.divideMonic(k.product(a, b), f)
		return r
	}
	x := poly{numberZero, numberOne}
	h, minusX := x, k.each(x, k.negated)
	for i := q.BitLen() - 2; i >= 0; i-- {
		if h = times(h, h); q.Bit(i) == 1 {
			h = times(h, x)
		}
	}
	powers := []poly{{numberOne}, h} // of x^q
	for i := 1; k.coprime(f, k.sum(h, minusX)); i++ {
		if i == f.degree()/2 {
			return true
		}
		var next poly // h^q = Σ hⱼ·(x^q)ʲ
		for j, u := range h {
			if j == len(powers) {
				powers = append(powers, times(powers[j-1], powers[1]))
				k.Hold(powers[j].bytes())
			}
			next = k.sum(next, k.multiple(powers[j], u))
		}
		h = next
	}
	return false
}
