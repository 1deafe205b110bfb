package elliptic

import (
	"github.com/twocover/twocover/internal/arith/nf"
)

// Abscissa takes the divisor D on y² = r at which u = 0 and y = v, where r is a cubic or a
// quartic. It returns the x of a point, or false if that is the origin.
//
// On a cubic the point is the sum of D. For a quartic it lies on y² = x³ − 27I·x − 27J, and is
// the class of D, or of 2D if the degree is odd, modulo the fibres of x. Points at infinity that
// arise on the way are dropped, so the class may be off by those.
func Abscissa(k nf.Field, r, u, v nf.Poly) (x nf.Elem, ok bool) {
	cofactor := func() nf.Poly {
		w, _ := k.PolyDivMod(nf.PolySub(r, k.PolyMul(v, v)), u)
		return w
	}
	for v = k.PolyMod(v, u); len(u) > len(r)-2; v = k.PolyMod(v, u) {
		u = cofactor()
	}
	if len(u) == 1 {
		return nil, false
	}
	if len(u) == 2 {
		x = nf.Neg(k.Div(u[0], u[1]))
		if len(r) == 4 || len(v) == 0 {
			return x, len(r) == 4
		}
		slope := k.Div(k.Eval(nf.Derivative(r), x), nf.Add(v[0], v[0]))
		u, v = k.PolyMul(u, u), nf.PolyTrim(nf.Poly{nf.Sub(v[0], k.Mul(slope, x)), slope})
	}
	// With r = v² + uw, this is 3·(disc v + the pairing of the binary quadratics u and w).
	w, v1 := cofactor(), nf.Coeff(v, 1)
	outer := nf.Add(k.Mul(u[0], nf.Coeff(w, 2)), k.Mul(u[2], nf.Coeff(w, 0)))
	return k.Mul(nf.Int64(3), nf.Sub(nf.Add(k.Mul(v1, v1), k.Mul(u[1], nf.Coeff(w, 1))), nf.Add(outer, outer))), true
}
