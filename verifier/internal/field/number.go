package field

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// A field is Q[b]/(M), or F_p[b]/(M) if p is not zero, for a monic M over Z.
// For the base field, b = scale·a is integral. The arithmetic is right for any
// M: a reducible one only has elements that are not invertible.
type field struct {
	*exact.Checker
	modulus exact.Poly // M
	p       exact.Integer
	scale   exact.Integer
	traces  exact.Poly // of 1, b, b², …; over Q only
}

// A number is num(b)/den in lowest terms, with deg num < deg M. Modulo p, den
// is 1 and the coefficients lie in [0, p).
type number exact.RatPoly

var numberZero, numberOne = number{nil, exact.One}, number{exact.Poly{exact.One}, exact.One}

func whole(n exact.Integer) number { return number{exact.Poly{n}.Trim(), exact.One} }

func (u number) isZero() bool { return len(u.Num) == 0 }

func (u number) isOne() bool { return len(u.Num) == 1 && u.Num[0] == exact.One && u.Den == exact.One }

func (u number) bytes() int64 { return 40 + u.Num.Bytes() + 8*u.Den.Words() }

// newField returns the field of a root a of m, with M(b) = mₙⁿ⁻¹·m(a).
func newField(c *exact.Checker, m exact.Poly) *field {
	n := m.Degree()
	k := &field{Checker: c, modulus: make(exact.Poly, n+1), scale: m.Lead(), traces: exact.Poly{exact.FromInt(int64(n))}}
	for i := range n {
		k.modulus[i] = c.Mul(m[i], c.Pow(k.scale, n-1-i))
		c.Hold(k.modulus[i : i+1].Bytes())
	}
	k.modulus[n] = exact.One
	for i := 1; i < n; i++ { // Newton's identities
		sum := c.Mul(exact.FromInt(int64(i)), k.modulus[n-i])
		for j := 1; j < i; j++ {
			sum = c.Add(sum, c.Mul(k.modulus[n-j], k.traces[i-j]))
		}
		k.traces = append(k.traces, sum.Neg())
		c.Hold(k.traces[i:].Bytes())
	}
	return k
}

func (k *field) degree() int { return k.modulus.Degree() }

// read converts coordinates on the powers of a = b/scale.
func (k *field) read(u certificate.Number) number {
	f, power := k.FromRats(u), exact.One
	for i := f.Num.Degree(); i > 0; i-- {
		power = k.Mul(power, k.scale)
		f.Num[i-1] = k.Mul(f.Num[i-1], power)
	}
	return k.ratio(f.Num.Trim(), k.Mul(f.Den, power))
}

// ratio returns num(b)/den, for deg num < deg M and den ≠ 0. Modulo p, den is 1.
func (k *field) ratio(num exact.Poly, den exact.Integer) number {
	k.Spend(100)
	switch {
	case k.p != exact.Zero:
		return number{num.Each(k.Mod, k.p), exact.One}
	case den == exact.One:
		return number{num, exact.One}
	}
	common := den.Abs()
	for i := 0; i < len(num) && common != exact.One; i++ {
		common = k.GCD(num[i], common)
	}
	if den.Sign() < 0 {
		common = common.Neg()
	}
	return number{k.Divided(num, common), k.Quo(den, common)}
}

func (k *field) plus(u, v number) number {
	switch {
	case u.isZero():
		return v
	case v.isZero():
		return u
	}
	return k.ratio(k.AddPoly(k.Scaled(u.Num, v.Den), k.Scaled(v.Num, u.Den)), k.Mul(u.Den, v.Den))
}

func (k *field) negated(u number) number { return k.ratio(k.Scaled(u.Num, exact.One.Neg()), u.Den) }

func (k *field) minus(u, v number) number { return k.plus(u, k.negated(v)) }

func (k *field) equal(u, v number) bool { return k.minus(u, v).isZero() }

func (k *field) times(u, v number) number {
	switch k.Spend(10); {
	case u.isZero() || v.isOne():
		return u
	case v.isZero() || u.isOne():
		return v
	}
	k.Room(int64(len(v.Num))*u.Num.Bytes() + int64(len(u.Num))*v.Num.Bytes())
	r, n := k.MulPoly(u.Num, v.Num), k.degree()
	for top := len(r) - 1; top >= n; top-- {
		minus, low := r[top].Neg(), r[top-n:top]
		for i := range low {
			if k.modulus[i] != exact.Zero {
				low[i] = k.Add(low[i], k.Mul(minus, k.modulus[i]))
			}
		}
	}
	return k.ratio(r[:min(len(r), n)].Trim(), k.Mul(u.Den, v.Den))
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
func (k *field) adjugate(u exact.Poly) (v number, n exact.Integer) {
	v = numberOne
	for i := 1; ; i++ {
		w, trace := k.times(number{u, exact.One}, v), exact.Zero
		for j, a := range w.Num {
			trace = k.Add(trace, k.Mul(a, k.traces[j]))
		}
		if n = k.Quo(trace, exact.FromInt(int64(i))); i == k.degree() {
			return v, n
		}
		v = k.plus(w, whole(n.Neg()))
	}
}

// rationalizer returns v in Z[b] for which u(b)·v is the integer n ≠ 0, for u ≠ 0.
func (k *field) rationalizer(u exact.Poly) (v number, n exact.Integer) {
	if len(u) == 1 {
		return numberOne, u[0]
	}
	if v, n = k.adjugate(u); n == exact.Zero {
		exact.Reject(exact.KindField, "the field polynomial is reducible")
	}
	return v, n
}

// over returns u/v, for v ≠ 0.
func (k *field) over(u, v number) number {
	cofactor, n := k.rationalizer(v.Num)
	return k.times(u, k.ratio(k.Scaled(cofactor.Num, v.Den), n))
}
