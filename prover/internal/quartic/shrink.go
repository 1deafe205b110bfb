package quartic

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/shrink"
)

// shrink minimises and reduces a quartic of degree 4.
//
// Minimising finds the lattice in k², and the ideal of scalars, on which the
// form is integral with the least discriminant. Reducing picks a short basis of
// the one and a short generator of the other. Over Q they exist; over k they
// may not, and the model is then minimal up to an ideal of small norm.
func (k field) shrink(q Quartic) Quartic {
	s := k.s
	q = q.scale(k.ToElem(k.Denominator(q.G)))
	g := k.Poly(q.G)
	primes := k.Primes(s.Vec(pari.Map(model.Invariants(k.K, q.G), k.Elem)...))
	lattice := s.Call("matid", s.Small(2))
	for _, p := range primes {
		lattice = s.Call("concat", lattice, p.Minimal(g, 4))
	}
	return k.balance(k.reduceOn(q, lattice, primes))
}

// reduceOn writes an integral quartic on a short basis of a lattice that is
// standard away from the primes, and scales it.
func (k field) reduceOn(q Quartic, lattice pari.Gen, primes []shrink.Prime) Quartic {
	g := k.Poly(q.G)
	basis := k.BestBasis(k.Short(lattice, k.Bits(g), func(root pari.Gen) pari.Gen { return k.Julia(g, root) }))
	entry := func(row, column int) nf.Elem { return k.ToElem(basis.At(column).At(row)) }
	q = q.substitute(entry(0, 0), entry(0, 1), entry(1, 0), entry(1, 1))
	return q.scale(k.BestScalar(k.Poly(q.G), primes)).fullDegree()
}

// balance moves to smaller models with the same discriminant while it finds
// any. A step towards a double root modulo p multiplies the leading coefficient
// by about p², and divides the last by as much, so it pays if they are far apart.
func (k field) balance(q Quartic) Quartic {
	s := k.s
	g, disc := k.Poly(q.G), model.Discriminant(k.K, q.G)
	for _, ideal := range s.Call(`(K, g, d)->my(skew = abs(nfeltnorm(K, polcoef(g, 0, 'x)) / nfeltnorm(K, pollead(g))));
		my(F = idealfactor(K, d, 1000)); [F[i, 1] | i <- [1 .. #F~], F[i, 2] > 1 && idealnorm(K, F[i, 1])^2 < skew]`,
		k.NF, g, k.Elem(disc)).Items() {
		p := k.Prime(ideal)
		for _, root := range p.RepeatedRoots(p.Residues(g, 4), 2) {
			moved, basis := p.Step(g, s.Call("matid", s.Small(2)), root)
			if p.Valuation(moved) < p.Valuation(g)+2 {
				continue
			}
			next := k.reduceOn(q, s.Call("(B)->concat(matid(2), B)", basis), []shrink.Prime{p})
			growth := k.K.Norm(k.K.Div(model.Discriminant(k.K, next.G), disc))
			if growth.Num().CmpAbs(growth.Denom()) <= 0 && k.size(next).Cmp(k.size(q)) < 0 {
				return k.balance(next)
			}
		}
	}
	return q
}

// size returns the sum of the squares of an integral quartic's coordinates on
// PARI's reduced basis of the integers.
func (k field) size(q Quartic) *big.Int {
	return k.s.Call("(K, g)->norml2([nfalgtobasis(K, c) | c <- Vec(g)])", k.NF, k.Poly(q.G)).Int()
}
