package model

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// ErrNoPoint is prover.ErrNoPoint.
var ErrNoPoint = errors.New("not a rational point of the curve")

// An X is the x-coordinate of a point: an element of k, or infinity.
type X struct {
	Infinite bool
	Value    nf.Elem
}

// Before returns the x that a change of model, which may be nil, has moved to this one.
func (x X) Before(k nf.Field, m *certificate.Model) X {
	if m == nil {
		return x
	}
	above, below := m.A, m.C
	if !x.Infinite {
		above, below = nf.Add(k.Mul(m.A, x.Value), m.B), nf.Add(k.Mul(m.C, x.Value), m.D)
	}
	if len(below) == 0 {
		return X{Infinite: true}
	}
	return X{Value: k.Div(above, below)}
}

// After returns the x to which a change of model, which may be nil, moves this one.
func (x X) After(k nf.Field, m *certificate.Model) X {
	if m == nil {
		return x
	}
	return x.Before(k, &certificate.Model{A: m.D, B: nf.Neg(m.B), C: nf.Neg(m.C), D: m.A})
}

// A Curve is the user's curve with the model y² = G = Scale²·r, where r is
// f or 4f + h². The model has integer coordinates, and the user's x.
type Curve struct {
	arith.Curve
	K     nf.Field
	r, G  nf.Poly
	Scale nf.Elem
}

// NewCurve returns the curve with its denominators cleared.
func NewCurve(curve arith.Curve) Curve {
	c := Curve{Curve: curve, K: nf.New(curve.Field)}
	c.r = c.K.CompleteSquare(curve.F, curve.H)
	c.Scale = nf.Int(nf.Denominator(c.r))
	c.G = c.K.PolyScale(c.r, c.K.Mul(c.Scale, c.Scale))
	return c
}

// value returns f(x), for f of degree at most weight·(g+1). At infinity it is
// the coefficient of that degree.
func (c Curve) value(f nf.Poly, weight int, x X) nf.Elem {
	if x.Infinite {
		return nf.Coeff(f, weight*(len(c.r)/2))
	}
	return c.K.Eval(f, x.Value)
}

// A Rooter takes square roots in the base field.
type Rooter interface {
	Sqrt(nf.Elem) (root nf.Elem, ok bool)
}

// Rationals is the Rooter of Q that needs no PARI.
type Rationals struct{}

func (Rationals) Sqrt(u nf.Elem) (nf.Elem, bool) {
	if root, ok := zx.RatSqrt(nf.Coord(u, 0)); ok {
		return nf.Rat(root), true
	}
	return nil, false
}

// PointAt solves the user's equation for y.
func (c Curve) PointAt(k Rooter, x X) (certificate.Point, error) {
	square := c.value(c.r, 2, x)
	y, ok := k.Sqrt(square)
	switch {
	case !ok && x.Infinite:
		return certificate.Point{}, fmt.Errorf("infinity is %w: the leading coefficient %s is not a square", ErrNoPoint, nf.Format(square))
	case !ok:
		return certificate.Point{}, fmt.Errorf("x = %s is %w: %s is not a square", nf.Format(x.Value), ErrNoPoint, nf.Format(square))
	case len(c.H) > 0: // the root is 2y + h
		y = c.K.Mul(nf.Sub(y, c.value(c.H, 1, x)), nf.Rat(big.NewRat(1, 2)))
	}
	if x.Infinite {
		return certificate.Point{Infinite: true, Y: y}, nil
	}
	return certificate.Point{X: x.Value, Y: y}, nil
}

// KnownPoint is PointAt for an x that has a point.
func (c Curve) KnownPoint(s *pari.Session, k Rooter, x X) certificate.Point {
	point, err := c.PointAt(k, x)
	if err != nil {
		s.Fail(err)
	}
	return point
}

// Abscissa returns the x-coordinate of a point, if it is on the curve.
func (c Curve) Abscissa(point certificate.Point) (X, error) {
	x, y := X{Infinite: point.Infinite, Value: c.K.Reduce(point.X)}, c.K.Reduce(point.Y)
	switch {
	case nf.Equal(c.K.Mul(y, nf.Add(y, c.value(c.H, 1, x))), c.value(c.F, 2, x)):
		return x, nil
	case x.Infinite:
		return x, fmt.Errorf("the point at infinity with y/x^%d = %s is %w", len(c.r)/2, nf.Format(y), ErrNoPoint)
	}
	return x, fmt.Errorf("(%s, %s) is %w", nf.Format(x.Value), nf.Format(y), ErrNoPoint)
}

// Shrink divides the model by the square part of the greatest common divisor of
// its coordinates, as far as that shows without hard factoring.
func (c *Curve) Shrink(s *pari.Session) {
	c.Scale = c.K.Div(c.Scale, nf.Int(SquareRootPart(s, nf.Content(c.G))))
	c.G = c.K.PolyScale(c.r, c.K.Mul(c.Scale, c.Scale))
}

// SquareRootPart returns the largest number whose square divides n > 0, as far as that shows
// without hard factoring.
func SquareRootPart(s *pari.Session, n *big.Int) *big.Int {
	return s.Call("(n)->my(F = factor(n, 10^4)); factorback(F[, 1], F[, 2] \\ 2)", s.Int(n)).Int()
}

// Change returns the change from the user's model to G.
func (c Curve) Change() *certificate.Model {
	if one := nf.Int64(1); !nf.Equal(c.Scale, one) {
		return &certificate.Model{A: one, D: one, Scale: c.Scale}
	}
	return nil
}

// ChangeTo returns the change from the user's model to the one to which m leads from G.
func (c Curve) ChangeTo(m *certificate.Model) *certificate.Model {
	return &certificate.Model{A: m.A, B: m.B, C: m.C, D: m.D, Scale: c.K.Mul(m.Scale, c.Scale)}
}
