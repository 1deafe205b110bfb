package xi

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

const (
	maxBranches   = 16  // at one prime
	maxShare      = 0.7 // of a lattice's vectors that its branches may hold together
	maxSignFields = 8   // among which sign changes are tried
)

// A Branch is a sublattice, with its index.
type Branch struct {
	*Lattice
	Index float64
}

// Split returns sublattices that share the divisors of l, or nil if it has no more to
// gain. It takes the primes from the largest down, until one gives several.
//
// Where roots of G meet modulo p, the maximal order is larger than Z[θ], and δ·ξ² has
// p in its denominator. The ξ of a divisor class give integer polynomials. At a node
// that is a binary quadratic condition, whose two solutions have index p each.
func (l *Lattice) Split(s *pari.Session) (branches []Branch) {
	if l.primes == 0 {
		return nil
	}
	a := l.algebra
	s.Scope(func() {
		list, indices := []basis{l.load(s)}, []float64{1}
		for ; l.primes > 0 && len(list) == 1; l.primes-- {
			p, b, before := a.primes[l.primes-1], list[0], indices[0]
			if exponent, _ := zx.Remove(zx.Lead(a.g), p); exponent > 0 && l.Degree%2 == 0 {
				continue
			}
			parts, share := a.integralParts(s, b, p), 0.0
			for _, columns := range parts {
				share += 1 / index(s, columns)
			}
			if share > maxShare {
				continue
			}
			list, indices = nil, nil
			for _, columns := range parts {
				list, indices = append(list, a.sublattice(s, b, columns)), append(indices, min(before*index(s, columns), 1e100))
			}
		}
		for i, b := range list {
			if indices[i] > 1 {
				branches = append(branches, Branch{a.export(s, b, l.Degree, l.primes), indices[i]})
			}
		}
	})
	return branches
}

func index(s *pari.Session, columns pari.Gen) float64 {
	return min(s.Float64(s.Call("(C)->abs(matdet(C))", columns)), 1e100)
}

// integralParts returns sublattices that hold, up to signs, every lattice on which the
// forms are integral at p. It stops short where too many roots meet.
func (a *Algebra) integralParts(s *pari.Session, b basis, p *big.Int) (done []pari.Gen) {
	g, _ := zx.Primitive(a.g)
	// The multiple roots modulo p, with p for infinity.
	roots := s.Call(`(g, p)->my(h = g * Mod(1, p));
		concat(lift(Vec(polrootsmod(gcd(h, h')))), if(poldegree(lift(h)) < poldegree(g) - 1, [p], []))`, s.IntPoly(pari.X, g), s.Int(p))
	for level := []pari.Gen{s.Call("matid", s.Small(len(g)-1))}; len(level) > 0; {
		var finer, inverses []pari.Gen
		for i, columns := range level {
			a.spend(isotropicTicks)
			next := isotropic(s, s.Call("(U, C)->C~ * U * C", b.forms, columns), roots, s.Int(p))
			if len(next) == 0 || len(done)+len(finer)+len(next)+len(level)-i-1 > maxBranches {
				done = append(done, columns)
				continue
			}
			for _, inside := range next {
				inside = s.Call("(C, M)->mathnf(C * M)", columns, inside)
				if a.isNew(s, &inverses, s.Mul(b.change, inside)) {
					finer = append(finer, inside)
				}
			}
		}
		level = finer
	}
	return done
}

// isotropic returns the largest sublattices on which some part of the forms' pole at p
// vanishes: the first Taylor coefficient at one of the roots. It returns none if there is
// no pole, or every part has too high a rank.
func isotropic(s *pari.Session, forms, roots, p pari.Gen) []pari.Gen {
	parts := s.Call(`(U, roots, p)->my(n = #U, e = valuation(U, p), L = List());
		if(e >= 0, return([]));
		U = U * p^-e * Mod(1, p);
		foreach(roots, r, my(T = apply(u -> if(r == p, Vec(lift(u), -n), Vecrev(lift(subst(u, 'x, 'x + r)), n)), U));
			for(k = 1, n, my(Q = apply(t -> t[k], T) * Mod(1, p)); if(Q, listput(L, Q); break)));
		Vec(L)`, forms, roots, p)
	for _, form := range parts.Items() {
		// Modulo 2 the values are linear. Otherwise, up to rank 3, a space is the kernel and a zero.
		spaces := s.Call(`(Q, p)->my(n = #Q, diagonal = vector(n, i, Q[i, i]), K = matker(Q), rank = n - #K, zeros = List());
			if(p == 2 && diagonal, return([mathnfmodid(lift(matker(Mat(diagonal))), p)]));
			if(rank > if(p > 7, 2, 3), return([]));
			my(B = if(#K, matsupplement(K), matid(n)), v = B[, n - 1], w = B[, n]);
			if(rank > 1 && !qfeval(Q, w), listput(zeros, w));
			foreach(concat(if(rank > 1, [v], []), if(rank > 2, [B[, n - 2] + t * v | t <- [0 .. p - 1]], [])), z,
				my(q = qfeval(Q, z + 'x * w));
				foreach(if(q, polrootsmod(Pol(lift(q)), p), [0 .. p - 1]), t, listput(zeros, z + t * w)));
			[mathnfmodid(lift(M), p) | M <- if(#zeros, [concat(K, z) | z <- zeros], [K])]`, form, p)
		if spaces.Len() > 0 {
			return spaces.Items()
		}
	}
	return nil
}

// isNew reports whether none of the lattices with the given inverses holds the columns.
// If so, it adds their inverse.
func (a *Algebra) isNew(s *pari.Session, inverses *[]pari.Gen, columns pari.Gen) bool {
	if slices.ContainsFunc(*inverses, func(inverse pari.Gen) bool { return a.holds(s, inverse, columns) }) {
		return false
	}
	*inverses = append(*inverses, s.Pow(columns, -1))
	return true
}

// holds reports whether the lattice with the given inverse holds the columns, after a
// change of sign in some fields, which does not change δ·ξ². It tries each change on one
// coordinate of one vector first.
func (a *Algebra) holds(s *pari.Session, inverse, columns pari.Gen) bool {
	a.spend(holdsTicks)
	var owners []pari.Gen // of each coordinate; the fields with owner 0 keep their sign
	last := min(len(a.fields), maxSignFields) - 1
	for i, k := range a.fields {
		owners = append(owners, slices.Repeat([]pari.Gen{s.Small(max(last-i, 0))}, len(k.factor)-1)...)
	}
	return s.Call(`(A, B, owners, m)->my(n = #A, d = denominator(A), row = powers(101, n - 1) * A * d, column = B * powers(103, n - 1)~);
		my(x = vector(m + 1), sums = [row * column]);
		for(i = 1, n, x[owners[i] + 1] += row[i] * column[i]);
		for(i = 1, m, sums = concat(sums, [t - 2 * x[i + 1] | t <- sums]));
		foreach([k | k <- [1 .. #sums], sums[k] % d == 0], k,
			if(denominator(A * matdiagonal([(-1)^bittest(2 * k - 2, i) | i <- owners]) * B) == 1, return(1)));
		0`, inverse, columns, s.Vec(owners...), s.Small(last)).Bool()
}
