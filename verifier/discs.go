package verifier

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
)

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
	reversed := make(poly, evenDegree(g)+1)
	for i, a := range g {
		reversed[len(reversed)-1-i] = a
	}
	l.checkDisc(l.child(disc{inverted: true, radius: one, u: reversed.trim()}, zero), cover.Infinity)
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

// checkFactored checks the points of d away from the roots of u mod p (Lemma 7),
// and returns those roots.
func (l *local) checkFactored(d disc, given []certificate.Poly) (roots []integer) {
	p := l.v.p
	rest, factors, oddPowers := d.u.each(l.mod, p), make([]poly, len(given)), new(big.Int)
	for i := range given {
		f := l.fromPoly(given[i])
		factors[i] = f.num
		if f.den != one || f.num.degree() < 1 || f.num.lead() != one || len(f.num.each(l.quo, p)) > 0 {
			reject(kindFactors, "factor %d of %s is not monic with coefficients in [0, p)", i+1, d)
		}
		before := len(rest)
		for q, r := l.divideMod(rest, f.num, p); len(r) == 0; q, r = l.divideMod(rest, f.num, p) {
			rest = q
			oddPowers.SetBit(oddPowers, i, 1-oddPowers.Bit(i))
		}
		if len(rest) == before {
			reject(kindFactors, "factor %d of %s does not divide its polynomial, or is listed twice", i+1, d)
		}
		if !l.irreducible(f.num, p) {
			reject(kindFactors, "factor %d of %s is reducible", i+1, d)
		}
		if f.num.degree() == 1 {
			roots = append(roots, l.mod(f.num[0].neg(), p))
		}
	}
	if rest.degree() > 0 {
		reject(kindFactors, "a factor of %s is left out", d)
	}
	if !d.odd {
		l.walk(d, factors, l.newCharacterMap(len(factors), oddPowers, l.nonResidue(rest[0], p), l.values))
	}
	return roots
}

// walk visits t = 0, 1, …, p − 1, until no new value can appear.
func (l *local) walk(d disc, factors []poly, m *characterMap) {
	signs := new(big.Int)
residues:
	for t := zero; !m.complete && t.cmp(l.v.p) < 0; t = l.add(t, one) {
		signs.SetInt64(0)
		for i, f := range factors {
			residue := l.evalMod(f, t, l.v.p)
			if residue == zero {
				continue residues
			}
			if l.nonResidue(residue, l.v.p) {
				signs.SetBit(signs, i, 1)
			}
		}
		m.visit(signs, func() uint64 { return l.valueIn(d, t) })
	}
}
