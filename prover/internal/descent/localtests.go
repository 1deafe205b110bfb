package descent

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover/internal/local"
)

// tests returns few and small elements whose Hilbert symbols tell apart the
// local classes of a given norm, modulo scalars for even degree. The symbol is a
// perfect pairing, under which the scalars annihilate the elements of square
// norm. A scalar test would only see the norm, which the verifier tests anyway.
func (g *group) tests(l localAlgebra) (tests []nf.Poly) {
	at := g.places(l.place.p)[l.place.index]
	basis := g.localBasis(l)
	var squareNorm []f2.Vec
	if g.even() {
		norms := make([]nf.Elem, len(basis))
		for i, t := range basis {
			norms[i] = g.norm(g.exactPoly(t))
		}
		squareNorm = characters(norms, []local.Place{at})
	}
	scalars, seen := g.localScalars(l), g.localScalars(l)
	if g.outside(l) {
		// Every class in question is unramified, and so pairs trivially with units.
		for i := range slices.Concat(l.above...) {
			seen.Add(f2.Unit(2*i + 1))
		}
	}
	for _, subset := range f2.Annihilator(squareNorm, len(basis)) {
		if t := g.product(basis, subset); seen.Add(l.class(t)) == nil {
			tests = append(tests, g.shorten(g.primitive(t), l, scalars))
		}
	}
	if len(tests) > certificate.MaxElements {
		g.s.Fail(fmt.Errorf("the place %s needs %d tests, past the certificate's limit of %d", at, len(tests), certificate.MaxElements))
	}
	return tests
}

// outside reports whether l is at a finite place that is not in S.
func (g *group) outside(l localAlgebra) bool {
	return l.place.p != nil && !slices.Contains(g.parts[0].support, l.above[0][0])
}

// localBasis returns elements whose classes are a basis of l modulo squares.
func (a *algebra) localBasis(l localAlgebra) (basis []element) {
	for i, list := range l.above {
		if len(list) == 0 {
			continue
		}
		for _, x := range localBasis(list) {
			t := a.one()
			t[i] = x
			basis = append(basis, t)
		}
	}
	return basis
}

// shorten returns the roughest approximation of t that has its local class.
func (a *algebra) shorten(t nf.Poly, l localAlgebra, scalars *f2.Span) nf.Poly {
	class := l.class(a.element(t))
	for digits := 1; ; digits += 1 + digits/4 {
		rough := approximate(t, l.place.p, digits)
		if nf.PolyEqual(rough, t) {
			return t
		}
		if len(rough) > 0 && len(a.norm(rough)) > 0 && scalars.Contains(f2.Sum(class, l.class(a.element(rough)))) {
			return rough
		}
	}
}

// approximate keeps the last digits of t in base p, or the first digits in base
// 4 if p is nil.
func approximate(t nf.Poly, p *big.Int, digits int) nf.Poly {
	var modulus, half *big.Int
	bits := 0
	for _, c := range slices.Concat(t...) {
		bits = max(bits, c.Num().BitLen())
	}
	if p != nil {
		modulus = new(big.Int).Exp(p, big.NewInt(int64(digits)), nil)
		half = new(big.Int).Rsh(modulus, 1)
	}
	rough := make(nf.Poly, len(t))
	for i, u := range t {
		for _, c := range u {
			n := new(big.Int)
			if p == nil {
				n.Rsh(c.Num(), uint(max(bits-2*digits, 0)))
			} else {
				n.Sub(n.Mod(n.Add(c.Num(), half), modulus), half)
			}
			rough[i] = append(rough[i], new(big.Rat).SetInt(n))
		}
		rough[i] = nf.Trim(rough[i])
	}
	return nf.PolyTrim(rough)
}
