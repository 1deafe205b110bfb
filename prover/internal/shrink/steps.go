package shrink

import (
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
)

// Minimal returns a basis at p of a lattice on which a form g of even degree n
// is minimal.
//
// The lattices form a tree, and v(content) − v(determinant)·n/2 is concave on it,
// so a local maximum is the best. It can only grow towards a root modulo p of
// multiplicity above n/2, of which there is at most one.
func (p Prime) Minimal(g pari.Gen, n int) pari.Gen {
	s := p.s
	for basis := s.Call("matid", s.Small(2)); ; {
		g = s.Mul(g, s.Pow(p.Pole, p.Valuation(g)))
		residues := p.Residues(g, n)
		if s.Call("(v)->v[1 .. #v \\ 2 + 1] == 0", residues).Bool() { // that root is at infinity
			g, basis = s.Call("(g, n)->Polrev(Vec(g, -n - 1))", g, s.Small(n)), s.Mat(basis.At(1), basis.At(0))
			continue
		}
		root := p.RepeatedRoots(residues, n/2+1)
		if len(root) == 0 {
			return basis
		}
		moved, next := p.Step(g, basis, root[0])
		if p.Valuation(moved) <= n/2 {
			return basis
		}
		g, basis = moved, next
	}
}

// Residues returns the n + 1 coefficients modulo p of the primitive part of g,
// the leading one first.
func (p Prime) Residues(g pari.Gen, n int) pari.Gen {
	return p.Reduce(p.s.Call("(g, pole, v, n)->Col(g * pole^v, -n - 1)", g, p.Pole, p.s.Small(p.Valuation(g)), p.s.Small(n)))
}

// RepeatedRoots returns lifts of the finite roots of multiplicity m or more.
func (p Prime) RepeatedRoots(residues pari.Gen, m int) (roots []pari.Gen) {
	for _, column := range p.Lift(p.s.Call(`(v, m)->my(f = Pol(v), F = if(poldegree(f), factor(f), matrix(0, 2)));
		Mat([[-polcoef(F[i, 1], 0) / pollead(F[i, 1])]~ | i <- [1 .. #F~], F[i, 2] >= m && poldegree(F[i, 1]) == 1])`,
		residues, p.s.Small(m))).Items() {
		roots = append(roots, column.At(0))
	}
	return roots
}

// Step returns g(root + πx), and a basis of the neighbouring lattice on which
// g is that, up to a square.
func (p Prime) Step(g, basis, root pari.Gen) (moved, next pari.Gen) {
	s := p.s
	return s.Call("(g, root, pole)->subst(g, 'x, root + 'x / pole)", g, root, p.Pole),
		s.Mat(basis.At(0), s.Mul(p.Pole, s.Add(s.Mul(root, basis.At(0)), basis.At(1))))
}

// Julia is the covariant metric Σ |x − αz|²/|g′(α)|^(2/(n−2)) over the n roots α of g,
// after Stoll and Cremona, scaled to have determinant 1.
func (k Field) Julia(g, root pari.Gen) pari.Gen {
	return k.s.Call(`(g)->my(t = polroots(g), T = matrix(#t, 2, i, j, [1, -t[i]][j] / sqrtn(abs(subst(g', 'x, t[i])), #t - 2)));
		T / sqrtn(abs(matdet(conj(T)~ * T)), 4)`, k.Embed(g, root))
}

// BestBasis returns the first pair of the short vectors that spans a sublattice
// of the least index, with one of the shortest as its first.
func (k Field) BestBasis(short []pari.Gen) pari.Gen {
	return k.s.Call(`(K, v)->my(least = oo, best);
		for(j = 2, #v, for(i = 1, min(j - 1, 3 * #K.zk),
			my(n = abs(nfeltnorm(K, v[i][1] * v[j][2] - v[i][2] * v[j][1])));
			if(n && n < least, least = n; best = Mat([v[i], v[j]]))));
		best`, k.NF, k.s.Vec(short...))
}

// BestScalar returns a λ for which λ²g is integral and small at every
// embedding. The content of g must be integral away from the primes.
func (k Field) BestScalar(g pari.Gen, primes []Prime) nf.Elem {
	s := k.s
	ideal := s.Call("idealhnf", k.NF, s.Small(1))
	for _, p := range primes {
		ideal = s.Call("(K, J, P, v)->idealmul(K, J, idealpow(K, P, -(v \\ 2)))", k.NF, ideal, p.Ideal, s.Small(p.Valuation(g)))
	}
	lattice := s.Call("(K, J)->matrix(1, #J, i, j, nfbasistoalg(K, J[, j]))", k.NF, ideal)
	short := k.Short(lattice, k.Bits(g), func(root pari.Gen) pari.Gen {
		return s.Call("(g)->Mat(sqrtn(norml2(Vec(g)), 4))", k.Embed(g, root))
	})
	return k.ToElem(s.Call("(K, v)->v[vecsort([abs(nfeltnorm(K, c[1])) | c <- v], , 1)[1]][1]", k.NF, s.Vec(short...)))
}
