package xi

import (
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// maxComponents bounds the lattices of one class.
const maxComponents = 64

// components splits a lattice at the odd primes that divide the content of G once
// and are otherwise good, as the primes of a quadratic twist do.
//
// Modulo such a p, a rational u is c·a·m², where a is the part of G/p at which δ has
// odd valuation. That confines ξ to a few linear spaces, one for each component of
// the Néron model, and each of index p² or so.
func (a *Algebra) components(s *pari.Session, whole basis, degree int) []basis {
	list := []basis{whole}
	g, content := zx.Primitive(a.g)
	for i := len(a.primes) - 1; i >= 0; i-- {
		p := a.primes[i]
		if exponent, _ := zx.Remove(content, p); exponent%2 == 0 || p.Bit(0) == 0 {
			continue
		}
		var finer []basis
		for _, b := range list {
			if len(finer) > maxComponents {
				break
			}
			var inverses []pari.Gen
			a.spend(idealTicks)
			for _, columns := range spaces(s, s.IntPoly(pari.X, g), primitive(s, b.forms), s.Int(p), degree) {
				if a.isNew(s, &inverses, s.Mul(b.change, columns)) {
					finer = append(finer, a.sublattice(s, b, columns))
				}
			}
		}
		if len(finer) > 0 && len(finer) <= maxComponents {
			list = finer
		}
	}
	return list
}

// spaces returns the sublattices on which u ≡ c·a·m² modulo p, or none if g is not
// squarefree modulo p, or they would be too many.
func spaces(s *pari.Session, g, forms, p pari.Gen, degree int) []pari.Gen {
	// Move infinity to a point that is not a root.
	moved := s.Call(`(g, U, p, d)->my(n = poldegree(g), t = 0);
		if(poldisc(g) % p == 0, return([]));
		if(pollead(g) % p, return([g, U]));
		while(t < p && subst(g, 'x, t) % p == 0, t++);
		if(t == p || d < n - 1, return([]));
		[Pol(Vecrev(subst(g, 'x, 'x + t), n + 1)), matrix(n, n, i, j, Pol(Vecrev(subst(U[i, j], 'x, 'x + t), n)))]`,
		g, forms, p, s.Small(degree))
	if moved.Len() == 0 {
		return nil
	}
	// At a root r of g, u(r) = λ(ξ)²/w for a linear form λ, unless r is a root of a.
	// A root is [r, λ, w·a(r)], and the degree of m comes first.
	roots := s.Call(`(g, U, p, d)->my(a = 1, R = List());
		foreach(factormod(g, p)[, 1], h, my(r = if(poldegree(h) > 1, ffgen(h), -polcoef(h, 0) * ffgen(p)^0));
			my(V = subst(U, 'x, r) * r^0, j = [i | i <- [1 .. #V], V[i, i] != 0]);
			if(#j, listput(R, [r, V[j[1], ], V[j[1], j[1]]]), a *= lift(h)));
		[(d - poldegree(a)) / 2, [[r[1], r[2], r[3] * subst(a, 'x, r[1])] | r <- R]]`,
		moved.At(0), moved.At(1), p, s.Small(degree))
	if m, count := roots.At(0), roots.At(1).Len(); m.Type() != pari.TInt || m.Small() < 0 || count == 0 || 1<<min(count-1, 20) > maxComponents {
		return nil
	}
	// Solve λ(ξ) = ±√(c·w·a(r))·m(r) for ξ and m, with c a square or not.
	return s.Call(`(m, R, p)->my(n = #R[1][2], other = 2, L = List());
		while(kronecker(other, p) > 0, other++);
		foreach([1, other], c, if(#[r | r <- R, !issquare(c * r[3])], next);
			my(roots = [sqrt(c * r[3]) | r <- R]);
			for(signs = 0, 2^(#R - 1) - 1,
				my(rows = [concat(R[i][2], (-1)^bittest(signs, i - 1) * roots[i] * powers(R[i][1], m)) | i <- [1 .. #R]]);
				my(M = matconcat([Mat([Colrev(z.pol, z.f) | z <- row]) | row <- rows]~));
				listput(L, mathnfmodid(lift(matker(M * Mod(1, p)))[1 .. n, ], p))));
		Set(L)`, roots.At(0), roots.At(1), p).Items()
}
