package verifier

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
)

// A fieldPoly is an immutable polynomial over a field, constant term first, with
// no trailing zero.
type fieldPoly []number

func (f fieldPoly) degree() int { return len(f) - 1 }

func (f fieldPoly) lead() number { return f[len(f)-1] }

func (f fieldPoly) at(i int) number {
	if i < len(f) {
		return f[i]
	}
	return numberZero
}

func (f fieldPoly) trim() fieldPoly {
	for len(f) > 0 && f.lead().isZero() {
		f = f[:len(f)-1]
	}
	return f
}

// evenDegree returns 2g + 2, for the right side of a curve of genus g.
func (f fieldPoly) evenDegree() int { return len(f) &^ 1 }

func (f fieldPoly) bytes() (n int64) {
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
	k.spend(60) // arithmetic on zeros is free, but sparse polynomials are not
	k.hold(temporaries * (u.bytes() - coefficient.bytes()))
	*coefficient = u
}

// each returns the polynomial with the coefficients op(fᵢ).
func (k *field) each(f fieldPoly, op func(number) number) fieldPoly {
	defer k.restore(k.memory)
	g := make(fieldPoly, len(f))
	for i := range f {
		k.store(&g[i], op(f[i]))
	}
	return g.trim()
}

func (k *field) readPoly(given certificate.Poly) fieldPoly {
	f := make(fieldPoly, len(given))
	for i, u := range given {
		f[i] = k.read(u)
		k.hold(f[i].bytes())
	}
	return f.trim()
}

func (k *field) multiple(f fieldPoly, u number) fieldPoly {
	return k.each(f, func(a number) number { return k.times(a, u) })
}

func (k *field) sum(f, g fieldPoly) fieldPoly {
	defer k.restore(k.memory)
	sum := make(fieldPoly, max(len(f), len(g)))
	for i := range sum {
		k.store(&sum[i], k.plus(f.at(i), g.at(i)))
	}
	return sum.trim()
}

func (k *field) product(f, g fieldPoly) fieldPoly {
	defer k.restore(k.memory)
	k.spend(20 * int64(len(f)+len(g)))
	product := slices.Repeat(fieldPoly{numberZero}, len(f)+len(g))
	for i, u := range f {
		for j := 0; j < len(g) && !u.isZero(); j++ {
			k.store(&product[i+j], k.plus(product[i+j], k.times(u, g[j])))
		}
	}
	return product.trim()
}

// differentiate returns f′/n.
func (k *field) differentiate(f fieldPoly, n int) fieldPoly {
	d := make(fieldPoly, f.degree())
	for i := range d {
		d[i] = k.times(f[i+1], k.ratio(poly{fromInt(int64(i + 1))}, fromInt(int64(n))))
	}
	return d.trim()
}

// evaluate returns z^deg(f)·f(x/z).
func (k *field) evaluate(f fieldPoly, x, z number) number {
	value, power := numberZero, numberOne
	for _, u := range slices.Backward(f) {
		value, power = k.plus(k.times(value, x), k.times(u, power)), k.times(power, z)
	}
	return value
}

// substitute returns f(r + st).
func (k *field) substitute(f fieldPoly, r, s number) fieldPoly {
	defer k.restore(k.memory)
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
func (k *field) divideMonic(a, b fieldPoly) (q, r fieldPoly) {
	defer k.restore(k.memory)
	r = slices.Clone(a)
	for top := len(r) - 1; top >= b.degree(); top-- {
		k.cancel(r[top-b.degree():top], r[top], b) // r[top] stays, as part of the quotient
	}
	cut := min(len(r), b.degree())
	return r[cut:], r[:cut].trim()
}

// cancel subtracts the first terms of u·b from low.
func (k *field) cancel(low fieldPoly, u number, b fieldPoly) {
	u = k.negated(u)
	for i := range low {
		k.store(&low[i], k.plus(low[i], k.times(u, b[i])))
	}
}

// remainderPower is the number of steps in the division of a by b, made even.
func remainderPower(a, b fieldPoly) int { return max(0, len(a)-len(b)+2) &^ 1 }

// remainder returns lc(b)ᵉ·a modulo b, for e = remainderPower(a, b).
func (k *field) remainder(a, b fieldPoly) fieldPoly {
	defer k.restore(k.memory)
	r := slices.Clone(a)
	for top := b.degree() + remainderPower(a, b) - 1; top >= b.degree(); top-- {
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
func (k *field) coprime(a, b fieldPoly) bool {
	for len(b) > 0 && k.coprimeMod(k.modulus, b.lead().num, k.p) {
		a, b = b, k.remainder(a, b)
	}
	return len(b) == 0 && len(a) == 1
}

// isIrreducible reports whether the monic f, of degree 1 or more, is irreducible
// over the field k of size q: whether it is prime to x^(qⁱ) − x for 1 ≤ i ≤ deg(f)/2.
func (k *field) isIrreducible(f fieldPoly, q *big.Int) bool {
	if f.degree() == 1 {
		return true
	}
	defer k.restore(k.memory)
	times := func(a, b fieldPoly) fieldPoly {
		_, r := k.divideMonic(k.product(a, b), f)
		return r
	}
	x := fieldPoly{numberZero, numberOne}
	h, minusX := x, k.each(x, k.negated)
	for i := q.BitLen() - 2; i >= 0; i-- {
		if h = times(h, h); q.Bit(i) == 1 {
			h = times(h, x)
		}
	}
	powers := []fieldPoly{{numberOne}, h} // of x^q
	for i := 1; k.coprime(f, k.sum(h, minusX)); i++ {
		if i == f.degree()/2 {
			return true
		}
		var next fieldPoly // h^q = Σ hⱼ·(x^q)ʲ
		for j, u := range h {
			if j == len(powers) {
				powers = append(powers, times(powers[j-1], powers[1]))
				k.hold(powers[j].bytes())
			}
			next = k.sum(next, k.multiple(powers[j], u))
		}
		h = next
	}
	return false
}
