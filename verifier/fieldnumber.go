package verifier

import "github.com/twocover/twocover/certificate"

// A field is Q[b]/(M), or F_p[b]/(M) if p is not zero, for a monic M over Z.
// For the base field, b = scale·a is integral. The arithmetic is right for any
// M: a reducible one only has elements that are not invertible.
type field struct {
	*checker
	modulus poly // M
	p       integer
	scale   integer
	traces  poly // of 1, b, b², …; over Q only
}

// A number is num(b)/den in lowest terms, with deg num < deg M. Modulo p, den
// is 1 and the coefficients lie in [0, p).
type number ratPoly

var numberZero, numberOne = number{nil, one}, number{poly{one}, one}

func whole(n integer) number { return number{poly{n}.trim(), one} }

func (u number) isZero() bool { return len(u.num) == 0 }

func (u number) isOne() bool { return len(u.num) == 1 && u.num[0] == one && u.den == one }

func (u number) bytes() int64 { return 40 + u.num.bytes() + 8*u.den.words() }

// newField returns the field of a root a of m, with M(b) = mₙⁿ⁻¹·m(a).
func (c *checker) newField(m poly) *field {
	n := m.degree()
	k := &field{checker: c, modulus: make(poly, n+1), scale: m.lead(), traces: poly{fromInt(int64(n))}}
	for i := range n {
		k.modulus[i] = c.mul(m[i], c.pow(k.scale, n-1-i))
		c.hold(k.modulus[i : i+1].bytes())
	}
	k.modulus[n] = one
	for i := 1; i < n; i++ { // Newton's identities
		sum := c.mul(fromInt(int64(i)), k.modulus[n-i])
		for j := 1; j < i; j++ {
			sum = c.add(sum, c.mul(k.modulus[n-j], k.traces[i-j]))
		}
		k.traces = append(k.traces, sum.neg())
		c.hold(k.traces[i:].bytes())
	}
	return k
}

func (k *field) degree() int { return k.modulus.degree() }

// read converts coordinates on the powers of a = b/scale.
func (k *field) read(u certificate.Number) number {
	f, power := k.fromRats(u), one
	for i := f.num.degree(); i > 0; i-- {
		power = k.mul(power, k.scale)
		f.num[i-1] = k.mul(f.num[i-1], power)
	}
	return k.ratio(f.num.trim(), k.mul(f.den, power))
}

// ratio returns num(b)/den, for deg num < deg M and den ≠ 0. Modulo p, den is 1.
func (k *field) ratio(num poly, den integer) number {
	k.spend(100)
	switch {
	case k.p != zero:
		return number{num.each(k.mod, k.p), one}
	case den == one:
		return number{num, one}
	}
	common := den.abs()
	for i := 0; i < len(num) && common != one; i++ {
		common = k.gcd(num[i], common)
	}
	if den.sign() < 0 {
		common = common.neg()
	}
	return number{k.divided(num, common), k.quo(den, common)}
}

func (c *checker) scaled(f poly, a integer) poly {
	if a == one {
		return f
	}
	c.room(8 * int64(len(f)) * a.words())
	return f.each(c.mul, a)
}

// divided returns f/a, where a divides f.
func (c *checker) divided(f poly, a integer) poly {
	if a == one {
		return f
	}
	return f.each(c.quo, a)
}

func (k *field) plus(u, v number) number {
	switch {
	case u.isZero():
		return v
	case v.isZero():
		return u
	}
	return k.ratio(k.addPoly(k.scaled(u.num, v.den), k.scaled(v.num, u.den)), k.mul(u.den, v.den))
}

func (k *field) negated(u number) number { return k.ratio(k.scaled(u.num, one.neg()), u.den) }

func (k *field) minus(u, v number) number { return k.plus(u, k.negated(v)) }

func (k *field) equal(u, v number) bool { return k.minus(u, v).isZero() }

func (k *field) times(u, v number) number {
	switch k.spend(10); {
	case u.isZero() || v.isOne():
		return u
	case v.isZero() || u.isOne():
		return v
	}
	k.room(int64(len(v.num))*u.num.bytes() + int64(len(u.num))*v.num.bytes())
	r, n := k.mulPoly(u.num, v.num), k.degree()
	for top := len(r) - 1; top >= n; top-- {
		minus, low := r[top].neg(), r[top-n:top]
		for i := range low {
			if k.modulus[i] != zero {
				low[i] = k.add(low[i], k.mul(minus, k.modulus[i]))
			}
		}
	}
	return k.ratio(r[:min(len(r), n)].trim(), k.mul(u.den, v.den))
}

func (k *field) power(u number, n int) number {
	if n == 0 {
		return numberOne
	}
	half := k.power(u, n/2)
	if n%2 == 0 {
		return k.times(half, half)
	}
	return k.times(k.times(half, half), u)
}

// adjugate returns v in Z[b] with u(b)·v = n, where ±n is the norm of u(b). It is
// the Faddeev–LeVerrier recurrence for the characteristic polynomial.
func (k *field) adjugate(u poly) (v number, n integer) {
	v = numberOne
	for i := 1; ; i++ {
		w, trace := k.times(number{u, one}, v), zero
		for j, a := range w.num {
			trace = k.add(trace, k.mul(a, k.traces[j]))
		}
		if n = k.quo(trace, fromInt(int64(i))); i == k.degree() {
			return v, n
		}
		v = k.plus(w, whole(n.neg()))
	}
}

// rationalizer returns v in Z[b] for which u(b)·v is the integer n ≠ 0, for u ≠ 0.
func (k *field) rationalizer(u poly) (v number, n integer) {
	if len(u) == 1 {
		return numberOne, u[0]
	}
	if v, n = k.adjugate(u); n == zero {
		reject(kindField, "the field polynomial is reducible")
	}
	return v, n
}

// over returns u/v, for v ≠ 0.
func (k *field) over(u, v number) number {
	cofactor, n := k.rationalizer(v.num)
	return k.times(u, k.ratio(k.scaled(cofactor.num, v.den), n))
}
