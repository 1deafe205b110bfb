package quartic

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// A Rational makes the coverings of an elliptic curve over Q, in one session. From those of
// a basis of the Selmer group it composes the others, as binary quadratic forms are
// composed. Inside, a covering is the vector [G, N] for the minimal model.
type Rational struct {
	// Cubic is monic and integral, and y² = Cubic is a model of the curve.
	Cubic nf.Poly
	// Torsion is the dimension of E(Q)[2].
	Torsion int
	// Primes are 2 and the primes of bad reduction.
	Primes []*big.Int

	s     *pari.Session
	curve pari.Gen // the minimal model, from ellinit
	order pari.Gen // a basis of an order of Q[y]/(cubic), which is maximal if that is split
	// cubic is Cubic, in y. The user's x is a·y + b, for back = [a, b].
	cubic, back, roots, primes pari.Gen
	substitute                 pari.Gen // a GP function of a binary quartic and a matrix
}

// NewRational prepares for Y² = r, and factors its discriminant.
func NewRational(s *pari.Session, r nf.Poly) *Rational {
	e := &Rational{s: s}
	minimal := s.Call(`(r)->my([c, c2, c1, c0] = Vec(r), v, E = ellminimalmodel(ellinit([0, c2, 0, c * c1, c^2 * c0]), &v));
		my(R = Pol([1, E.b2, 8 * E.b4, 16 * E.b6], 'y), F = factor(R)[, 1]);
		[E, R, [v[1]^2 / 4, v[2]] / c, concat(vector(#F, i, vector(i, j, if(i == j, poldisc(F[i]), polresultant(F[i], F[j]))))), F,
			if(#F < 3, powers(Mod('y, R), 2), [Mod(R / f, R) / polcoef(R / f % f, 0) | f <- F])]`,
		s.RatPoly(pari.X, nf.Lower(r)))
	e.cubic, e.back, e.Primes = minimal.At(1), minimal.At(2), []*big.Int{big.NewInt(2)}
	for _, piece := range minimal.At(3).Items() {
		e.Primes = zx.Union(e.Primes, s.PrimeDivisors(piece.Int(), e.Primes...))
	}
	e.curve, e.order = minimal.At(0), minimal.At(5)
	e.Cubic, e.Torsion = nf.Raise(e.cubic.Rats(pari.Y)), minimal.At(4).Len()-1
	e.primes = s.Vec(pari.Map(e.Primes, s.Int)...)
	e.roots = s.Call(`(R, F)->localbitprec(256 + 8 * exponent(R));
		concat([if(poldegree(f) == 2, [(e * sqrt(poldisc(f)) - polcoef(f, 1)) / 2 | e <- [1, -1]], polroots(f)~) | f <- F])`, e.cubic, minimal.At(4))
	e.substitute = s.Call(`()->(f, M)->my([a, b, c, d, e] = Vec(f, -5), X = Pol(M[1, ]), Z = Pol(M[2, ]), W = Z^2);
		((a * X + b * Z) * X + c * W) * X^2 + (d * X + e * Z) * Z * W`)
	return e
}

// BasisByPARI returns the coverings of a basis of the Selmer group, from ell2cover, and
// whether that used a class group, and so GRH. If the cubic has a root, PARI 2.15
// has genus theory do that work.
func (e *Rational) BasisByPARI() (basis []pari.Gen, grh bool) {
	s := e.s
	prepared := s.Call("ellrankinit", e.curve)
	for _, c := range s.Call("(E)->[[C[1], 4 * simplify(substpol(C[2][1] * 'y^2, 'y^2, C[1]))] | C <- ell2cover(E)]", prepared).Items() {
		// These are reduced, and mostly minimal.
		if minimal := e.minimize(c, e.primes); !s.Call("(c, d)->c == d && poldegree(c[1]) == 4", c, minimal).Bool() {
			c = e.reduce(minimal)
		}
		basis = append(basis, c)
	}
	return basis, s.Call("(v)->#[B | B <- v[3], #B == 10 && poldegree(B.pol) > 1]", prepared).Bool()
}

// OfClass returns the covering of a class of the Selmer group of y² = Cubic.
func (e *Rational) OfClass(delta nf.Poly) pari.Gen {
	s := e.s
	return s.Keep(func() pari.Gen {
		z := s.Call("Mod", s.RatPoly(pari.Y, nf.Lower(delta)), e.cubic)
		norm := s.Call("(z)->my(d = denominator(content(lift(z)))); d * norm(d * z)", z).Int()
		primes := zx.Union(e.Primes, s.PrimeDivisors(norm, e.Primes...))
		c := e.compose(s.Vec(z, e.order), s.Vec(s.Small(1), s.Vec(s.Small(1))))
		return e.reduce(e.minimize(c, s.Vec(pari.Map(primes, s.Int)...)))
	})
}

