package chabauty

import (
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// A point of the quartic has the abscissa (x : z), with x and z coprime, and y² = z⁴·f(x/z).
// If the abscissa is central, y means nothing.
type point struct {
	x, z    exact.Integer
	y       number
	central bool
}

// checkPoint checks that a point has a rational x, and lies on the quartic or stands for a
// central abscissa.
func (q Quartic) checkPoint(given certificate.Point) point {
	if len(given.X) > 1 {
		exact.Reject(exact.KindPoint, "a known point of a quotient has an x that is not rational")
	}
	P := point{x: exact.One, y: q.FromRats(given.Y)}
	if !given.Infinite {
		x := exact.FromNumber(given.X)
		P.x, P.z, P.y = x.Num, x.Den, q.times(P.y, whole(q.Pow(x.Den, 2)))
	}
	f := q.around(P)
	// The sextic covariant has the value f₁³ + 4f₀·(2f₀f₃ − f₁f₂), up to a constant.
	inner := q.plus(q.times(whole(exact.Two), q.times(f[0], f[3])), -1, q.times(f[1], f[2]))
	P.central = len(q.plus(q.times(f[1], q.times(f[1], f[1])), 4, q.times(f[0], inner)).Num) == 0
	if !q.equal(f[0], q.times(P.y, P.y)) && !(P.central && len(given.Y) == 0) {
		exact.Reject(exact.KindPoint, "the point %s is not on its quotient", exact.PointText(given))
	}
	q.Hold(P.y.Num.Bytes())
	return P
}

// around returns the coefficients in t of the form of f at (x + t : z), or at (1 : t) for infinity.
func (q Quartic) around(P point) [5]number {
	f := q.coefficients()
	if P.z == exact.Zero {
		slices.Reverse(f[:])
		return f
	}
	for i := range f {
		f[i] = q.times(f[i], whole(q.Pow(P.z, 4-i)))
	}
	for i := range 4 {
		for j := 3; j >= i; j-- {
			f[j] = q.plus(f[j], 1, q.times(whole(P.x), f[j+1]))
		}
	}
	return f
}
