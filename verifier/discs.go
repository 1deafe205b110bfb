package verifier

import "github.com/twocover/twocover/certificate"

// A disc is the set of centre + radius·t for t in Z_p, in the coordinate x or
// z = 1/x. Up to a square, its polynomial g(t) is u(t), or p·u(t) if odd is set,
// where p does not divide u.
type disc struct {
	inverted       bool
	centre, radius integer
	u              poly
	odd            bool
}

// checkLine checks the two discs that cover the projective line.
func (l *local) checkLine(g poly, cover certificate.FinitePlace) {
	l.checkDisc(disc{radius: one, u: g}, cover.Affine)
	l.checkDisc(l.child(disc{inverted: true, radius: one, u: g.reversed(evenDegree(g))}, zero), cover.Infinity)
}

// child returns the part of d on which t ≡ r mod p.
func (l *local) child(d disc, r integer) disc {
	d.centre, d.radius, d.u = l.add(d.centre, l.mul(d.radius, r)), l.mul(d.radius, l.v.p), l.shift(d.u, r, l.v.p)
	return d
}

// checkDisc checks one node of the covering, and those within it (Lemma 6).
func (l *local) checkDisc(d disc, node certificate.Disc) {
	for l.divisible(d.u, 1, 0) {
		d.u, d.odd = d.u.each(l.quo, l.v.p), !d.odd
	}
	defer l.restore(l.memory)
	l.hold(d.u.bytes() + 1024) // with the stack frames
	switch {
	case node.Kind == certificate.Void:
		l.checkVoid(d)
	case node.Kind == certificate.Leaf:
		l.checkLeaf(d, fromNumber(node.Sample))
	case node.Kind == certificate.Split && l.v.p == two:
		l.checkChildren(d, []integer{zero, one}, node.Children)
	case node.Kind == certificate.Factored && l.v.p != two:
		l.checkChildren(d, l.checkFactored(d, node.Factors), node.Children)
	default:
		reject(kindDisc, "%s has a rule that does not serve at this prime", d)
	}
}

func (l *local) checkChildren(d disc, residues []integer, children []certificate.Disc) {
	if len(children) != len(residues) {
		reject(kindDisc, "%s has %d children, not %d", d, len(children), len(residues))
	}
	for i, node := range children {
		l.checkDisc(l.child(d, residues[i]), node)
	}
}

// divisible reports whether v(fᵢ) ≥ least + i·slope for all i.
func (l *local) divisible(f poly, least, slope int) bool {
	power, step := l.pow(l.v.p, least), l.pow(l.v.p, slope)
	for _, a := range f {
		if l.mod(a, power) != zero {
			return false
		}
		power = l.mul(power, step)
	}
	return true
}

// checkVoid checks that u is constant to a precision at which g(0) is no square.
func (l *local) checkVoid(d disc) {
	if !l.divisible(d.u[1:], 1, 0) {
		reject(kindDisc, "%s is not shown to be void: its polynomial is not constant modulo p", d)
	}
	unit := l.class(l.v, d.u[0])
	if l.v.p == two {
		unit &= when(l.divisible(d.u[1:], 2, 0), negative) | when(l.divisible(d.u[1:], 3, 0), nonSquare)
	}
	if !d.odd && unit == 0 {
		reject(kindDisc, "%s is not shown to be void: its polynomial may be a square", d)
	}
}

// checkLeaf checks that at most one root of u, a rational one, is near the disc.
// As u is primitive, either rule makes u₀ or u₁ a unit.
func (l *local) checkLeaf(d disc, t fraction) {
	w := 0 // v(4)
	if l.v.p == two {
		w = 2
	}
	noRoot := l.divisible(d.u[1:], w+1, w)
	oneRoot := l.mod(d.u[1], l.v.p) != zero && l.divisible(d.u[2:], w+1, w)
	if !noRoot && !oneRoot {
		reject(kindDisc, "%s is not a leaf: the roots are too near", d)
	}
	g := l.eval(d.u, t.num, one)
	if t.den != one || g == zero || l.class(l.v, g) != when(d.odd, oddValuation) {
		reject(kindDisc, "the sample of %s is not an integer at which its polynomial is a non-zero square", d)
	}
	checkValue(l.values, l.valueIn(d, t.num))
}

// valueIn returns the value of the point t of d, where g(t) is a non-zero square.
func (l *local) valueIn(d disc, t integer) uint64 {
	switch s := l.add(d.centre, l.mul(d.radius, t)); {
	case !d.inverted:
		return l.value(fraction{s, one})
	case s != zero:
		return l.value(fraction{one, s})
	}
	return 0 // infinity, on a curve of even degree
}