// Span returns a minimal and reduced quartic for each class that a basis spans. Their
// indices add by XOR.
func (e *Rational) Span(basis []pari.Gen) []Covering {
	s := e.s
	small := func(covering func() pari.Gen) pari.Gen {
		return s.Keep(func() pari.Gen { return e.reduce(e.minimize(covering(), e.primes)) })
	}
	all := []pari.Gen{small(func() pari.Gen { // the doubling map
		return s.Call("(R)->R = subst(R, 'y, 'x); [4 * R, R'^2 - 4 * (polcoef(R, 2) + 2 * 'x) * R]", e.cubic)
	})}
	ideals := []pari.Gen{{}}
	for _, given := range basis {
		n := len(all)
		all = append(all, given)
		for _, c := range all[len(ideals) : n+min(n-1, 1)] {
			ideals = append(ideals, e.ideal(c))
		}
		for i := 1; i < n; i++ {
			all = append(all, small(func() pari.Gen { return e.compose(ideals[i], ideals[n]) }))
		}
	}
	coverings := make([]Covering, len(all))
	for i, c := range all {
		n := s.Call("(c, v)->v[1] * c[2] + v[2] * c[1]", c, e.back)
		coverings[i] = Covering{nf.Raise(c.At(0).Rats(pari.X)), nf.Raise(n.Rats(pari.X))}
	}
	return coverings
}

// ideal writes N − θG as z·(x² + px + q)², after a change of x if z would be no unit, and
// returns z and [1, p, q]. At a good prime, those span an ideal whose square is 1/z.
func (e *Rational) ideal(c pari.Gen) pari.Gen {
	return e.s.Call(`(R, c, substitute)->my(t = Mod('y, R), d = c, G, i = 0);
		while(G = Vec(d[2], -5)[1 .. 3] - t * Vec(d[1], -5)[1 .. 3]; norm(G[1]) == 0,
			d = [substitute(f, [i, 1; 1, 0]) | f <- c]; i = (i <= 0) - i);
		my(w = 1 / G[1], p = G[2] * w / 2); [G[1], [t^0, p, (G[3] * w - p^2) / 2]]`, e.cubic, c, e.substitute)
}

// compose returns a covering for the product δ of two classes. On the product of their
// ideals, the conic "δU² has no term in θ²" has good reduction at every good prime.
func (e *Rational) compose(a, b pari.Gen) pari.Gen {
	return e.s.Call(`(a, b)->my(M = Mat(concat([[Colrev(lift(u * v), 3) | u <- a[2]] | v <- b[2]])), d = denominator(M), B = mathnf(d * M));
		my(z = a[1] * b[1] / d^2, h = vector(5, i, my(c = Vecrev(lift(z), 3)); z *= 'y; c));
		my(Q = vector(3, l, B~ * matrix(3, 3, i, j, h[i + j - 1][l]) * B), C = Q[3] / content(Q[3]));
		my(U = qfparam(C, qfsolve(C))); U = U / content(U) * ['x^2, 'x, 1]~;
		[-U~ * Q[2] * U, U~ * Q[1] * U]`, a, b)
}

// minimize is prime.minimal at each of the primes. It stops early once the level, which is
// the number of times that p⁴ and p⁶ divide the invariants, is zero.
func (e *Rational) minimize(c, primes pari.Gen) pari.Gen {
	return e.s.Call(`(C, primes, substitute)->my(scale = denominator(content(C[1]))^2, g = scale * C[1], M = matid(2), [a, b, c, d, e] = Vec(g, -5));
		my(both = gcd((12*a*e - 3*b*d + c^2)^3, (72*a*c*e + 9*b*c*d - 27*a*d^2 - 27*e*b^2 - 2*c^3)^2));
		foreach(primes, p, my(level = valuation(both, p) \ 12);
			while(level, my(v = valuation(g, p), h = g / p^v, T = [1, 0; 0, p]);
				g = h * p^(v % 2); scale /= p^(v - v % 2); if(!(level -= v \ 2), break);
				if(Vec(h, -5)[1 .. 3] % p != 0,
					my(F = factormod(h, p), i = select(m->m > 2, F[, 2], 1)); if(!#i, break);
					T = [p, centerlift(-polcoef(F[i[1], 1], 0)); 0, 1]);
				h = substitute(g, T); if(valuation(h, p) <= 2 + v % 2, break);
				g = h; M *= T; level++));
		[g, scale * substitute(C[2], M)]`, c, primes, e.substitute)
}

// reduce applies LLL to Julia's covariant. Its square is Σ |N − θG| / |R′(θ)| over the
// roots of the cubic, so the quartic's own roots are not needed. The degree is then made 4.
func (e *Rational) reduce(c pari.Gen) pari.Gen {
	return e.s.Call(`(c, R, roots, substitute)->my(bits = 128 + 2 * exponent(c) + 2 * exponent(R), A = 0, B = 0, C = 0, e);
		localbitprec(bits); roots = if(bitprecision(roots) < bits, polroots(R), bitprecision(roots, bits));
		foreach(roots, t, my(G = Vec(c[2], -5) - t * Vec(c[1], -5), w = 1 / abs(subst(R', 'y, t)), size = abs(G[1]));
			A += size * w; C += abs(G[5]) * w; if(size, B += real(G[2] * conj(G[1])) / size * w / 4));
		my(Q = [A, B; B, sqrt(A * C)], M = qflllgram(round(Q * 2^(bits - 64 - exponent(Q)), &e) + matid(2)));
		if(#M == 2 && M != 1, c = [substitute(f, M) | f <- c]);
		my(d = c, i = 0); while(poldegree(d[1]) < 4, d = [substitute(f, [i, 1; 1, 0]) | f <- c]; i = (i <= 0) - i);
		d`, c, e.cubic, e.roots, e.substitute)
}
