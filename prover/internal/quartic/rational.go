package quartic

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/lists"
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
	order pari.Gen // a basis of an order of Q[y]/(cubic), which is maximal but for 2 if that is no field
	// cubic is Cubic, in y. The user's x is a·y + b, for back = [a, b].
	cubic, factors, roots pari.Gen
	back                  [2]*big.Rat
	substitute            pari.Gen // a GP function of a binary quartic and a matrix
}

// NewRational prepares for Y² = r, and factors its discriminant.
func NewRational(s *pari.Session, r nf.Poly) *Rational {
	e := &Rational{s: s}
	minimal := s.Call(`(r)->my([c, c2, c1, c0] = Vec(r), v, E = ellminimalmodel(ellinit([0, c2, 0, c * c1, c^2 * c0]), &v));
		my(R = Pol([1, E.b2, 8 * E.b4, 16 * E.b6], 'y), F = factor(R)[, 1]);
		[R, [v[1]^2 / 4, v[2]] / c, concat(vector(#F, i, vector(i, j, if(i == j, poldisc(F[i]), polresultant(F[i], F[j]))))), F]`,
		s.RatPoly(pari.X, nf.Lower(r)))
	e.cubic, e.factors, e.Primes = minimal.At(0), minimal.At(3), []*big.Int{big.NewInt(2)}
	e.back = [2]*big.Rat{minimal.At(1).At(0).Rat(), minimal.At(1).At(1).Rat()}
	for _, piece := range minimal.At(2).Items() {
		e.Primes = zx.Union(e.Primes, s.PrimeDivisors(piece.Int(), e.Primes...))
	}
	e.order = s.Call(`(R, F, S)->my(unit = f->Mod(R / f, R) / polcoef(R / f % f, 0));
		if(#F == 1, return(powers(Mod('y, R), 2)), #F == 3, return(apply(unit, F~)));
		my(u = 1 - unit(F[1]), D = poldisc(F[2])); [1 - u, u, u * deriv(F[2]) / prod(i = 1, #S, S[i]^(valuation(D, S[i]) \ 2))]`,
		e.cubic, e.factors, s.Vec(pari.Map(e.Primes, s.Int)...))
	e.Cubic, e.Torsion = nf.Raise(e.cubic.Rats(pari.Y)), minimal.At(3).Len()-1
	e.roots = s.Call(`(R, F)->localbitprec(256 + 8 * exponent(R));
		concat([if(poldegree(f) == 2, [(e * sqrt(poldisc(f)) - polcoef(f, 1)) / 2 | e <- [1, -1]], polroots(f)~) | f <- F])`, e.cubic, minimal.At(3))
	e.substitute = s.Call(`()->(f, M)->my([a, b, c, d, e] = Vec(f, -5), X = Pol(M[1, ]), Z = Pol(M[2, ]), W = Z^2);
		((a * X + b * Z) * X + c * W) * X^2 + (d * X + e * Z) * Z * W`)
	return e
}

// OfClass returns the covering of a class of the Selmer group of y² = Cubic.
func (e *Rational) OfClass(delta nf.Poly) pari.Gen {
	s := e.s
	return s.Keep(func() pari.Gen {
		z := s.Call("Mod", s.RatPoly(pari.Y, nf.Lower(delta)), e.cubic)
		norm := s.Call("(z)->my(d = denominator(content(lift(z)))); d * norm(d * z)", z).Int()
		primes := zx.Union(e.Primes, s.PrimeDivisors(norm, e.Primes...))
		c := e.compose(s.Vec(z, e.order), s.Vec(s.Small(1), s.Vec(s.Small(1))))
		return e.reduce(e.minimize(c, primes))
	})
}

// Span returns a minimal and reduced quartic for each class that a basis spans. Their
// indices add by XOR.
func (e *Rational) Span(basis []pari.Gen) []Covering {
	s := e.s
	small := func(covering func() pari.Gen) pari.Gen {
		return s.Keep(func() pari.Gen { return e.reduce(e.minimize(covering(), e.Primes)) })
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
		n, d := whole(c.At(1))
		coverings[i] = e.onUsersCurve(c.At(0).Ints(pari.X), n, d)
	}
	return coverings
}

// whole writes a polynomial over Q as one over Z, and a denominator.
func whole(f pari.Gen) (zx.Poly, *big.Int) {
	poly := nf.Raise(f.Rats(pari.X))
	d := nf.Denominator(poly)
	if d.BitLen() > 1 {
		poly = nf.Q.PolyScale(poly, nf.Int(d))
	}
	return zx.FromRats(poly), d
}

// onUsersCurve returns the covering y² = g on which the x of y² = Cubic is n/(d·g).
func (e *Rational) onUsersCurve(g, n zx.Poly, d *big.Int) Covering {
	a, b := e.back[0], e.back[1]
	d = new(big.Int).Mul(d, a.Denom())
	if n = zx.Scale(n, new(big.Int).Mul(a.Num(), b.Denom())); b.Sign() != 0 {
		n = zx.Add(n, zx.Scale(g, new(big.Int).Mul(b.Num(), d)))
	}
	d.Mul(d, b.Denom())
	return Covering{zx.Rats(g), lists.Map(n, func(c *big.Int) nf.Elem {
		if q, r := new(big.Int).QuoRem(c, d, new(big.Int)); r.Sign() == 0 {
			return nf.Int(q)
		}
		return nf.Rat(new(big.Rat).SetFrac(c, d))
	})}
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
		my(z = a[1] * b[1], c = content(lift(z)), h = Mat(vector(5, i, my(v = Colrev(lift(z), 3)); z *= 'y; v)) / c, r = h[3, ]);
		my(C = B~ * [r[1], r[2], r[3]; r[2], r[3], r[4]; r[3], r[4], r[5]] * B); C /= content(C);
		my(U = qfparam(C, qfsolve(C)), [u, v, w] = B * (U / content(U)) * ['x^2, 'x, 1]~, Q = h[1 .. 2, ] * [u^2, 2 * u * v, v^2 + 2 * u * w, 2 * v * w, w^2]~);
		[-Q[2], Q[1]] * (c / d^2)`, a, b)
}

// minimize returns a covering that is integral, and minimal at the primes.
func (e *Rational) minimize(c pari.Gen, primes []*big.Int) pari.Gen {
	s := e.s
	g, d := whole(c.At(0))
	m := minimal(zx.Scale(g, d), primes)
	n := s.Mul(c.At(1), s.Rat(new(big.Rat).SetFrac(d.Mul(d, d), m.divisor)))
	if m.change[0].BitLen()+m.change[3].BitLen() > 2 {
		entry := func(i int) pari.Gen { return s.Int(m.change[i]) }
		n = s.Call("(substitute, n, M)->substitute(n, M)", e.substitute, n, s.Mat(s.Col(entry(0), entry(2)), s.Col(entry(1), entry(3))))
	}
	return s.Vec(s.IntPoly(pari.X, m.g), n)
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
