package rational

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// A Curve is y² + h·y = f, or (2y + h)² = r; if h = 0 then r = f.
type Curve struct {
	h, R exact.RatPoly
}

// EvenDegree returns 2g + 2, for the right side of a curve of genus g.
func EvenDegree[T any](f []T) int { return len(f) &^ 1 }

// ReadCurve checks that the equation is that of a curve of genus 1 or more.
func ReadCurve(c *exact.Checker, given certificate.Curve) Curve {
	r, h := c.FromPoly(given.F), c.FromPoly(given.H)
	if len(h.Num) > 0 {
		square := c.Mul(h.Den, h.Den)
		r.Num = c.AddPoly(r.Num.Each(c.Mul, c.Mul(exact.FromInt(4), square)), c.MulPoly(h.Num, h.Num).Each(c.Mul, r.Den))
		r.Den = c.Mul(r.Den, square)
	}
	if r.Num.Degree() < 3 {
		exact.Reject(exact.KindCurve, "the curve has degree below 3")
	}
	if r.Num.Degree() > certificate.MaxDegree {
		exact.Reject(exact.KindLimit, "the degree of the curve is %d, past the limit of %d", r.Num.Degree(), certificate.MaxDegree)
	}
	if !c.Squarefree(r.Num) {
		exact.Reject(exact.KindCurve, "the curve has a repeated root")
	}
	return Curve{h, r}
}

// Model returns G = Scale²·(Cx+D)^(2g+2)·r((Ax+B)/(Cx+D)).
func Model(c *exact.Checker, r exact.RatPoly, m *certificate.Model) exact.Poly {
	if m != nil {
		matrix, scale := c.FromPoly(certificate.Poly{m.B, m.A, m.D, m.C}), exact.FromNumber(m.Scale)
		e := matrix.Num
		if scale.Num == exact.Zero || c.Mul(e[1], e[2]).Cmp(c.Mul(e[0], e[3])) == 0 {
			exact.Reject(exact.KindModel, "the change of model is not invertible")
		}
		n := EvenDegree(r.Num)
		g := c.Substitute(r.Num, n, e[:2], e[2:], c.Pow(scale.Num, 2))
		r = exact.RatPoly{Num: g, Den: c.Mul(r.Den, c.Mul(c.Pow(scale.Den, 2), c.Pow(matrix.Den, n)))}
	}
	if len(r.Num.Each(c.Mod, r.Den)) > 0 {
		exact.Reject(exact.KindModel, "the model does not have integer coefficients")
	}
	return r.Num.Each(c.Quo, r.Den)
}

// CheckPoint checks that (2y + h)² = r at the point, or y² = r if h = 0.
func CheckPoint(c *exact.Checker, curve Curve, point certificate.Point) {
	y := exact.FromNumber(point.Y)
	var h, r exact.Fraction
	if point.Infinite {
		n := EvenDegree(curve.R.Num)
		h, r = exact.Fraction{Num: curve.h.Num.At(n / 2), Den: curve.h.Den}, exact.Fraction{Num: curve.R.Num.At(n), Den: curve.R.Den}
	} else {
		x := exact.FromNumber(point.X)
		h, r = c.EvalRat(curve.h, x), c.EvalRat(curve.R, x)
	}
	if len(curve.h.Num) > 0 {
		y = exact.Fraction{Num: c.Add(c.Mul(c.Mul(exact.Two, y.Num), h.Den), c.Mul(h.Num, y.Den)), Den: c.Mul(y.Den, h.Den)}
	}
	if c.Mul(c.Pow(y.Num, 2), r.Den).Cmp(c.Mul(c.Pow(y.Den, 2), r.Num)) != 0 {
		exact.Reject(exact.KindPoint, "the point %s is not on the curve", exact.PointText(point))
	}
}
