package quartic

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/parinf"
)

// A Covering is a 2-covering y² = G of an elliptic curve Y² = r, on which the
// x-coordinate of that curve is N/G. G is integral, and has degree 4. With θ a
// root of r, N − θG is the class δ of the covering times the square of a quadratic.
type Covering struct{ G, N nf.Poly }

// OfJacobian returns y² = g as a covering of its Jacobian, by x = 3h/4g for the Hessian h.
func OfJacobian(k nf.Field, g nf.Poly) Covering {
	slope := nf.Derivative(g)
	n := nf.PolySub(k.PolyScale(k.PolyMul(slope, slope), nf.Int64(9)), k.PolyScale(k.PolyMul(g, nf.Derivative(slope)), nf.Int64(12)))
	return Covering{G: k.PolyScale(g, nf.Int64(4)), N: n}
}

// Fibre returns the form whose roots lie above an x of the elliptic curve.
func (c Covering) Fibre(k nf.Field, x nf.Elem) nf.Poly { return nf.PolySub(c.N, k.PolyScale(c.G, x)) }

// Below returns the x-coordinate, and no y, of the image of a point.
func (c Covering) Below(k nf.Field, p certificate.Point) certificate.Point {
	g, n := nf.Coeff(c.G, 4), nf.Coeff(c.N, 4)
	if !p.Infinite {
		g, n = k.Eval(c.G, p.X), k.Eval(c.N, p.X)
	}
	if len(g) == 0 {
		return certificate.Point{Infinite: true}
	}
	return certificate.Point{X: k.Div(n, g)}
}

// Lift returns a point of the quartic with the same image in the x-line as the
// point p of the elliptic curve. There is one exactly when p has the class δ.
func (c Covering) Lift(k *parinf.Field, p certificate.Point) (certificate.Point, bool) {
	fibre := c.G
	if !p.Infinite {
		fibre = c.Fibre(k.K, p.X)
	}
	for _, x := range k.Roots(fibre) {
		if y, ok := k.Sqrt(k.K.Eval(c.G, x)); ok {
			return certificate.Point{X: x, Y: y}, true
		}
	}
	if len(fibre) == 5 {
		return certificate.Point{}, false
	}
	y, ok := k.Sqrt(nf.Lead(c.G))
	return certificate.Point{Infinite: true, Y: y}, ok
}

// Delta returns a polynomial in θ that has the class of the covering.
func (c Covering) Delta(k nf.Field, r nf.Poly) nf.Poly {
	c = c.general(k, r)
	return nf.Poly{nf.Coeff(c.N, 4), nf.Neg(c.G[4])}
}

// general moves to infinity an x that lies over no point of order 1 or 2, so that
// N − θG is a unit there. All but ten x will do.
func (c Covering) general(k nf.Field, r nf.Poly) Covering {
	moved, one := c, nf.Int64(1)
	for i := int64(1); len(moved.G) < 5 || len(k.Eval(r, k.Div(nf.Coeff(moved.N, 4), moved.G[4]))) == 0; i++ {
		x := nf.Int64(i / 2 * (1 - i%2*2))
		moved = Covering{k.Substitute(c.G, 4, x, one, one, nil), k.Substitute(c.N, 4, x, one, one, nil)}
	}
	return moved
}
