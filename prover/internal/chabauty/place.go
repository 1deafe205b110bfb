package chabauty

import (
	"encoding/binary"

	"github.com/twocover/twocover/internal/arith/fp"
)

// A place is an unramified prime of L. Its ring is the polynomials modulo phi and
// modulo k.P, which is p or p².
type place struct {
	k, field fp.Field
	phi      fp.Poly
	quartic  [5]fp.Poly
	a        fp.Poly // the Jacobian is Y² = X³ + a·X + b
	order    uint64  // of the Jacobian over the residue field
	doubles  int     // the index of the doubles in that group
}

// residue returns the place with its ring taken modulo p.
func (w place) residue() place {
	w.k, w.phi, w.a = w.field, w.low(w.phi), w.low(w.a)
	for i, c := range w.quartic {
		w.quartic[i] = w.low(c)
	}
	return w
}

func (w *place) degree() int { return len(w.phi) - 1 }

func (w *place) low(u fp.Poly) fp.Poly {
	v := make(fp.Poly, len(u))
	for i, c := range u {
		v[i] = w.field.Reduce(c)
	}
	return fp.Trim(v)
}

func (w *place) isUnit(u fp.Poly) bool {
	for _, c := range u {
		if w.field.Reduce(c) != 0 {
			return true
		}
	}
	return false
}

// combine returns m·u + n·v.
func (w *place) combine(m int64, u fp.Poly, n int64, v fp.Poly) fp.Poly {
	sum, a, b := make(fp.Poly, max(len(u), len(v))), w.k.Int64(m), w.k.Int64(n)
	for i, c := range u {
		sum[i] = w.k.Mul(a, c)
	}
	for i, c := range v {
		sum[i] = w.k.Reduce(sum[i] + b*c)
	}
	return fp.Trim(sum)
}

func (w *place) mul(u, v fp.Poly) fp.Poly {
	if len(u) == 0 || len(v) == 0 {
		return nil
	}
	return w.k.MulMod(u, v, w.phi)
}

// div returns u/v, for a unit v.
func (w *place) div(u, v fp.Poly) fp.Poly {
	if w.k.P == w.field.P {
		inverse, _ := w.k.InvMod(v, w.phi)
		return w.mul(u, inverse)
	}
	inverse, _ := w.field.InvMod(w.low(v), w.low(w.phi))
	return w.mul(w.mul(u, inverse), w.combine(2, fp.Poly{1}, -1, w.mul(v, inverse)))
}

// coordinates appends those of u/scale over F_p.
func (w *place) coordinates(vector []uint64, u fp.Poly, scale uint64) []uint64 {
	start := len(vector)
	vector = append(vector, make([]uint64, w.degree())...)
	for i, c := range u {
		vector[start+i] = w.field.Reduce(c / scale)
	}
	return vector
}

// A point of the Jacobian is affine or not, and is moved by a drift, which is the
// logarithm of a point that is 0 modulo p.
type point struct {
	affine      bool
	x, y, drift fp.Poly
}

func (w *place) add(P, Q point) point {
	drift := w.combine(1, P.drift, 1, Q.drift)
	switch {
	case !P.affine:
		return point{Q.affine, Q.x, Q.y, drift}
	case !Q.affine:
		return point{true, P.x, P.y, drift}
	}
	dx, sum := w.combine(1, P.x, -1, Q.x), w.combine(1, P.y, 1, Q.y)
	var slope fp.Poly
	if w.isUnit(dx) {
		slope = w.div(w.combine(1, P.y, -1, Q.y), dx)
	} else {
		total := w.combine(1, P.x, 1, Q.x)
		steep := w.combine(1, w.combine(1, w.mul(total, total), -1, w.mul(P.x, Q.x)), 1, w.a)
		switch {
		case w.isUnit(sum):
			slope = w.div(steep, sum)
		case w.isUnit(steep):
			return point{drift: w.combine(1, drift, 1, w.div(sum, steep))}
		default:
			return point{drift: w.combine(1, drift, 1, w.div(dx, w.combine(1, P.y, -1, Q.y)))}
		}
	}
	x := w.combine(1, w.mul(slope, slope), -1, w.combine(1, P.x, 1, Q.x))
	return point{true, x, w.combine(1, w.mul(slope, w.combine(1, P.x, -1, x)), -1, P.y), drift}
}

func (w *place) times(n uint64, P point) (sum point) {
	if n == 0 {
		return sum
	}
	if sum = w.times(n/2, P); n > 1 {
		sum = w.add(sum, sum)
	}
	if n%2 == 1 {
		sum = w.add(sum, P)
	}
	return sum
}

// taylor returns the coefficients of the quartic around an abscissa. p stands for infinity.
func (w *place) taylor(abscissa uint64) [5]fp.Poly {
	f := w.quartic
	if abscissa == w.field.P {
		return [5]fp.Poly{f[4], f[3], f[2], f[1], f[0]}
	}
	for i := range 4 {
		for j := 3; j >= i; j-- {
			f[j] = w.combine(1, f[j], int64(abscissa), f[j+1])
		}
	}
	return f
}

// cover returns the image on the Jacobian of the point (0, y) of y² = f, by the
// constant terms of the quartic's covariants.
func (w *place) cover(f [5]fp.Poly, y fp.Poly) point {
	if !w.isUnit(y) {
		return point{}
	}
	square := w.mul(f[1], f[1])
	g4 := w.combine(3, square, -8, w.mul(f[0], f[2]))
	g6 := w.combine(1, w.mul(square, f[1]), 4, w.mul(f[0], w.combine(2, w.mul(f[0], f[3]), -1, w.mul(f[1], f[2]))))
	half := w.div(fp.Poly{1}, w.combine(2, y, 0, nil))
	quarter := w.mul(half, half)
	return point{affine: true, x: w.combine(3, w.mul(g4, quarter), 0, nil), y: w.combine(27, w.mul(g6, w.mul(quarter, half)), 0, nil)}
}

// encode writes a point for each place, modulo p, as package sieve takes it.
func encode(places []place, points []point) string {
	var text []byte
	zero := true
	for i, P := range points {
		flag := byte(0)
		if P.affine {
			flag, zero = 1, false
		}
		text = append(text, flag)
		for _, c := range places[i].coordinates(places[i].coordinates(nil, P.x, 1), P.y, 1) {
			text = binary.LittleEndian.AppendUint16(text, uint16(c))
		}
	}
	if zero {
		return ""
	}
	return string(text)
}

// decode reads one place's point from the start of a text that is not empty.
func (w *place) decode(text string) (_ point, rest string) {
	both := make(fp.Poly, 2*w.degree())
	for i := range both {
		both[i] = uint64(text[1+2*i]) | uint64(text[2+2*i])<<8
	}
	return point{affine: text[0] == 1, x: fp.Trim(both[:w.degree()]), y: fp.Trim(both[w.degree():])}, text[1+2*len(both):]
}
