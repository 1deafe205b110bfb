package genus1

import (
	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover/internal/covers"
)

// A quartic is the model y² = g(x) of a cover D_δ of an elliptic curve. The
// isomorphism to D_δ is (u₀(x) : u₁(x) : u₂(x) : y), so that g = −Q₁(u).
type quartic struct {
	k     nf.Field
	cover *covers.Cover
	u     [3]nf.Poly
	g     nf.Poly
}

// newQuartic returns a minimised and reduced quartic for a class δ of the
// 2-Selmer group of e.
func (k field) newQuartic(e arith.Curve, delta nf.Poly) (q quartic, err error) {
	q.k = k.K
	if q.cover, err = covers.New(k.Field, e, delta); err != nil {
		return q, err
	}
	if q.u, err = k.parametrize(q.cover, k.K.CompleteSquare(e.F, e.H)); err != nil {
		return q, err
	}
	q.g = nf.PolySub(nil, q.form(1))
	return k.shrink(q.fullDegree()), nil
}

// form returns Qᵢ(u(x)).
func (q quartic) form(i int) (g nf.Poly) {
	for a, v := range q.u {
		for b, w := range q.u {
			g = nf.PolyAdd(g, q.k.PolyScale(q.k.PolyMul(v, w), q.cover.Q[i].Hankel[a+b]))
		}
	}
	return g
}

// substitute replaces x by (ax + b)/(cx + d).
func (q quartic) substitute(a, b, c, d nf.Elem) quartic {
	for i, u := range q.u {
		q.u[i] = q.k.Substitute(u, 2, a, b, c, d)
	}
	q.g = q.k.Substitute(q.g, 4, a, b, c, d)
	return q
}

// scale replaces g by λ²g.
func (q quartic) scale(lambda nf.Elem) quartic {
	for i, u := range q.u {
		q.u[i] = q.k.PolyScale(u, lambda)
	}
	q.g = q.k.PolyScale(q.g, q.k.Mul(lambda, lambda))
	return q
}

// fullDegree moves a root of g away from infinity, which only the trivial class
// can need. It tries the points ∞, 0, 1, −1 and 2: g has at most four roots.
func (q quartic) fullDegree() quartic {
	moved, one := q, nf.Int64(1)
	for _, x := range []int64{0, 1, -1, 2} {
		if len(moved.g) < 5 {
			moved = q.substitute(nf.Int64(x), one, one, nil)
		}
	}
	return moved
}

// image maps a point of the quartic to the elliptic curve.
func (q quartic) image(p certificate.Point) certificate.Point {
	coordinates := []nf.Elem{3: p.Y}
	for i, u := range q.u {
		if coordinates[i] = q.k.Eval(u, p.X); p.Infinite {
			coordinates[i] = nf.Coeff(u, 2)
		}
	}
	return q.cover.Map(coordinates)
}

// lift returns a point of the quartic with the same image in the x-line as the
// point p of the elliptic curve. There is one exactly when p has the class δ.
func (k field) lift(q quartic, p certificate.Point) (certificate.Point, bool) {
	g := q.g
	fibre := g
	if !p.Infinite {
		fibre = nf.PolySub(q.form(0), k.K.PolyScale(g, p.X))
	}
	for _, x := range k.roots(fibre) {
		if y, ok := k.Sqrt(k.K.Eval(g, x)); ok {
			return certificate.Point{X: x, Y: y}, true
		}
	}
	if len(fibre) == 5 {
		return certificate.Point{}, false
	}
	y, ok := k.Sqrt(nf.Lead(g))
	return certificate.Point{Infinite: true, Y: y}, ok
}

// roots returns the roots in k of a non-zero f.
func (k field) roots(f nf.Poly) (roots []nf.Elem) {
	k.s.Scope(func() {
		for _, root := range k.s.Call("nfroots", k.NF, k.Poly(f)).Items() {
			roots = append(roots, k.ToElem(root))
		}
	})
	return roots
}
