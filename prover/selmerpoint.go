package prover

import (
	"fmt"
	"math/big"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nfpoints"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/model"
)

// A scaledCurve is the user's curve with the model y² = g = scale²·r, where r is
// f or 4f + h². The model has integer coordinates, and the user's x.
type scaledCurve struct {
	arith.Curve
	k     nf.Field
	r, g  nf.Poly
	scale nf.Elem
}

func newScaledCurve(curve arith.Curve) scaledCurve {
	c := scaledCurve{Curve: curve, k: nf.New(curve.Field)}
	c.r = c.k.CompleteSquare(curve.F, curve.H)
	c.scale = nf.Int(nf.Denominator(c.r))
	c.g = c.k.PolyScale(c.r, c.k.Mul(c.scale, c.scale))
	return c
}

// value returns f(x), for f of degree at most weight·(g+1). At infinity it is
// the coefficient of that degree.
func (c scaledCurve) value(f nf.Poly, weight int, x descent.X) nf.Elem {
	if x.Infinite {
		return nf.Coeff(f, weight*(len(c.r)/2))
	}
	return c.k.Eval(f, x.Value)
}

// A rooter takes square roots in the base field.
type rooter interface {
	Sqrt(nf.Elem) (root nf.Elem, ok bool)
}

// rationalRooter is the rooter of Q that needs no PARI.
type rationalRooter struct{}

func (rationalRooter) Sqrt(u nf.Elem) (nf.Elem, bool) {
	r := nf.Coord(u, 0)
	root, ok := zx.IsSquare(new(big.Int).Mul(r.Num(), r.Denom()))
	if !ok {
		return nil, false
	}
	return nf.Rat(new(big.Rat).SetFrac(root, r.Denom())), true
}

// pointAt solves the user's equation for y.
func (c scaledCurve) pointAt(k rooter, x descent.X) (certificate.Point, error) {
	square := c.value(c.r, 2, x)
	y, ok := k.Sqrt(square)
	switch {
	case !ok && x.Infinite:
		return certificate.Point{}, fmt.Errorf("infinity is %w: the leading coefficient %s is not a square", ErrNoPoint, nf.Format(square))
	case !ok:
		return certificate.Point{}, fmt.Errorf("x = %s is %w: %s is not a square", nf.Format(x.Value), ErrNoPoint, nf.Format(square))
	case len(c.H) > 0: // the root is 2y + h
		y = c.k.Mul(nf.Sub(y, c.value(c.H, 1, x)), nf.Rat(big.NewRat(1, 2)))
	}
	if x.Infinite {
		return certificate.Point{Infinite: true, Y: y}, nil
	}
	return certificate.Point{X: x.Value, Y: y}, nil
}

// knownPoint is pointAt for an x that has a point.
func (c scaledCurve) knownPoint(s *pari.Session, k rooter, x descent.X) certificate.Point {
	point, err := c.pointAt(k, x)
	if err != nil {
		s.Fail(err)
	}
	return point
}

// abscissa returns the x-coordinate of a point, if it is on the curve.
func (c scaledCurve) abscissa(point certificate.Point) (descent.X, error) {
	x, y := descent.X{Infinite: point.Infinite, Value: c.k.Reduce(point.X)}, c.k.Reduce(point.Y)
	switch {
	case nf.Equal(c.k.Mul(y, nf.Add(y, c.value(c.H, 1, x))), c.value(c.F, 2, x)):
		return x, nil
	case x.Infinite:
		return x, fmt.Errorf("the point at infinity with y/x^%d = %s is %w", len(c.r)/2, nf.Format(y), ErrNoPoint)
	}
	return x, fmt.Errorf("(%s, %s) is %w", nf.Format(x.Value), nf.Format(y), ErrNoPoint)
}

// search returns the x-coordinates of the points up to a height. It may leave out
// infinity and the roots of g.
func (c scaledCurve) search(s *pari.Session, k *parinf.Field, height int) (points []descent.X) {
	if height == 0 {
		return nil
	}
	if !c.k.IsQ() {
		for point := range nfpoints.Search(s, k, c.g, height) {
			points = append(points, descent.X{Infinite: point.Infinite, Value: point.X})
		}
		return points
	}
	for _, x := range affinePoints(s, zx.FromRats(c.g), height) {
		points = append(points, descent.X{Value: nf.Rat(x)})
	}
	return points
}

// affinePoints returns the x up to a height at which g is a non-zero square.
func affinePoints(s *pari.Session, g zx.Poly, height int) (points []*big.Rat) {
	s.Scope(func() {
		for _, point := range s.Call("hyperellratpoints", s.IntPoly(pari.X, g), s.Small(height)).Items() {
			// PARI 2.15 can give a root r of g as 1/r. The descent finds the roots itself.
			if point.At(1).Rat().Sign() > 0 {
				points = append(points, point.At(0).Rat())
			}
		}
	})
	return points
}

// searchReduced is search on a reduced model over Q, if that is smaller than the
// user's. A point of small height there may have any height here.
func (c scaledCurve) searchReduced(s *pari.Session, height int) (points []descent.X) {
	if !c.k.IsQ() {
		return nil
	}
	f, content := zx.Primitive(zx.FromRats(c.g))
	size, odd := zx.BitLen(f), len(f)%2 == 0
	// Reduction needs an even degree, which x = r + 1/u gives if f(r) ≠ 0.
	r, one := new(big.Int), big.NewInt(1)
	if odd {
		for zx.Eval(f, r).Sign() == 0 {
			r.Add(r, one)
		}
		f = zx.Reverse(zx.Shift(f, r, one), len(f))
	}
	form := model.Reduce(s, f)
	if !form.Moved() || zx.BitLen(form.F) >= size {
		return nil
	}
	add := func(a, b *big.Int) {
		x, z := form.Apply(a, b)
		if odd {
			x, z = z.Add(z, new(big.Int).Mul(r, x)), x
		}
		if z.Sign() != 0 {
			points = append(points, descent.X{Value: nf.Rat(new(big.Rat).SetFrac(x, z))})
		}
	}
	g := zx.Scale(form.F, content.Mul(content, form.Scalar))
	if _, square := zx.IsSquare(zx.Lead(g)); square {
		add(one, new(big.Int))
	}
	for _, x := range affinePoints(s, g, height) {
		add(x.Num(), x.Denom())
	}
	return points
}
