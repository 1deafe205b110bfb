package field

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
)

// A covering checks the discs at the finite place w.
type covering struct {
	*local
	w *ideal
}

// A disc is the set of centre + radius·t for t in the ring of the completion,
// in the coordinate x or z = 1/x. Up to a square, its polynomial g(t) is u(t), or
// τ·u(t) if odd is 1, where u is integral and not zero modulo 𝔭.
type disc struct {
	inverted       bool
	centre, radius number
	path           []int // the index of each child on the way, for errors
	u              poly
	odd            class
}

func (d disc) String() string {
	name := "the affine disc"
	if d.inverted {
		name = "the disc at infinity"
	}
	if len(d.path) == 0 {
		return name
	}
	return fmt.Sprintf("the descendant %v of %s", d.path, name)
}

// checkBothDiscs checks the two discs that cover the projective line.
func (l *covering) checkBothDiscs(g poly, cover certificate.FinitePlace) {
	g = l.w.integralModel(g)
	l.checkNode(disc{centre: numberZero, radius: numberOne, u: g}, cover.Affine)
	reversed := make(poly, rational.EvenDegree(g)+1)
	for i := range reversed {
		reversed[i] = g.at(len(reversed) - 1 - i)
	}
	line := disc{inverted: true, centre: numberZero, radius: numberOne, u: reversed.trim()}
	l.checkNode(l.child(line, numberZero), cover.Infinity)
}

// integralModel multiplies g by the least even power of p that makes it integral.
func (w *ideal) integralModel(g poly) poly {
	least := math.MaxInt
	for _, u := range g {
		if !u.isZero() {
			v, _, _ := w.parts(u)
			least = min(least, v&^1)
		}
	}
	return w.multiple(g, number{exact.Poly{w.Pow(w.prime, max(0, -least))}, w.Pow(w.prime, max(0, least))})
}

// child returns the part of d on which t ≡ r mod 𝔭.
func (l *covering) child(d disc, r number) disc {
	pi := l.w.uniformizer
	d.centre, d.radius, d.u = l.plus(d.centre, l.times(d.radius, r)), l.times(d.radius, pi), l.substitute(d.u, r, pi)
	return d
}

// checkNode checks one node of the covering, and those within it (Lemma K7).
func (l *covering) checkNode(d disc, node certificate.Disc) {
	for l.steep(d.u, 1, 0) {
		d.u, d.odd = l.multiple(d.u, l.w.tau), d.odd^1
	}
	defer l.Restore(l.Memory)
	l.Hold(d.u.bytes() + d.centre.bytes() + d.radius.bytes() + 2048) // with the stack frames
	switch {
	case node.Kind == certificate.Void:
		l.checkVoid(d)
	case node.Kind == certificate.Leaf:
		l.checkLeaf(d, l.read(node.Sample))
	case node.Kind == certificate.Split && l.w.prime == exact.Two:
		l.checkChildren(d, 1<<l.w.f, func(i int) number { return l.w.lift(l.w.digits(exact.FromInt(int64(i)))) }, node.Children)
	case node.Kind == certificate.Factored && l.w.prime != exact.Two:
		roots := l.checkFactored(d, node.Factors)
		l.checkChildren(d, int64(len(roots)), func(i int) number { return roots[i] }, node.Children)
	default:
		exact.Reject(exact.KindDisc, "%s has a rule that does not serve at this prime", d)
	}
}

func (l *covering) checkChildren(d disc, count int64, residue func(int) number, children []certificate.Disc) {
	if int64(len(children)) != count {
		exact.Reject(exact.KindDisc, "%s has %d children, not %d", d, len(children), count)
	}
	for i, node := range children {
		child := l.child(d, residue(i))
		child.path = append(d.path, i)
		l.checkNode(child, node)
	}
}

// digits returns the f digits of n in base p.
func (w *ideal) digits(n exact.Integer) exact.Poly {
	digits := make(exact.Poly, w.f)
	for j := range digits {
		n, digits[j] = w.Divide(n, w.prime)
	}
	return digits
}

// steep reports whether v(fᵢ) ≥ least + i·slope for all i.
func (l *covering) steep(f poly, least, slope int) bool {
	for i, u := range f {
		if !l.w.vanishes(u, least+i*slope) {
			return false
		}
	}
	return true
}

