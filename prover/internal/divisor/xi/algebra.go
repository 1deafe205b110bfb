// Package xi gives, for a class δ in A = Q[x]/(G), reduced lattices of the ξ for
// which δ·ξ² is a small polynomial modulo G.
package xi

import (
	"errors"
	"math/big"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// An Algebra is A, with a list of classes. It holds nothing on PARI's stack.
type Algebra struct {
	g       zx.Poly
	primes  []*big.Int
	classes [][]zx.Poly
	fields  []*field
	ticks   int64
}

// What the steps cost in degree 6, in the ticks of package scan.
const (
	algebraTicks    = 2_000_000
	idealTicks      = 400_000
	exportTicks     = 200_000
	sublatticeTicks = 150_000
	isotropicTicks  = 150_000
	holdsTicks      = 40_000
	testTicks       = 80_000 // to make one
	sampleTicks     = 15_000
)

// spend counts a step, whose cost grows as the cube of the degree.
func (a *Algebra) spend(ticks int64) {
	n := int64(len(a.g) - 1)
	a.ticks += ticks * n * n * n / 216
}

// Spent returns the ticks that all the work on a and its lattices has taken since the last call.
func (a *Algebra) Spent() (ticks int64) {
	ticks, a.ticks = a.ticks, 0
	return ticks
}

// A field is Q[x]/(factor). PARI knows it by the integer y = lc(factor)·θ.
type field struct {
	factor zx.Poly
	nf     *pari.Saved
	bits   int         // of precision in nf
	ideals *pari.Saved // the prime ideals above S, in the order of places
	places []place
	parts  []*part // of each class, once it is needed
}

// A place is a prime ideal above S.
type place struct {
	over int // the index of the rational prime
	e, f int
	pole int // the order of the pole of θ
}

// A part is an element δ, whose ideal is root⁻² times a product of places.
type part struct {
	saved      *pari.Saved // δ and root
	valuations []int
}

// New returns the algebra of G, which has the given irreducible factors. The primes
// S include those of lc(G) and those whose square divides disc(G). Each class is an
// element of A(2,S), given by a polynomial for each factor.
func New(s *pari.Session, G zx.Poly, factors []zx.Poly, primes []*big.Int, classes [][]zx.Poly) *Algebra {
	a := &Algebra{g: G, primes: primes, classes: classes}
	for _, factor := range factors {
		s.Scope(func() { a.fields = append(a.fields, a.newField(s, factor)) })
	}
	a.spend(algebraTicks)
	return a
}

func (a *Algebra) newField(s *pari.Session, factor zx.Poly) *field {
	k := &field{factor: factor, bits: 128, parts: make([]*part, len(a.classes))}
	lead := s.Int(zx.Lead(factor))
	nf := s.Call("(h, c, S, bits)->localbitprec(bits); nfinit([subst(h, 'x, 'y / c) * c^(poldegree(h) - 1), S])",
		s.IntPoly(pari.X, factor), lead, s.Vec(pari.Map(a.primes, s.Int)...), s.Small(k.bits))
	var ideals []pari.Gen
	for i, p := range a.primes {
		for _, ideal := range s.Call("idealprimedec", nf, s.Int(p)).Items() {
			data := s.Call("(K, P, c)->[P.e, P.f, if(c % P.p, 0, -min(0, nfeltval(K, 'y / c, P)))]", nf, ideal, lead).Smalls()
			ideals, k.places = append(ideals, ideal), append(k.places, place{i, data[0], data[1], data[2]})
		}
	}
	k.nf, k.ideals = s.Save(nf), s.Save(s.Vec(ideals...))
	return k
}

// part returns the part of class j in field i.
func (a *Algebra) part(s *pari.Session, i, j int) *part {
	k := a.fields[i]
	if k.parts[j] == nil {
		s.Scope(func() {
			// idealispower misses the ramified primes outside S, of which nfinit was not told.
			data := s.Call(`(K, P, c, d)->d = nfalgtobasis(K, subst(d, 'x, 'y / c) % K.pol);
				my(v = [nfeltval(K, d, Q) | Q <- P], J = idealdiv(K, idealfactorback(K, P, v), d), half = 1, root);
				foreach(factor(gcd(K.disc, denominator(J)^2 * J[1, 1]))[, 1], p, foreach(idealprimedec(K, p), Q,
					half = idealmul(K, half, idealpow(K, Q, idealval(K, J, Q) \ 2))));
				if(idealispower(K, idealdiv(K, J, idealpow(K, half, 2)), 2, &root), [v, [d, idealmul(K, root, half)]], [])`,
				s.Load(k.nf), s.Load(k.ideals), s.Int(zx.Lead(k.factor)), s.IntPoly(pari.X, a.classes[j][i]))
			if data.Len() == 0 {
				s.Fail(errors.New("a class of the Selmer group has an odd valuation outside S"))
			}
			k.parts[j] = &part{s.Save(data.At(1)), data.At(0).Smalls()}
		})
	}
	return k.parts[j]
}
