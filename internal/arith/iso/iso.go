// Package iso recognizes the same curve over Q in different models, and
// carries points and changes of model from one to the other.
//
// A curve of genus g is y² = R(x, z) for a squarefree binary form R of degree
// n = 2g+2. Two are isomorphic if R₁ = s²·R₂∘M for some s in Q* and M in
// GL₂(Q). From genus 2 on, that is every isomorphism of curves. In genus 1 it
// is isomorphism as double covers of the line, which is finer: one curve has
// many such models, and they have different fake Selmer sets.
package iso

import (
	"context"
	"math/big"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/zx"
)

// A Curve is y² + H(x)·y = F(x) over Q. Its R is F if H is zero and 4F + H²
// otherwise, and must have degree 3 or more. If R has a repeated root, the
// functions of this package end, but may miss an isomorphism.
type Curve struct {
	F, H nf.Poly
}

func (c Curve) completed() nf.Poly { return nf.Q.CompleteSquare(c.F, c.H) }

// A Point converts to and from certificate.Point: at infinity X is empty and
// Y is the value of y/x^(g+1).
type Point struct {
	Infinite bool
	X, Y     nf.Elem
}

// A Model stands for Scale²·(Cx+D)^(2g+2)·R((Ax+B)/(Cx+D)). It converts to and
// from certificate.Model.
type Model struct {
	A, B, C, D, Scale nf.Elem
}

// An Isomorphism leads from one curve to another.
type Isomorphism struct {
	// Change gives the R of the first curve as a model of the second. So it
	// sends x on the first to (Ax+B)/(Cx+D) on the second.
	Change   Model
	from, to Curve
	n        int
}

// Find returns an isomorphism between two curves, or false if there is none.
// Both answers are exact.
func Find(from, to Curve) (Isomorphism, bool) { return FindContext(context.Background(), from, to) }

// FindContext is Find, but soon gives up with false once ctx has ended.
func FindContext(ctx context.Context, from, to Curve) (Isomorphism, bool) {
	r1, r2 := from.completed(), to.completed()
	n := formDegree(r1)
	if n < 4 || n != formDegree(r2) {
		return Isomorphism{}, false
	}
	if nf.PolyEqual(r1, r2) {
		return Isomorphism{identity(), from, to, n}, true
	}
	f1, d1 := integralForm(r1)
	f2, d2 := integralForm(r2)
	m, s, ok := match(ctx, f1, f2)
	if !ok {
		return Isomorphism{}, false
	}
	// d₁²·R₁ = s²·d₂²·R₂∘m.
	s.Mul(s, new(big.Rat).SetFrac(d2, d1))
	change := Model{nf.Int(m[0]), nf.Int(m[1]), nf.Int(m[2]), nf.Int(m[3]), nf.Rat(s)}
	return Isomorphism{change, from, to, n}, true
}

func identity() Model { return Model{A: nf.Int64(1), D: nf.Int64(1), Scale: nf.Int64(1)} }

// Model takes a model of the first curve, nil for its R itself, and returns
// the same polynomial as a model of the second. Its matrix has coprime integer
// entries.
func (i Isomorphism) Model(m *Model) *Model {
	if m == nil {
		m = new(identity())
	}
	a, c := i.apply(m.A, m.C)
	b, d := i.apply(m.B, m.D)
	entries := nf.Poly{a, b, c, d}
	denominator := nf.Denominator(entries)
	_, content := zx.Primitive(scaledForm(entries, 3, denominator))
	// Dividing the matrix by t divides the form by tⁿ.
	k, t := nf.Q, nf.Rat(new(big.Rat).SetFrac(content, denominator))
	scale := k.Mul(k.Mul(m.Scale, i.Change.Scale), k.Pow(t, i.n/2))
	return &Model{k.Div(a, t), k.Div(b, t), k.Div(c, t), k.Div(d, t), scale}
}

// apply multiplies the column (x, z) by the matrix of i.
func (i Isomorphism) apply(x, z nf.Elem) (nf.Elem, nf.Elem) {
	k, m := nf.Q, i.Change
	return nf.Add(k.Mul(m.A, x), k.Mul(m.B, z)), nf.Add(k.Mul(m.C, x), k.Mul(m.D, z))
}

// Point returns the image on the second curve of a point of the first.
func (i Isomorphism) Point(p Point) Point {
	// In weighted coordinates the curves are w² = R(x, z), with w = 2y + H, or
	// w = y if H is zero. The map is (x, z, w) ↦ (Ax+Bz, Cx+Dz, w/Scale).
	k, two := nf.Q, nf.Int64(2)
	x, z, w := p.X, nf.Int64(1), p.Y
	if p.Infinite {
		x, z = z, nil
	}
	if len(i.from.H) > 0 {
		w = nf.Add(k.Mul(two, w), i.valueAt(i.from.H, p))
	}
	x, z = i.apply(x, z)
	image, unit := Point{Infinite: true}, x
	if len(z) > 0 {
		image, unit = Point{X: k.Div(x, z)}, z
	}
	image.Y = k.Div(w, k.Mul(i.Change.Scale, k.Pow(unit, i.n/2)))
	if len(i.to.H) > 0 {
		image.Y = k.Div(nf.Sub(image.Y, i.valueAt(i.to.H, image)), two)
	}
	return image
}

// valueAt returns h(x) at p, or the coefficient of x^(g+1) at infinity.
func (i Isomorphism) valueAt(h nf.Poly, p Point) nf.Elem {
	if p.Infinite {
		return nf.Coeff(h, i.n/2)
	}
	return nf.Q.Eval(h, p.X)
}
