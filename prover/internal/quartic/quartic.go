// Package quartic writes a class of the 2-Selmer group of an elliptic curve over a
// number field as a small quartic, and pairs such quartics.
package quartic

import (
	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/covers"
	"github.com/twocover/twocover/prover/internal/shrink"
)

// A field is the base field in a session.
type field struct {
	shrink.Field
	base *parinf.Field
	s    *pari.Session
}

func newField(s *pari.Session, k *parinf.Field) field { return field{shrink.New(s, k), k, s} }

// A Quartic is the model y² = G(x) of a cover D_δ of an elliptic curve. The
// isomorphism to D_δ is (u₀(x) : u₁(x) : u₂(x) : y), so that G = −Q₁(u).
type Quartic struct {
	k     nf.Field
	cover *covers.Cover
	u     [3]nf.Poly
	G     nf.Poly
}

// New returns a minimised and reduced quartic for a class δ of the
// 2-Selmer group of e.
func New(s *pari.Session, base *parinf.Field, e arith.Curve, delta nf.Poly) (q Quartic, err error) {
	k := newField(s, base)
	q.k = k.K
	if q.cover, err = covers.New(base, e, delta); err != nil {
		return q, err
	}
	if q.u, err = k.parametrize(q.cover, k.K.CompleteSquare(e.F, e.H)); err != nil {
		return q, err
	}
	q.G = nf.PolySub(nil, q.form(1))
	return k.shrink(q.fullDegree()), nil
}

// form returns Qᵢ(u(x)).
func (q Quartic) form(i int) (g nf.Poly) {
	for a, v := range q.u {
		for b, w := range q.u {
			g = nf.PolyAdd(g, q.k.PolyScale(q.k.PolyMul(v, w), q.cover.Q[i].Hankel[a+b]))
		}
	}
	return g
}

// substitute replaces x by (ax + b)/(cx + d).
func (q Quartic) substitute(a, b, c, d nf.Elem) Quartic {
	for i, u := range q.u {
		q.u[i] = q.k.Substitute(u, 2, a, b, c, d)
	}
	q.G = q.k.Substitute(q.G, 4, a, b, c, d)
	return q
}

// scale replaces g by λ²g.
func (q Quartic) scale(lambda nf.Elem) Quartic {
	for i, u := range q.u {
		q.u[i] = q.k.PolyScale(u, lambda)
	}
	q.G = q.k.PolyScale(q.G, q.k.Mul(lambda, lambda))
	return q
}

// fullDegree moves a root of g away from infinity, which only the trivial class
// can need. It tries the points ∞, 0, 1, −1 and 2: g has at most four roots.
func (q Quartic) fullDegree() Quartic {
	moved, one := q, nf.Int64(1)
	for _, x := range []int64{0, 1, -1, 2} {
		if len(moved.G) < 5 {
			moved = q.substitute(nf.Int64(x), one, one, nil)
		}
	}
	return moved
}

// Image maps a point of the quartic to the elliptic curve.
func (q Quartic) Image(p certificate.Point) certificate.Point {
	coordinates := []nf.Elem{3: p.Y}
	for i, u := range q.u {
		if coordinates[i] = q.k.Eval(u, p.X); p.Infinite {
			coordinates[i] = nf.Coeff(u, 2)
		}
	}
	return q.cover.Map(coordinates)
}

// Covering returns the quartic with its map to the x-line.
func (q Quartic) Covering() Covering { return Covering{q.G, q.form(0)} }
