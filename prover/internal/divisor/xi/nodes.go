package xi

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

const (
	maxBranches   = 16 // at one prime
	maxSignFields = 8  // among which sign changes are tried
)

// A Branch is a sublattice, with its index.
type Branch struct {
	*Lattice
	Index float64
}

// Split returns sublattices that share the divisors of l, by the largest odd prime at
// which that gains something. It returns nil if no such prime is left.
//
// Where roots of G meet modulo p, the maximal order is larger than Z[θ], and δ·ξ² has
// p in its denominator. The ξ of a divisor class give integer polynomials. At a node
// that is a binary quadratic condition, whose two solutions have index p each.
func (l *Lattice) Split(s *pari.Session) (branches []Branch) {
	a := l.algebra
	for ; l.primes > 0 && branches == nil; l.primes-- {
		p := a.primes[l.primes-1]
		if exponent, _ := zx.Remove(zx.Lead(a.g), p); p.Bit(0) == 0 || exponent > 0 && l.Degree%2 == 0 {
			continue
		}
		s.Scope(func() {
			b := l.load(s)
			list := a.distinct(s, b.change, integralParts(s, a.g, b.forms, p))
			indices, share := make([]float64, len(list)), 0.0
			for i, columns := range list {
				indices[i] = index(s, columns)
				share += 1 / indices[i]
			}
			if share > 0.7 {
				return
			}
			for i, columns := range list {
				branches = append(branches, Branch{a.export(s, b.sublattice(s, columns), l.Degree, l.primes-1), indices[i]})
			}
		})
	}
	return branches
}

func index(s *pari.Session, columns pari.Gen) float64 {
	return min(s.Float64(s.Call("(C)->abs(matdet(C))", columns)), 1e100)
}

// integralParts returns sublattices, in Hermite's form, that hold every lattice on which
// the forms are integral at p. It follows nodes, and stops at worse singularities.
func integralParts(s *pari.Session, G zx.Poly, forms pari.Gen, p *big.Int) (done []pari.Gen) {
	g, _ := zx.Primitive(G)
	// The multiple roots modulo p, with p for infinity.
	roots := s.Call(`(g, p)->my(h = g * Mod(1, p));
		concat(lift(Vec(polrootsmod(gcd(h, h')))), if(poldegree(lift(h)) < poldegree(g) - 1, [p], []))`, s.IntPoly(pari.X, g), s.Int(p))
	for queue := []pari.Gen{s.Call("matid", s.Small(len(G)-1))}; len(queue) > 0; {
		columns := queue[0]
		queue = queue[1:]
		// Take the first Taylor coefficient at a root that has the deepest pole.
		next := s.Call(`(U, C, roots, p)->U = C~ * U * C;
			my(n = #U, e = valuation(U, p), Q = 0);
			if(e >= 0, return([]));
			U = U * p^-e * Mod(1, p);
			foreach(roots, r, my(T = apply(u -> if(r == p, Vec(lift(u), -n), Vecrev(lift(subst(u, 'x, 'x + r)), n)), U));
				for(k = 1, n, Q = apply(t -> t[k], T) * Mod(1, p); if(Q, break));
				if(Q && matrank(Q) <= 2, break); Q = 0);
			if(!Q, return([]));
			my(K = matker(Q), B = if(#K, matsupplement(K), matid(n)), v = B[, n - 1], w = B[, n], lines = []);
			if(#K == n - 2, my(q = qfeval(Q, 'x * v + w));
				lines = [t * v + w | t <- Vec(polrootsmod(q))];
				if(!qfeval(Q, v), lines = concat(lines, [v])));
			[mathnf(C * mathnfmodid(lift(M), p)) | M <- if(#lines, [concat(K, z) | z <- lines], [K])]`,
			forms, columns, roots, s.Int(p)).Items()
		if len(next) == 0 || len(done)+len(queue)+len(next) > maxBranches {
			done = append(done, columns)
		} else {
			queue = append(queue, next...)
		}
	}
	return done
}

// distinct leaves out each sublattice that lies in an earlier one, up to a change of
// sign in some fields, which does not change δ·ξ².
func (a *Algebra) distinct(s *pari.Session, change pari.Gen, list []pari.Gen) (kept []pari.Gen) {
	var owners []pari.Gen // of each coordinate
	for i, k := range a.fields {
		owners = append(owners, slices.Repeat([]pari.Gen{s.Small(i)}, len(k.factor)-1)...)
	}
	signs := s.Small(1 << (min(len(a.fields), maxSignFields) - 1))
	for _, columns := range list {
		if !slices.ContainsFunc(kept, func(earlier pari.Gen) bool {
			return s.Call(`(A, B, owners, signs)->A = A^-1;
				for(k = 0, signs - 1, if(denominator(A * matdiagonal([(-1)^bittest(k, i) | i <- owners]) * B) == 1, return(1)));
				0`, s.Mul(change, earlier), s.Mul(change, columns), s.Vec(owners...), signs).Bool()
		}) {
			kept = append(kept, columns)
		}
	}
	return kept
}