// checkVoid checks that u is constant to a precision at which g(0) is no square.
func (l *covering) checkVoid(d disc) {
	if !l.steep(d.u[1:], 1, 0) {
		exact.Reject(exact.KindDisc, "%s is not shown to be void: its polynomial is not constant modulo the prime", d)
	}
	if class := l.classOf(d.u[0]) ^ d.odd; class == 0 || !l.steep(d.u[1:], l.w.precision(class), 0) {
		exact.Reject(exact.KindDisc, "%s is not shown to be void: its polynomial may be a square", d)
	}
}

// checkLeaf checks that at most one root of u, a rational one, is near the disc.
// As u is primitive, either rule makes u₀ or u₁ a unit.
func (l *covering) checkLeaf(d disc, t number) {
	w := 0 // v(4)
	if l.w.prime == exact.Two {
		w = 2 * l.w.e
	}
	noRoot := l.steep(d.u[1:], w+1, w)
	oneRoot := !l.w.vanishes(d.u[1], 1) && l.steep(d.u[2:], w+1, w)
	if !noRoot && !oneRoot {
		exact.Reject(exact.KindDisc, "%s is not a leaf: the roots are too near", d)
	}
	if g := l.evaluate(d.u, t, numberOne); !l.w.integral(t) || g.isZero() || l.classOf(g) != d.odd {
		exact.Reject(exact.KindDisc, "the sample of %s is not an integer at which its polynomial is a non-zero square", d)
	}
	rational.CheckValue(l.values, l.valueIn(d, t))
}

// valueIn returns the value of the point t of d, where g(t) is a non-zero square.
func (l *covering) valueIn(d disc, t number) uint64 {
	switch s := l.plus(d.centre, l.times(d.radius, t)); {
	case !d.inverted:
		return l.valueAt(abscissa{s, numberOne})
	case !s.isZero():
		return l.valueAt(abscissa{numberOne, s})
	}
	return 0 // infinity, on a curve of even degree
}

// checkFactored checks the points of d away from the roots of u mod 𝔭, and
// returns those roots.
func (l *covering) checkFactored(d disc, given []certificate.Poly) (roots []number) {
	residues, q := l.w.residues, l.Pow(l.w.prime, l.w.f)
	rest, factors, oddPowers := l.each(d.u, l.w.residue), make([]poly, len(given)), new(big.Int)
	for i := range given {
		f := l.readPoly(given[i])
		if f.degree() < 1 || !f.lead().isOne() || slices.ContainsFunc(f, func(u number) bool { return !l.w.integral(u) }) {
			exact.Reject(exact.KindFactors, "factor %d of %s is not monic with integral coefficients", i+1, d)
		}
		factors[i] = l.each(f, l.w.residue)
		before := len(rest)
		for quotient, r := residues.divideMonic(rest, factors[i]); len(r) == 0; quotient, r = residues.divideMonic(rest, factors[i]) {
			rest = quotient
			oddPowers.SetBit(oddPowers, i, 1-oddPowers.Bit(i))
		}
		if len(rest) == before {
			exact.Reject(exact.KindFactors, "factor %d of %s does not divide its polynomial, or is listed twice", i+1, d)
		}
		if !residues.isIrreducible(factors[i], q.Big()) {
			exact.Reject(exact.KindFactors, "factor %d of %s is reducible", i+1, d)
		}
		if f.degree() == 1 {
			roots = append(roots, l.negated(f[0]))
		}
	}
	if rest.degree() > 0 {
		exact.Reject(exact.KindFactors, "a factor of %s is left out", d)
	}
	if d.odd == 0 {
		l.walk(d, factors, q, rational.NewCharacterMap(l.Checker, len(factors), oddPowers, l.w.isNonSquare(rest[0]), l.values))
	}
	return roots
}

// walk visits each of the q residues once, until no new value can appear. It
// starts along the curve (s, s², s³, …), not along the prime field, on which a
// character may be constant for p steps.
func (l *covering) walk(d disc, factors []poly, q exact.Integer, m *rational.CharacterMap) {
	residues, signs := l.w.residues, new(big.Int)
next:
	for n := exact.Zero; !m.Complete && n.Cmp(q) < 0; n = l.Add(n, exact.One) {
		digits := l.w.digits(n)
		for j := 1; j < len(digits); j++ {
			digits[j] = l.Add(digits[j], l.Pow(digits[0], j+1))
		}
		t := residues.ratio(digits, exact.One)
		signs.SetInt64(0)
		for i, f := range factors {
			value := residues.evaluate(f, t, numberOne)
			if value.isZero() {
				continue next
			}
			if l.w.isNonSquare(value) {
				signs.SetBit(signs, i, 1)
			}
		}
		m.Visit(signs, func() uint64 { return l.valueIn(d, l.w.lift(t.Num)) })
	}
}
