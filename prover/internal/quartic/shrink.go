package quartic

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/model"
)

// shrink minimises and reduces a quartic of degree 4.
//
// Minimising finds the lattice in k², and the ideal of scalars, on which the
// form is integral with the least discriminant. Reducing picks a short basis of
// the one and a short generator of the other. Over Q they exist; over k they
// may not, and the model is then minimal up to an ideal of small norm.
func (k field) shrink(q Quartic) Quartic {
	s := k.s
	q = q.scale(k.ToElem(k.denominator(q.G)))
	g := k.Poly(q.G)
	primes := k.primes(s.Vec(pari.Map(model.Invariants(k.K, q.G), k.Elem)...))
	lattice := s.Call("matid", s.Small(2))
	for _, p := range primes {
		lattice = s.Call("concat", lattice, p.minimal(g, 4))
	}
	return k.balance(k.reduceOn(q, lattice, primes))
}

// reduceOn writes an integral quartic on a short basis of a lattice that is
// standard away from the primes, and scales it.
func (k field) reduceOn(q Quartic, lattice pari.Gen, primes []prime) Quartic {
	g := k.Poly(q.G)
	basis := k.bestBasis(k.short(lattice, k.bits(g), func(root pari.Gen) pari.Gen { return k.julia(g, root) }))
	entry := func(row, column int) nf.Elem { return k.ToElem(basis.At(column).At(row)) }
	q = q.substitute(entry(0, 0), entry(0, 1), entry(1, 0), entry(1, 1))
	return q.scale(k.bestScalar(k.Poly(q.G), primes)).fullDegree()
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
		p := k.prime(ideal)
		for _, root := range p.repeatedRoots(p.residues(g, 4), 2) {
			moved, basis := p.step(g, s.Call("matid", s.Small(2)), root)
			if p.valuation(moved) < p.valuation(g)+2 {
				continue
			}
			next := k.reduceOn(q, s.Call("(B)->concat(matid(2), B)", basis), []prime{p})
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

// minimal returns a basis at p of a lattice on which a form g of even degree n
// is minimal.
//
// The lattices form a tree, and v(content) − v(determinant)·n/2 is concave on it,
// so a local maximum is the best. It can only grow towards a root modulo p of
// multiplicity above n/2, of which there is at most one.
func (p prime) minimal(g pari.Gen, n int) pari.Gen {
	s := p.s
	for basis := s.Call("matid", s.Small(2)); ; {
		g = s.Mul(g, s.Pow(p.pole, p.valuation(g)))
		residues := p.residues(g, n)
		if s.Call("(v)->v[1 .. #v \\ 2 + 1] == 0", residues).Bool() { // that root is at infinity
			g, basis = s.Call("(g, n)->Polrev(Vec(g, -n - 1))", g, s.Small(n)), s.Mat(basis.At(1), basis.At(0))
			continue
		}
		root := p.repeatedRoots(residues, n/2+1)
		if len(root) == 0 {
			return basis
		}
		moved, next := p.step(g, basis, root[0])
		if p.valuation(moved) <= n/2 {
			return basis
		}
		g, basis = moved, next
	}
}

// residues returns the n + 1 coefficients modulo p of the primitive part of g,
// the leading one first.
func (p prime) residues(g pari.Gen, n int) pari.Gen {
	return p.reduce(p.s.Call("(g, pole, v, n)->Col(g * pole^v, -n - 1)", g, p.pole, p.s.Small(p.valuation(g)), p.s.Small(n)))
}

// repeatedRoots returns lifts of the finite roots of multiplicity m or more.
func (p prime) repeatedRoots(residues pari.Gen, m int) (roots []pari.Gen) {
	for _, column := range p.lift(p.s.Call(`(v, m)->my(f = Pol(v), F = if(poldegree(f), factor(f), matrix(0, 2)));
		Mat([[-polcoef(F[i, 1], 0) / pollead(F[i, 1])]~ | i <- [1 .. #F~], F[i, 2] >= m && poldegree(F[i, 1]) == 1])`,
		residues, p.s.Small(m))).Items() {
		roots = append(roots, column.At(0))
	}
	return roots
}

// step returns g(root + πx), and a basis of the neighbouring lattice on which
// g is that, up to a square.
func (p prime) step(g, basis, root pari.Gen) (moved, next pari.Gen) {
	s := p.s
	return s.Call("(g, root, pole)->subst(g, 'x, root + 'x / pole)", g, root, p.pole),
		s.Mat(basis.At(0), s.Mul(p.pole, s.Add(s.Mul(root, basis.At(0)), basis.At(1))))
}

// julia is the covariant metric Σ |x − αz|²/|g′(α)|^(2/(n−2)) over the n roots α of g,
// after Stoll and Cremona, scaled to have determinant 1.
func (k field) julia(g, root pari.Gen) pari.Gen {
	return k.s.Call(`(g)->my(t = polroots(g), T = matrix(#t, 2, i, j, [1, -t[i]][j] / sqrtn(abs(subst(g', 'x, t[i])), #t - 2)));
		T / sqrtn(abs(matdet(conj(T)~ * T)), 4)`, k.embed(g, root))
}

// bestBasis returns the first pair of the short vectors that spans a sublattice
// of the least index, with one of the shortest as its first.
func (k field) bestBasis(short []pari.Gen) pari.Gen {
	return k.s.Call(`(K, v)->my(least = oo, best);
		for(j = 2, #v, for(i = 1, min(j - 1, 3 * #K.zk),
			my(n = abs(nfeltnorm(K, v[i][1] * v[j][2] - v[i][2] * v[j][1])));
			if(n && n < least, least = n; best = Mat([v[i], v[j]]))));
		best`, k.NF, k.s.Vec(short...))
}

// bestScalar returns a λ for which λ²g is integral and small at every
// embedding. The content of g must be integral away from the primes.
func (k field) bestScalar(g pari.Gen, primes []prime) nf.Elem {
	s := k.s
	ideal := s.Call("idealhnf", k.NF, s.Small(1))
	for _, p := range primes {
		ideal = s.Call("(K, J, P, v)->idealmul(K, J, idealpow(K, P, -(v \\ 2)))", k.NF, ideal, p.ideal, s.Small(p.valuation(g)))
	}
	lattice := s.Call("(K, J)->matrix(1, #J, i, j, nfbasistoalg(K, J[, j]))", k.NF, ideal)
	short := k.short(lattice, k.bits(g), func(root pari.Gen) pari.Gen {
		return s.Call("(g)->Mat(sqrtn(norml2(Vec(g)), 4))", k.embed(g, root))
	})
	return k.ToElem(s.Call("(K, v)->v[vecsort([abs(nfeltnorm(K, c[1])) | c <- v], , 1)[1]][1]", k.NF, s.Vec(short...)))
}
