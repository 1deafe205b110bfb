package jacobian

// A quadratic is the divisor z² + u₁·z + u₀ = 0, y = v₁·z + v₀, modulo p. Nearly all
// the work in genus 2 is on these, so this file writes compose and step out for them.
type quadratic struct{ u0, u1, v0, v1 uint16 }

func (a quadratic) words() (u0, u1, v0, v1 uint64) {
	return uint64(a.u0), uint64(a.u1), uint64(a.v0), uint64(a.v1)
}

// addQuadratics returns a + b, or false where compose would. A term is subtracted
// by adding its multiple by p − 1, and no sum reaches p⁴·8 < 2⁶⁴.
func (C *Curve) addQuadratics(a, b quadratic) (quadratic, bool) {
	C.meter.Spend(35)
	p, g := C.p, C.g[:7]
	au0, au1, av0, av1 := a.words()
	bu0, bu1, bv0, bv1 := b.words()
	top0, top1, bottom0, bottom1 := p+bv0-av0, p+bv1-av1, C.minus(au0, bu0), C.minus(au1, bu1)
	if a == b { // divide g − v² by u, and then again for the remainder
		n0, n1 := p-au0, p-au1
		w3 := C.reduce(g[5] + n1*g[6])
		w2 := C.reduce(g[4] + n1*w3 + n0*g[6])
		w1 := g[3] + n1*w2 + n0*w3
		w0 := g[2] + (p-av1)*av1 + n1*w1 + n0*w2
		k1 := w3 + n1*g[6]
		k0 := w2 + n1*k1 + n0*g[6]
		top0, top1 = C.reduce(w0+n0*k0), C.reduce(w1+n1*k0+n0*k1)
		bottom0, bottom1 = C.plus(av0, av0), C.plus(av1, av1)
	}
	// Modulo b's u, bottom times its conjugate c is the resultant. So s = top/bottom is:
	c0, c1 := C.reduce(bottom0+(p-bu1)*bottom1), p-bottom1
	resultant := C.reduce(bottom0*c0 + bottom1*bottom1*bu0)
	if resultant == 0 {
		return quadratic{}, false
	}
	scale := uint64(C.inverses[resultant])
	s0 := C.reduce(scale * (top0*c0 + top1*c1*(p-bu0)))
	s1 := C.reduce(scale * (top0*c1 + top1*c0 + top1*c1*(p-bu1)))
	// The composite has v = a's v + s·(a's u), and u = z⁴ + u₃·z³ + u₂·z² + ….
	v3, v2, v1, v0 := s1, C.reduce(s0+s1*au1), C.reduce(av1+s0*au1+s1*au0), av0+s0*au0
	u3, u2 := C.plus(au1, bu1), C.reduce(au0+bu0+au1*bu1)
	// w is (g − v²)/u, made monic. Its three terms need only the top three of each.
	scale = uint64(C.inverses[C.reduce(g[6]+(p-v3)*v3)])
	w1 := C.reduce(scale*(g[5]+2*(p-v3)*v2) + p - u3)
	w0 := C.reduce(scale*(g[4]+2*(p-v3)*v1+(p-v2)*v2) + p - u2 + (p-u3)*w1)
	// The result has −v modulo w.
	k0 := v2 + (p-w1)*v3
	r0, r1 := C.reduce(v0+(p-w0)*k0), C.reduce(v1+(p-w0)*v3+(p-w1)*k0)
	return quadratic{uint16(w0), uint16(w1), uint16(C.minus(0, r0)), uint16(C.minus(0, r1))}, true
}
