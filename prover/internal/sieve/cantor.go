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
}

// A pair is the divisor u = 0, y = v. Modulo p² it carries a tangent vector too:
// what has slipped off to infinity (docs/certificate-sieve.md, Lemma 2).
type pair struct{ u, v, tangent fp.Poly }

// combine returns f + c·g·h.
func (l *law) combine(f fp.Poly, c int64, g, h fp.Poly) fp.Poly {
	out, scale := make(fp.Poly, max(len(f), len(g)+len(h)-1)), l.k.Int64(c)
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
	a, b = l.k.Mod(a, u), l.k.Mod(b, u)
	if l.k.P == l.p {
		inverse, ok := l.k.InvMod(b, u)
		return l.k.MulMod(a, inverse, u), ok
	}
	below := law{k: fp.New(l.p)}
	inverse, ok := below.k.InvMod(below.combine(b, 0, nil, nil), below.combine(u, 0, nil, nil))
	guess := l.k.MulMod(a, inverse, u)
	return l.k.Mod(l.combine(guess, 1, inverse, l.combine(a, -1, guess, b)), u), ok
}

// flip returns the equivalent divisor that the function y − v − λ·u gives.
func (l *law) flip(a pair, lambda fp.Poly) pair {
	v := a.v
	if len(lambda) > 0 {
		v = l.combine(v, 1, lambda, a.u)
	}
	w, _ := l.k.DivMod(l.combine(l.g, -1, v, v), a.u)
	if l.k.P != l.p {
		n := len(v)
		for n > l.genus+2 && v[n-1]%l.p == 0 {
			n--
		}
		if n < len(v) {
			top := slices.Concat(make(fp.Poly, n+l.genus), v[n:])
			slipped, _ := l.k.DivMod(top, l.combine(l.g, -1, v[:n], v[:n]))
			a.tangent = l.combine(a.tangent, 1, unit, slipped[:min(l.genus, len(slipped))])
			n = 2*n - len(a.u)
			w = l.combine(w[:n], 1, unit, l.k.Mod(w, w[:n]))
		}
	}
	w = l.k.Monic(w)
	v = l.k.Mod(v, w)
	for i := range v {
		v[i] = l.k.Neg(v[i])
	}
	return pair{w, v, a.tangent}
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
		w, _ := l.k.DivMod(l.combine(l.g, -1, a.v, a.v), a.u)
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
