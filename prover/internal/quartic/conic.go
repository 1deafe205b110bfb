package quartic

import (
	"errors"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/covers"
	"github.com/twocover/twocover/prover/internal/shrink"
)

var errNoConicPoint = errors.New("the conic of a class has no point, so the class is not in the Selmer group")

// A conic is the singular quadric Q₂ = 0 of the cover D_δ of Y² = R(x). Up to a
// constant, Q₂(U) is the trace of δU²/R′(θ).
//
// It is solved as Simon does over Q. Its determinant is a square, so if it has
// points there is a lattice on which it is unimodular. On a reduced basis of
// that lattice its coefficients are bounded in terms of k alone.
type conic struct {
	field
	gram     pari.Gen // integral, with a square determinant
	r, delta pari.Gen // gram is the trace form of delta/r′
}

// parametrize returns three quadratics that map the line onto the conic of d.
func (k field) parametrize(d *covers.Cover, r nf.Poly) (u [3]nf.Poly, err error) {
	s := k.s
	h := k.K.PolyScale(d.Q[2].Hankel, nf.Lead(r))
	gram := s.Call("(h)->matrix(3, 3, i, j, polcoef(h, i + j - 2, 'x))", k.Poly(h))
	square := s.Call("(K, h)->denominator(Mat([nfalgtobasis(K, c) | c <- Vec(h)]))^2", k.NF, k.Poly(h))
	delta := k.K.PolyScale(d.Delta, k.K.Pow(nf.Lead(r), 2))
	c := conic{k, s.Mul(square, gram), k.Poly(r), s.Mul(square, k.Poly(delta))}
	basis, err := c.isotropicBasis()
	if err != nil {
		return u, err
	}
	// The line through the point p in the direction w meets the conic again at
	// Q(w)·p − 2B(p, w)·w.
	quadratics := s.Call("(G, B)->my(p = B[, 1], w = 'x * B[, 2] + B[, 3]); (w~ * G * w) * p - 2 * (p~ * G * w) * w", c.gram, basis)
	for i := range u {
		u[i] = k.ToPoly(quadratics.At(i))
	}
	return u, nil
}

// isotropicBasis returns a basis of k³ that starts with a point of the conic,
// and has small index in a unimodular lattice.
func (c conic) isotropicBasis() (pari.Gen, error) {
	s := c.s
	lattice := s.Call("matid", s.Small(3))
	for _, p := range c.Primes(s.Vec(s.Call("matdet", c.gram))) {
		lattice = s.Call("concat", lattice, c.maximal(p))
	}
	bits := c.Bits(c.r, c.delta)
	short := c.Short(lattice, bits, c.majorant)
	for _, v := range short {
		if s.Call("(G, v)->v~ * G * v == 0", c.gram, v).Bool() {
			return c.Independent(append([]pari.Gen{v}, short...)), nil
		}
	}
	point, ok := c.solveByNorms(c.Independent(short))
	if !ok {
		return point, errNoConicPoint
	}
	// The point may be large. Stretch all directions but its own, so that the
	// short vectors are its multiples, and then a basis of the quotient.
	stretch := 2*(c.Bits(point)+c.Bits(short[len(short)-1])+bits) + 32
	return c.Independent(c.Short(lattice, stretch/2, func(root pari.Gen) pari.Gen {
		return s.Call("(T, v, e)->my(p = T * v); matconcat([T; 2^e * (T - p * (conj(p)~ * T) / norml2(p))])",
			c.majorant(root), c.Embed(point, root), s.Small(stretch))
	})), nil
}

// majorant is the metric Σ |δU²/R′| over the roots of R. It bounds the conic,
// and has the same determinant up to sign.
func (c conic) majorant(root pari.Gen) pari.Gen {
	return c.s.Call(`(r, d)->my(t = polroots(r));
		matrix(3, 3, i, j, sqrt(abs(subst(d, 'x, t[i]) / subst(r', 'x, t[i]))) * t[i]^(j - 1))`,
		c.Embed(c.r, root), c.Embed(c.delta, root))
}

// maximal returns a basis at p of a maximal lattice on which the form is
// integral. It adjoins v/π as long as some v is in the kernel modulo π, with
// Q(v) divisible by π².
func (c conic) maximal(p shrink.Prime) pari.Gen {
	s := c.s
	const restrict = "(G, B)->B~ * G * B"
	for basis := s.Call("matid", s.Small(3)); ; {
		gram := s.Call(restrict, c.gram, basis)
		kernel := s.Call("matker", p.Reduce(gram))
		if kernel.Len() == 0 {
			return basis
		}
		kernel = p.Lift(kernel)
		zero := c.finiteZero(p.Reduce(s.Mul(p.Pole, s.Call(restrict, gram, kernel))))
		if zero.Len() == 0 {
			return basis
		}
		v := s.Mul(kernel, p.Lift(zero)).At(0)
		basis = s.Call("(B, v, residues, pole)->my(i = 1); while(residues[i] == 0, i++); B[, i] = pole * B * v; B",
			basis, v, p.Reduce(v), p.Pole)
	}
}

// finiteZero returns a matrix whose first column is a non-trivial zero of a
// form of dimension 1 to 3 over a finite field, or with no column if it has
// none. In dimension 3 it tries the lines through (1, 0, 0) in turn.
func (c conic) finiteZero(gram pari.Gen) pari.Gen {
	return c.s.Call(`(G)->my(n = #G, N = matker(G), t = ffgen(G[1, 1]));
		if(#N || n == 1, return(N));
		if(G[1, 1] == 0, return(matid(n)));
		for(j = 0, if(n == 2, 0, oo),
			my(v = ['x, 1, subst(Pol(digits(j, t.p)), 'x, t)][1 .. n]~, r = polrootsmod(v~ * G * v));
			if(#r, return(Mat(subst(v, 'x, r[1])))));
		N`, gram)
}

// solveByNorms finds a point, given a basis of anisotropic vectors on which the
// form is small. It makes the form ax² + by² + cz², and writes −ac as a norm
// from k(√−ab).
func (c conic) solveByNorms(basis pari.Gen) (point pari.Gen, ok bool) {
	s := c.s
	var e, q [3]pari.Gen
	for i := range e {
		e[i] = basis.At(i)
		for j := range i {
			e[i] = s.Call("(G, v, e, q)->q * v - (e~ * G * v) * e", c.gram, e[i], e[j], q[j])
		}
		if q[i] = s.Call("(G, v)->v~ * G * v", c.gram, e[i]); len(c.ToElem(q[i])) == 0 {
			return e[i], true
		}
	}
	if root, ok := c.Sqrt(nf.Neg(c.ToElem(s.Mul(q[0], q[1])))); ok {
		return s.Add(s.Mul(c.Elem(root), e[0]), s.Mul(q[0], e[1])), true
	}
	x, y, z, ok := c.solveNorm(nf.Neg(c.ToElem(s.Mul(q[0], q[1]))), nf.Neg(c.ToElem(s.Mul(q[0], q[2]))))
	return s.Mul(s.Mat(e[:]...), s.Col(s.Div(c.Elem(x), q[0]), c.Elem(y), c.Elem(z))), ok
}
