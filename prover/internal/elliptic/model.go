package elliptic

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
)

// A model is y² = g(x) = scale²·R(ax + b), where g is monic and has integer coordinates.
type model struct {
	k           nf.Field
	g           nf.Poly
	a, b, scale nf.Elem
}

// A point lies on a model.
type point struct {
	x, y     nf.Elem
	infinite bool
}

// newModel is minimal but for the primes of denominators, if the curve has a minimal model.
func newModel(s *pari.Session, base *parinf.Field, r nf.Poly) model {
	k, lead := base.K, nf.Lead(r)
	// moved is for x ↦ u²x + t on the monic cubic in lead·x.
	moved := func(u, t nf.Elem) model {
		m := model{k: k, a: k.Div(k.Mul(u, u), lead), b: k.Div(t, lead), scale: k.Div(lead, k.Pow(u, 3))}
		m.g = k.PolyScale(k.Substitute(r, 3, m.a, m.b, nil, nf.Int64(1)), k.Mul(m.scale, m.scale))
		return m
	}
	integral := func(u, t nf.Elem) model {
		var denominators []pari.Gen
		for _, c := range moved(u, t).g[:3] {
			denominators = append(denominators, s.Int(nf.Denominator(nf.Poly{c})))
		}
		d := s.Call(`(v)->my(P = factor(lcm(v))[, 1]); prod(i = 1, #P, P[i]^vecmax(vector(3, j, ceil(valuation(v[j], P[i]) / (8 - 2 * j)))))`, s.Vec(denominators...))
		return moved(k.Div(u, nf.Int(d.Int())), t)
	}
	plain := integral(nf.Int64(1), nil)
	var change pari.Gen
	if s.Try(func() {
		change = s.Call("(K, g)->my(v); ellminimalmodel(ellinit([0, polcoef(g, 2), 0, polcoef(g, 1), polcoef(g, 0)], bnfinit(K, 1)), &v); v",
			base.NF, base.Poly(moved(nf.Int64(1), nil).g))
	}) != nil || change.Type() != pari.TVec {
		return plain
	}
	minimal := integral(base.ToElem(change.At(0)), base.ToElem(change.At(1)))
	if ratio := k.Norm(k.Div(minimal.a, plain.a)); ratio.Num().CmpAbs(ratio.Denom()) > 0 {
		return minimal
	}
	return plain
}

// change returns the change from R to g, or nil if there is none and it need not be written.
func (m model) change(always bool) *certificate.Model {
	one := nf.Int64(1)
	if !always && nf.Equal(m.a, one) && len(m.b) == 0 && nf.Equal(m.scale, one) {
		return nil
	}
	return &certificate.Model{A: m.a, B: m.b, D: one, Scale: m.scale}
}

// here returns the x on the model for an x on y² = R.
func (m model) here(x nf.Elem) nf.Elem { return m.k.Div(nf.Sub(x, m.b), m.a) }

// there returns an affine point on y² = R.
func (m model) there(p point) certificate.Point {
	return certificate.Point{X: nf.Add(m.k.Mul(m.a, p.x), m.b), Y: m.k.Div(p.y, m.scale)}
}

// lift returns a point at x, if there is one.
func (m model) lift(k *parinf.Field, x nf.Elem) (point, bool) {
	y, ok := k.Sqrt(m.k.Eval(m.g, x))
	return point{x: x, y: y}, ok
}

// mu returns a polynomial in θ that has the class of an affine point.
func (m model) mu(p point) nf.Poly {
	linear := nf.Poly{p.x, nf.Int64(-1)}
	if len(p.y) > 0 {
		return linear
	}
	cofactor, _ := m.k.PolyDivMod(m.g, linear)
	return nf.PolySub(linear, cofactor)
}

// difference returns p − q for an affine q. If p is ±q it returns infinity, so the result is
// right modulo 2q.
func (m model) difference(p, q point) point {
	k := m.k
	switch {
	case p.infinite:
		return point{x: q.x, y: nf.Neg(q.y)}
	case nf.Equal(p.x, q.x):
		return point{infinite: true}
	}
	slope := k.Div(nf.Add(p.y, q.y), nf.Sub(p.x, q.x))
	x := nf.Sub(nf.Sub(k.Mul(slope, slope), m.g[2]), nf.Add(p.x, q.x))
	return point{x: x, y: nf.Sub(k.Mul(slope, nf.Sub(p.x, x)), p.y)}
}

// half returns a point whose double is ±p, for an affine p in 2E(k). The double of a point has
// the x-coordinate g′²/4g − g₂ − 2x.
func (m model) half(s *pari.Session, k *parinf.Field, p point) point {
	slope := nf.Derivative(m.g)
	line := m.k.PolyScale(nf.Poly{nf.Add(p.x, m.g[2]), nf.Int64(2)}, nf.Int64(4))
	for _, x := range k.Roots(nf.PolySub(m.k.PolyMul(slope, slope), m.k.PolyMul(line, m.g))) {
		if half, ok := m.lift(k, x); ok {
			return half
		}
	}
	s.Fail(errInconsistent)
	return p
}
