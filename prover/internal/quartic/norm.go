package quartic

import (
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
)

// spareCharacters is how many more characters than elements solveNorm takes.
// Each halves the chance of a false relation, which would be an error.
const spareCharacters = 64

// solveNorm finds x² − d·y² = n·z² with z ≠ 0, for non-zero integers of k with d
// not a square, or reports that it found none.
//
// If n is a norm from L = k(√d), it is that of an S-unit, where S holds the
// primes of 2dn and generates the class group of L. Only classes modulo squares
// count, so the units are never multiplied out as in PARI's rnfisnorm, whose
// solutions grow with the regulator.
func (k field) solveNorm(d, n nf.Elem) (x, y, z nf.Elem, ok bool) {
	s := k.s
	l := s.Call("(K, d)->my(R = rnfinit(K, 'x^2 - d)); [R, bnfinit(nfinit(R), 1)]", k.NF, k.Elem(d))
	units := s.Call(`(L, m)->my(B = L[2], P = Set(concat([factor(abs(c))[, 1]~ | c <- concat(m, [J[1, 1] | J <- B.gen])])));
		[if(type(u) == "t_MAT", u, Mat([u, 1])) | u <- bnfunits(B, concat([idealprimedec(B, p) | p <- P]))[1]]`,
		l, s.Vec(s.Small(2), s.Rat(k.K.Norm(d)), s.Rat(k.K.Norm(n)))).Items()
	// product returns that of some factored units modulo squares, and its norm.
	product := func(factored ...pari.Gen) (nf.Poly, nf.Elem) {
		u := s.Call(`(L, v)->my(F = matreduce(matconcat(v)), u = 1); for(i = 1, #F~, if(F[i, 2] % 2, u = nfeltmul(L[2], u, F[i, 1])));
			u = rnfeltabstorel(L[1], nfbasistoalg(L[2], u)); [liftall(u), rnfeltnorm(L[1], u)]`, l, s.Col(factored...))
		return k.ToPoly(u.At(0)), k.ToElem(u.At(1))
	}
	var norms []nf.Poly
	for _, unit := range units {
		_, norm := product(unit)
		norms = append(norms, nf.Poly{norm})
	}
	vectors, _ := Characters(s, k.base, nf.Ints(0, 1), append(norms, nf.Poly{n}), func(_ []f2.Vec, count int) bool { return count > len(units)+spareCharacters })
	var span f2.Span
	for _, v := range vectors[:len(units)] {
		span.Add(v)
	}
	_, combination := span.Reduce(vectors[len(units)])
	chosen := []pari.Gen{s.Call("Mat", s.Vec(s.Small(1), s.Small(1)))}
	for i := range combination.Ones {
		chosen = append(chosen, units[i])
	}
	u, norm := product(chosen...)
	z, ok = k.Sqrt(k.K.Div(norm, n))
	return nf.Coeff(u, 0), nf.Coeff(u, 1), z, ok
}
