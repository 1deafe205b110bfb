package sieve

import (
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
)

// A law is Cantor's algorithm on y² = g modulo p or p², where the leading
// coefficient of g is not a square modulo p.
type law struct {
	k     fp.Field // modulo p or p²: its methods only ever invert units
	p     uint64
	genus int
	g     fp.Poly

	inverses []uint16 // a table modulo p, or nil
	room     fp.Poly  // for results, which last until used is set back to 0
	used     int
}

// A pair is the divisor u = 0, y = v. Modulo p² it carries a tangent vector too:
// what has slipped off to infinity (docs/certificate-sieve.md, Lemma 2).
type pair struct{ u, v, tangent fp.Poly }

// take returns n coefficients, of any value.
func (l *law) take(n int) fp.Poly {
	if l.used += n; l.used > len(l.room) {
		l.room, l.used = make(fp.Poly, 256+8*n), n
	}
	return l.room[l.used-n : l.used : l.used]
}

func (l *law) inverse(a uint64) uint64 {
	if l.inverses == nil {
		return l.k.Inv(a)
	}
	return uint64(l.inverses[a])
}

// split returns the quotient and remainder of f by g. It finds each coefficient as
// one sum, which small moduli allow.
func (l *law) split(f, g fp.Poly) (quotient, remainder fp.Poly) {
	d := len(g) - 1
	if len(f) <= d {
		return nil, f
	}
	out, scale := l.take(len(f)), l.inverse(g[d])
	quotient = out[d:]
	for n := len(f) - 1; n >= 0; n-- {
		var sum uint64
		for i := max(0, n-d+1); i < min(len(quotient), n+1); i++ {
			sum += quotient[i] * g[n-i]
		}
		if out[n] = l.k.Sub(f[n], l.k.Reduce(sum)); n >= d && scale != 1 {
			out[n] = l.k.Mul(out[n], scale)
		}
	}
	return fp.Trim(quotient), fp.Trim(out[:d])
}

func (l *law) mod(f, g fp.Poly) fp.Poly {
	_, remainder := l.split(f, g)
	return remainder
}

// combine returns f + c·g·h.
func (l *law) combine(f fp.Poly, c int64, g, h fp.Poly) fp.Poly {
	out, scale := l.take(max(len(f), len(g)+len(h)-1)), l.k.Int64(c)
	for n := range out {
		var sum uint64
		for i := max(0, n+1-len(h)); i < min(len(g), n+1); i++ {
			sum += g[i] * h[n-i]
		}
		if sum = l.k.Reduce(sum) * scale; n < len(f) {
			sum += f[n]
		}
		out[n] = l.k.Reduce(sum)
	}
	return fp.Trim(out)
}

var unit = fp.Poly{1}

func (l *law) neg(a pair) pair {
	return pair{a.u, l.combine(nil, -1, unit, a.v), l.combine(nil, -1, unit, a.tangent)}
}

// quotientMod returns a/b modulo the monic u, or false if b is no unit there.
func (l *law) quotientMod(a, b, u fp.Poly) (fp.Poly, bool) {
	if len(u) == 1 {
		return nil, true
	}
	if l.k.P != l.p { // solve modulo p, and correct the error
		below := law{k: fp.New(l.p), p: l.p}
		inverse, ok := below.quotientMod(unit, below.combine(b, 0, nil, nil), below.combine(u, 0, nil, nil))
		guess := l.mod(l.combine(nil, 1, a, inverse), u)
		return l.mod(l.combine(guess, 1, inverse, l.combine(a, -1, guess, b)), u), ok
	}
	// Euclid's algorithm, in which r·a ≡ s·b modulo u for both pairs.
	r0, s0, r1, s1 := u, fp.Poly(nil), l.mod(b, u), a
	for len(r1) > 1 {
		q, r := l.split(r0, r1)
		r0, s0, r1, s1 = r1, s1, r, l.combine(s0, -1, q, s1)
	}
	if len(r1) == 0 {
		return nil, false
	}
	s1, _ = l.split(l.mod(s1, u), r1)
	return s1, true
}

// flip returns the equivalent divisor that the function y − v − λ·u gives.
func (l *law) flip(a pair, lambda fp.Poly) pair {
	v := a.v
	if len(lambda) > 0 {
		v = l.combine(v, 1, lambda, a.u)
	}
	w, _ := l.split(l.combine(l.g, -1, v, v), a.u)
	if l.k.P != l.p {
		n := len(v)
		for n > l.genus+2 && v[n-1]%l.p == 0 {
			n--
		}
		if n < len(v) {
			top := slices.Concat(make(fp.Poly, n+l.genus), v[n:])
			slipped, _ := l.split(top, l.combine(l.g, -1, v[:n], v[:n]))
			a.tangent = l.combine(a.tangent, 1, unit, slipped[:min(l.genus, len(slipped))])
			n = 2*n - len(a.u)
			w = l.combine(w[:n], 1, unit, l.mod(w, w[:n]))
		}
	}
	w, _ = l.split(w, w[len(w)-1:])
	return pair{w, l.combine(nil, -1, unit, l.mod(v, w)), a.tangent}
}

// sum returns a + b, of degree at most genus + 1.
func (l *law) sum(a, b pair) pair {
	slope, ok := l.slope(a, b)
	for n, first := uint64(0), a; !ok; n++ {
		var lambda fp.Poly
		for digits := n; digits > 0; digits /= l.p {
			lambda = append(lambda, digits%l.p)
		}
		a = l.flip(first, lambda)
		slope, ok = l.slope(a, b)
	}
	c := pair{l.combine(nil, 1, a.u, b.u), l.combine(a.v, 1, slope, a.u), l.combine(a.tangent, 1, unit, b.tangent)}
	for len(c.u) > l.genus+2 {
		c = l.flip(c, nil)
	}
	return c
}

// slope returns the s for which y = a.v + s·a.u passes through both divisors.
func (l *law) slope(a, b pair) (fp.Poly, bool) {
	if slices.Equal(a.u, b.u) && slices.Equal(a.v, b.v) {
		w, _ := l.split(l.combine(l.g, -1, a.v, a.v), a.u)
		return l.quotientMod(w, l.combine(nil, 2, unit, a.v), a.u)
	}
	return l.quotientMod(l.combine(b.v, -1, unit, a.v), a.u, b.u)
}

// multiple returns n·a in a group with the given law.
func multiple[T any](n uint64, a, zero T, add func(T, T) T) T {
	switch {
	case n == 0:
		return zero
	case n == 1:
		return a
	}
	half := multiple(n/2, a, zero, add)
	if half = add(half, half); n%2 == 1 {
		return add(half, a)
	}
	return half
}
