package jacobian

import (
	"math/bits"
	"slices"
)

// A Class is that of a divisor of degree at most genus + 1. In genus 2 modulo p, one
// of degree 2 is a quadratic, and general is nil.
type Class struct {
	general   *divisor
	quadratic quadratic
}

// A divisor is u = 0, y = v, where u is monic, divides g − v², and has a higher
// degree than v. Modulo p², it includes a divisor that is supported at infinity and
// trivial modulo p: see Drift.
type divisor struct{ u, v, drift poly }

// Zero is the identity.
var Zero = Class{general: &divisor{u: one}}

// Zero returns the identity.
func (C *Curve) Zero() Class { return Zero }

// Images returns the Generators.
func (C *Curve) Images() []Class { return C.Generators }

// keep reduces a divisor, with the drift so far, and copies it out of the arena.
func (C *Curve) keep(u, v poly) Class {
	for u.degree() > C.genus+1 {
		u, v = C.step(u, v)
	}
	if C.genus == 2 && C.field == nil && u.degree() == 2 {
		var w [2]uint64
		copy(w[:], v)
		return Class{quadratic: quadratic{uint16(u[0]), uint16(u[1]), uint16(w[0]), uint16(w[1])}}
	}
	C.meter.Spend(100)
	kept := slices.Concat(u, v, C.drift)
	return Class{general: &divisor{kept[:len(u)], kept[len(u):][:len(v)], kept[len(u)+len(v):]}}
}

func (C *Curve) open(a Class) divisor {
	if a.general != nil {
		return *a.general
	}
	f := C.zeros(5, 0)
	f[0], f[1], f[3], f[4] = a.quadratic.words()
	f[2] = 1
	return divisor{u: f[:3], v: f[3:].trim()}
}

// Class returns the class of a point.
func (C *Curve) Class(P Point) Class {
	C.drift = nil
	return C.keep(poly{C.minus(0, P.Z), 1}, poly{P.Y}.trim())
}

// IsZero reports whether a is zero modulo p (Lemma 3).
func (a Class) IsZero() bool { return a.general != nil && len(a.general.u) == 1 }

// Drift returns the image in F_p^genus of a class modulo p² that is zero modulo
// p (Lemma 2).
func (C *Curve) Drift(a Class) []uint64 {
	image := make([]uint64, C.genus)
	for i, d := range a.general.drift {
		image[C.genus-1-i] = d / C.p
	}
	return image
}

// Add returns a + b.
func (C *Curve) Add(a, b Class) Class {
	if a.general == nil && b.general == nil {
		if sum, ok := C.addQuadratics(a.quadratic, b.quadratic); ok {
			return Class{quadratic: sum}
		}
	}
	C.release()
	return C.addDivisors(C.open(a), C.open(b))
}

func (C *Curve) addDivisors(a, b divisor) Class {
	if C.field != nil {
		C.drift = C.add(a.drift, b.drift)
	}
	u, v, ok := C.compose(a.u, a.v, b.u, b.v)
	for n, drift := uint64(0), C.drift; !ok; n++ { // try other divisors in the class of a
		C.drift = drift
		u, v = C.step(a.u, C.addMul(a.v, 1, C.digits(n), a.u))
		u, v, ok = C.compose(u, v, b.u, b.v)
	}
	return C.keep(u, v)
}

// digits returns the polynomial whose coefficients are the digits of n in base p.
func (C *Curve) digits(n uint64) (f poly) {
	for ; n > 0; n /= C.p {
		f = append(f, n%C.p)
	}
	return f
}

// compose adds two divisors that are disjoint modulo p, or are equal and disjoint
// from y = 0 modulo p (Lemma 1). For any others it returns false.
func (C *Curve) compose(u1, v1, u2, v2 poly) (u, v poly, ok bool) {
	var top, bottom poly
	if slices.Equal(u1, u2) && slices.Equal(v1, v2) {
		top, _ = C.divide(C.addMul(C.g, -1, v1, v1), u1)
		bottom = C.add(v1, v1)
	} else {
		top, bottom = C.sub(v2, v1), u1
	}
	inverse, ok := C.invert(bottom, u2)
	return C.mul(u1, u2), C.addMul(v1, 1, u1, C.mod(C.mul(inverse, top), u2)), ok
}

// step returns the other divisor that the function y − v gives in the class of
// u = 0, y = v. Here v may have any degree (Lemma 2).
func (C *Curve) step(u, v poly) (poly, poly) {
	w, _ := C.divide(C.addMul(C.g, -1, v, v), u)
	if C.field != nil {
		// The zeros of y − v that lie at infinity modulo p become drift.
		low := C.unitPart(v, C.genus+1)
		shifted := append(C.zeros(C.genus, 0), C.sub(v, low)...)
		quotient, _ := C.divide(shifted, C.addMul(C.g, -1, low, low))
		C.drift = C.add(C.drift, quotient[:min(len(quotient), C.genus)])
		low = C.unitPart(w, 0)
		w = C.add(low, C.mod(w, low))
	}
	w = C.monic(w)
	return w, C.sub(nil, C.mod(v, w))
}

// unitPart drops leading terms of f that p divides, but none of degree d or less.
func (C *Curve) unitPart(f poly, d int) poly {
	for f.degree() > d && f.lead()%C.p == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// Times returns n·a. A class that is not a quadratic is doubled first, so that in
// genus 2 at most two sums are of the general kind.
func (C *Curve) Times(n uint64, a Class) Class {
	if a.general == nil || n < 2 {
		return C.ladder(n, a)
	}
	sum := C.ladder(n/2, C.Add(a, a))
	if n%2 == 1 {
		sum = C.Add(sum, a)
	}
	return sum
}

func (C *Curve) ladder(n uint64, a Class) Class {
	if n == 0 || a.IsZero() && C.field == nil {
		return Zero
	}
	sum := a
	for i := bits.Len64(n) - 2; i >= 0; i-- {
		if sum = C.Add(sum, sum); n>>i&1 == 1 {
			sum = C.Add(sum, a)
		}
	}
	return sum
}

// Key returns bytes, good until the next call, that are the same for two classes
// modulo p exactly when they are equal. One of degree genus + 1 has a pencil of
// divisors, and the key is that of the one through the first point (Lemma 3).
func (C *Curve) Key(a Class) []byte {
	C.release()
	d := C.open(a)
	u, v := d.u, d.v
	if P := C.Points[0]; u.degree() > C.genus {
		switch uP, vP := C.eval(u, P.Z), C.eval(v, P.Z); {
		case uP != 0: // make v + λ·u take the value −y
			lambda := C.reduce(C.plus(vP, P.Y) * C.inverse(uP))
			u, v = C.step(u, C.addMul(v, -1, poly{lambda}, u))
		case vP != P.Y: // make w − 2λ·v − λ²·u vanish
			w, _ := C.divide(C.addMul(C.g, -1, v, v), u)
			lambda := C.reduce(C.eval(w, P.Z) * C.inverse(C.plus(vP, vP)))
			u, v = C.step(u, C.addMul(v, 1, poly{lambda}, u))
		}
	}
	C.meter.Spend(int64(40 + 4*len(u)))
	C.key = append(C.key[:0], byte(len(u)))
	for _, f := range [2]poly{u, v} {
		for _, a := range f {
			C.key = append(C.key, byte(a), byte(a>>8))
		}
	}
	return C.key
}

// ClassBytes bounds the memory of a class that Add has returned, with its key.
func (C *Curve) ClassBytes() int64 { return 80 + 24*int64(C.genus+2) }
