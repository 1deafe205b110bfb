package sieve

import (
	"encoding/binary"

	"github.com/twocover/twocover/internal/arith/fp"
)

// A class is a divisor class modulo p, written in one way, so that == compares
// classes. The zero value is the identity. Nearly all that the sieve meets in
// genus 2 have degree 2, and those fit a word.
type class struct {
	word uint64 // 16 bits for each of u₀, u₁, v₀ and v₁, and the top bit set
	text string // otherwise, 16 bits for each of uᵢ and vᵢ below the degree
}

func quadratic(u0, u1, v0, v1 uint64) class {
	return class{word: u0 | u1<<16 | v0<<32 | v1<<48 | 1<<63}
}

func (a class) coefficients() (u0, u1, v0, v1 uint64) {
	return a.word & 0xffff, a.word >> 16 & 0xffff, a.word >> 32 & 0xffff, a.word >> 48 & 0x7fff
}

// pair lasts until the next sum.
func (r *reduction) pair(a class) pair {
	if a.word != 0 {
		f := r.take(5)
		f[0], f[1], f[3], f[4] = a.coefficients()
		f[2] = 1
		return pair{u: f[:3], v: fp.Trim(f[3:])}
	}
	d := len(a.text) / 4
	both := r.take(2*d + 1)
	for i := range d {
		t := a.text[4*i:]
		both[i], both[d+1+i] = uint64(t[0])|uint64(t[1])<<8, uint64(t[2])|uint64(t[3])<<8
	}
	both[d] = 1
	return pair{u: both[:d+1], v: fp.Trim(both[d+1:])}
}

// classOf takes a divisor of any degree. A class of degree genus + 1 is a pencil,
// and is written by the member through the first point.
func (r *reduction) classOf(a pair) class {
	for len(a.u) > r.genus+2 {
		a = r.flip(a, nil)
	}
	if k := r.k; len(a.u) == r.genus+2 {
		z, y := r.points[0].words()
		if u, v := k.Eval(a.u, z), k.Eval(a.v, z); u != 0 {
			a = r.flip(a, fp.Poly{k.Neg(k.Mul(k.Add(v, y), r.inverse(u)))})
		} else if v != y {
			w, _ := r.split(r.combine(r.g, -1, a.v, a.v), a.u)
			a = r.flip(a, fp.Poly{k.Mul(k.Eval(w, z), r.inverse(k.Add(v, v)))})
		}
	}
	v := func(i int) uint64 {
		if i < len(a.v) {
			return a.v[i]
		}
		return 0
	}
	if r.genus == 2 && len(a.u) == 3 {
		return quadratic(a.u[0], a.u[1], v(0), v(1))
	}
	text := make([]byte, 0, 32)
	for i, u := range a.u[:len(a.u)-1] {
		text = binary.LittleEndian.AppendUint32(text, uint32(u|v(i)<<16))
	}
	return class{text: string(text)}
}

func (r *reduction) negative(a class) class { return r.classOf(r.neg(r.pair(a))) }

func (r *reduction) times(n uint64, a class) class { return multiple(n, a, class{}, r.add) }

func (r *reduction) add(a, b class) class {
	switch {
	case a.word != 0 && b.word != 0:
		r.work += quickSum
		if c, ok := r.addQuadratics(a, b); ok {
			return c
		}
	case a == class{}:
		return b
	case b == class{}:
		return a
	case r.foreign != nil:
		r.work += r.foreign.Cost
		return class{text: r.foreign.Add(a.text, b.text)}
	}
	r.work, r.used = r.work+slowSum*int64(r.genus), 0
	return r.classOf(r.sum(r.pair(a), r.pair(b)))
}

// addQuadratics is the general case of sum in genus 2, written out. Negative
// terms are made positive by multiples of p.
func (r *reduction) addQuadratics(a, b class) (class, bool) {
	k, p, g := r.k, r.p, r.g[:7]
	a0, a1, c0, c1 := a.coefficients()
	b0, b1, d0, d1 := b.coefficients()
	var n0, n1, m0, m1 uint64 // the slope is n/m modulo b's u
	if a.word == b.word {
		// n is the quotient of g − v² by u, modulo u.
		x1, x0 := p-a1, p-a0
		w3 := k.Reduce(g[5] + x1*g[6])
		w2 := k.Reduce(g[4] + x1*w3 + x0*g[6])
		w1 := g[3] + x1*w2 + x0*w3
		w0 := g[2] + (p-c1)*c1 + x1*w1 + x0*w2
		q1 := w3 + x1*g[6]
		q0 := k.Reduce(w2 + x1*q1 + x0*g[6])
		n1, n0, m1, m0 = k.Reduce(w1+x1*q0+x0*q1), k.Reduce(w0+x0*q0), k.Add(c1, c1), k.Add(c0, c0)
	} else {
		n1, n0, m1, m0 = k.Sub(d1, c1), k.Sub(d0, c0), k.Sub(a1, b1), k.Sub(a0, b0)
	}
	// The conjugate of m is i1·x + i0.
	i1, i0 := p-m1, k.Reduce(m0+(p-b1)*m1)
	norm := k.Reduce(m0*i0 + m1*m1*b0)
	if norm == 0 {
		return class{}, a.word<<32 == b.word<<32 && k.Add(c0, d0)|k.Add(c1, d1) == 0
	}
	inverse, top := r.inverse(norm), n1*i1
	s1 := k.Reduce((n1*i0 + n0*i1 + top*(p-b1)) * inverse)
	s0 := k.Reduce((n0*i0 + top*(p-b0)) * inverse)
	// The cubic through both divisors is s1·x³ + v2·x² + v1·x + v0.
	v2, v1, v0 := k.Reduce(s0+s1*a1), k.Reduce(c1+s0*a1+s1*a0), c0+s0*a0
	inverse = r.inverse(k.Reduce(g[6] + (p-s1)*s1))
	U3 := 2*p - a1 - b1 // negated
	u1 := k.Reduce((g[5]+2*(p-s1)*v2)*inverse + U3)
	u0 := k.Reduce((g[4]+2*(p-s1)*v1+(p-v2)*v2)*inverse + (p - a0) + (p - b0) + (p-a1)*b1 + u1*U3)
	q := v2 + (p-u1)*s1
	return quadratic(u0, u1, k.Neg(k.Reduce(v0+(p-u0)*q)), k.Neg(k.Reduce(v1+(p-u0)*s1+(p-u1)*q))), true
}
