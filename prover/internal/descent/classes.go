package descent

import (
	"cmp"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/model"
)

// This file writes the classes of a set for the reader, on any model.

// plainDelta returns the plainest representative of a class with points: x − θ if some
// point has that class, or else 1 if the class is known to be trivial.
func plainDelta(k nf.Field, g nf.Poly, points []model.X, trivial bool) nf.Poly {
	for _, x := range points {
		if !x.Infinite && len(k.Eval(g, x.Value)) > 0 {
			return mu(k, g, x)
		}
	}
	if trivial {
		return nf.Ints(1)
	}
	return mu(k, g, points[0])
}

// sortClasses orders classes by their first points, and then the others by length.
func sortClasses(classes []Class) {
	slices.SortStableFunc(classes, func(a, b Class) int {
		switch {
		case len(a.Points) > 0 && len(b.Points) > 0:
			return model.Compare(a.Points[0], b.Points[0])
		case len(a.Points) > 0 || len(b.Points) > 0:
			return cmp.Compare(len(b.Points), len(a.Points))
		}
		return cmp.Compare(len(nf.FormatPoly(a.Delta, "t")), len(nf.FormatPoly(b.Delta, "t")))
	})
}

// MoveBack writes the Classes, with their points, on the model y² = given from which a
// change led to that of the set. ClassOf still takes an x of the set's own.
func (set *Set) MoveBack(s *pari.Session, base *parinf.Field, given nf.Poly, change *certificate.Model) {
	set.change = change
	k := base.K
	_, square := base.Sqrt(nf.Lead(given))
	for i := range set.Classes {
		s.Check()
		class := &set.Classes[i]
		for j, x := range class.Points {
			class.Points[j] = x.Before(k, change)
		}
		if slices.SortFunc(class.Points, model.Compare); len(class.Points) > 0 {
			class.Delta = plainDelta(k, given, class.Points, square && class.Points[0].Infinite)
		} else {
			class.Delta = deltaBefore(s, k, set.g, given, change, class.Delta)
		}
	}
	sortClasses(set.Classes)
}

// deltaBefore follows Lemma K10 of docs/certificate-fields.md. A class is a binary form of degree
// 2g + 1, taken at the roots of the curve's. If infinity is one of them, the form is −1 there.
func deltaBefore(s *pari.Session, k nf.Field, g, given nf.Poly, m *certificate.Model, delta nf.Poly) nf.Poly {
	n := len(g)/2*2 - 1
	if len(g) == n+1 {
		delta = nf.PolySub(k.PolyScale(delta, nf.Lead(g)), g)
	}
	delta = k.Substitute(delta, n, m.D, nf.Neg(m.B), nf.Neg(m.C), m.A)
	if len(given) == n+1 {
		delta = k.PolyMod(k.PolyScale(delta, nf.Neg(delta[n])), given)
	}
	d := nf.Int(nf.Denominator(delta))
	delta = k.PolyScale(delta, k.Mul(d, d))
	content := nf.Content(delta)
	if len(given) == n+1 { // only a square may go
		content = model.SquareRootPart(s, content)
		content.Mul(content, content)
	}
	return k.PolyScale(delta, k.Inv(nf.Int(content)))
}
