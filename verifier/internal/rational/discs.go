package rational

import (
	"fmt"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// A Disc is the set of centre + radius·t for t in Z_p, in the coordinate x or
// z = 1/x. Up to a square, its polynomial g(t) is u(t), or p·u(t) if odd is set,
// where p does not divide u.
type Disc struct {
	inverted       bool
	centre, Radius exact.Integer
	U              exact.Poly
	Odd            bool
}

// CheckLine checks the two discs that cover the projective line.
func (l *Local) CheckLine(g exact.Poly, cover certificate.FinitePlace) {
	l.CheckDisc(Disc{Radius: exact.One, U: g}, cover.Affine)
	l.CheckDisc(l.child(Disc{inverted: true, Radius: exact.One, U: g.Reversed(EvenDegree(g))}, exact.Zero), cover.Infinity)
}

// child returns the part of d on which t ≡ r mod p.
func (l *Local) child(d Disc, r exact.Integer) Disc {
	d.centre, d.Radius, d.U = l.Add(d.centre, l.Mul(d.Radius, r)), l.Mul(d.Radius, l.V.P), l.Shift(d.U, r, l.V.P)
	return d
}

// CheckDisc checks one node of the covering, and those within it (Lemma 6).
func (l *Local) CheckDisc(d Disc, node certificate.Disc) {
	for l.divisible(d.U, 1, 0) {
		d.U, d.Odd = d.U.Each(l.Quo, l.V.P), !d.Odd
	}
	defer l.Restore(l.Memory)
	l.Hold(d.U.Bytes() + 1024) // with the stack frames
	switch {
	case node.Kind == certificate.Void:
		l.checkVoid(d)
	case node.Kind == certificate.Leaf:
		l.checkLeaf(d, exact.FromNumber(node.Sample))
	case node.Kind == certificate.Split && l.V.P == exact.Two:
		l.checkChildren(d, []exact.Integer{exact.Zero, exact.One}, node.Children)
	case node.Kind == certificate.Factored && l.V.P != exact.Two:
		l.checkChildren(d, l.checkFactored(d, node.Factors), node.Children)
	default:
		exact.Reject(exact.KindDisc, "%s has a rule that does not serve at this prime", d)
	}
}

func (l *Local) checkChildren(d Disc, residues []exact.Integer, children []certificate.Disc) {
	if len(children) != len(residues) {
		exact.Reject(exact.KindDisc, "%s has %d children, not %d", d, len(children), len(residues))
	}
	for i, node := range children {
		l.CheckDisc(l.child(d, residues[i]), node)
	}
}

// divisible reports whether v(fᵢ) ≥ least + i·slope for all i.
func (l *Local) divisible(f exact.Poly, least, slope int) bool {
	power, step := l.Pow(l.V.P, least), l.Pow(l.V.P, slope)
	for _, a := range f {
		if l.Mod(a, power) != exact.Zero {
			return false
		}
		power = l.Mul(power, step)
	}
	return true
}

// checkVoid checks that u is constant to a precision at which g(0) is no square.
func (l *Local) checkVoid(d Disc) {
	if !l.divisible(d.U[1:], 1, 0) {
		exact.Reject(exact.KindDisc, "%s is not shown to be void: its polynomial is not constant modulo p", d)
	}
	unit := l.Class(l.V, d.U[0])
	if l.V.P == exact.Two {
		unit &= exact.When(l.divisible(d.U[1:], 2, 0), exact.Negative) | exact.When(l.divisible(d.U[1:], 3, 0), exact.NonSquare)
	}
	if !d.Odd && unit == 0 {
		exact.Reject(exact.KindDisc, "%s is not shown to be void: its polynomial may be a square", d)
	}
}

// checkLeaf checks that at most one root of u, a rational one, is near the disc.
// As u is primitive, either rule makes u₀ or u₁ a unit.
func (l *Local) checkLeaf(d Disc, t exact.Fraction) {
	w := 0 // v(4)
	if l.V.P == exact.Two {
		w = 2
	}
	noRoot := l.divisible(d.U[1:], w+1, w)
	oneRoot := l.Mod(d.U[1], l.V.P) != exact.Zero && l.divisible(d.U[2:], w+1, w)
	if !noRoot && !oneRoot {
		exact.Reject(exact.KindDisc, "%s is not a leaf: the roots are too near", d)
	}
	g := l.Eval(d.U, t.Num, exact.One)
	if t.Den != exact.One || g == exact.Zero || l.Class(l.V, g) != exact.When(d.Odd, exact.OddValuation) {
		exact.Reject(exact.KindDisc, "the sample of %s is not an integer at which its polynomial is a non-zero square", d)
	}
	CheckValue(l.Values, l.valueIn(d, t.Num))
}

// valueIn returns the value of the point t of d, where g(t) is a non-zero square.
func (l *Local) valueIn(d Disc, t exact.Integer) uint64 {
	switch s := l.Add(d.centre, l.Mul(d.Radius, t)); {
	case !d.inverted:
		return l.Value(exact.Fraction{Num: s, Den: exact.One})
	case s != exact.Zero:
		return l.Value(exact.Fraction{Num: exact.One, Den: s})
	}
	return 0 // infinity, on a curve of even degree
}

func (d Disc) String() string {
	coordinate := "x"
	if d.inverted {
		coordinate = "1/x"
	}
	return fmt.Sprintf("the disc %s = %v mod %v", coordinate, d.centre, d.Radius)
}
