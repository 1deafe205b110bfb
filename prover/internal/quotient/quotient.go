// Package quotient finds the quotients over Q of a curve by its involutions, in
// any coordinates, and pulls points back from them.
package quotient

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/model"
)

// involutions is GP for those of the line that pair off the roots of g. One that
// swaps r and s has a·rs + b·(r + s) + c = 0, so two pairs give [a, b, c]. Floating
// point proposes them, and quotients tests them exactly.
const involutions = `(g)->my(n = poldegree(g), size = exponent(g) + n, found = List());
	localbitprec(128 + 12 * size);
	my(R = polroots(g), tiny = 2.^(-40 - 4 * size), row = (r, s)->[r * s, r + s, 1]);
	for(j = 2, n, my(k = if(j == 2, 3, 2), u = row(R[1], R[j]));
		for(l = k + 1, n, if(l == j, next);
			my(v = row(R[k], R[l]), m = [u[2] * v[3] - u[3] * v[2], u[3] * v[1] - u[1] * v[3], u[1] * v[2] - u[2] * v[1]], top);
			vecmax(abs(m), &top); m /= m[top];
			if(normlp(imag(m)) > tiny, next);
			my(exact = bestappr(real(m), 2^(20 + size)));
			if(normlp(exact - m) < tiny, listput(found, exact / content(exact)))));
	Set(found)`

// quotients is GP for the maps [p, q, F, w] of an involution. The quadratics p and q
// are a basis of those that it fixes, and g = F(p, q). In odd genus, F is one
// quotient, and the other is F times the form D with D(p, q) = J², where J vanishes
// at the fixed points. In even genus, each rational factor of D gives one.
const quotients = `(g, m)->my(k = poldegree(g) / 2, basis = matkerint(Mat([m[1], -m[2], m[3]])), p = Polrev(basis[, 1]), q = Polrev(basis[, 2]));
	my(form = (h, d)->Polrev(matinverseimage(Mat(vector(d + 1, i, Colrev(p^(i - 1) * q^(d + 1 - i), 2 * d + 1))), Colrev(h, 2 * d + 1))));
	my(F = form(g, k), J = m[1] * 'x^2 + 2 * m[2] * 'x + m[3], roots);
	if(!F, return([]));
	if(k % 2 == 0, roots = [1], roots = ['x - r | r <- Vec(nfroots(, J))]; if(!m[1], roots = concat(roots, 1)));
	my(maps = [[F * form(w^2, k % 2), w] | w <- roots]);
	if(k % 2 == 0, maps = concat(maps, [[F * form(J^2, 2), J]]));
	[[p, q, e[1] * denominator(content(e[1]))^2, e[2] * denominator(content(e[1]))] | e <- maps, poldegree(e[1]) > 2]`

// mostDegree bounds the forms whose involutions are looked for.
const mostDegree = 64

// Find returns maps of degree 2 from y² = g, of even degree, to curves of positive genus.
func Find(s *pari.Session, g zx.Poly) (maps []certificate.Map) {
	if len(g)-1 > mostDegree {
		return nil
	}
	s.Scope(func() {
		form := s.IntPoly(pari.X, g)
		for _, involution := range s.Call(involutions, form).Items() {
			for _, m := range s.Call(quotients, form, involution).Items() {
				part := func(i int) nf.Poly { return nf.Raise(m.At(i).Rats(pari.X)) }
				maps = append(maps, certificate.Map{P: part(0), Q: part(1), F: part(2), W: part(3)})
			}
		}
	})
	return maps
}

// Image returns the x to which a map sends another.
func Image(m certificate.Map, x model.X) model.X {
	top := max(len(m.P), len(m.Q)) - 1
	p, q := nf.Coeff(m.P, top), nf.Coeff(m.Q, top)
	if !x.Infinite {
		p, q = nf.Q.Eval(m.P, x.Value), nf.Q.Eval(m.Q, x.Value)
	}
	if len(q) == 0 {
		return model.X{Infinite: true}
	}
	return model.X{Value: nf.Q.Div(p, q)}
}

// PullBack returns the rational x that a map sends to the image.
func PullBack(m certificate.Map, image model.X) (xs []model.X) {
	fibre := m.Q
	if !image.Infinite {
		fibre = nf.PolySub(m.P, nf.Q.PolyScale(m.Q, image.Value))
	}
	if len(fibre) < max(len(m.P), len(m.Q)) {
		xs = append(xs, model.X{Infinite: true})
	}
	switch len(fibre) {
	case 2:
		xs = append(xs, model.X{Value: nf.Q.Div(nf.Neg(fibre[0]), fibre[1])})
	case 3:
		centre := nf.Q.Div(nf.Q.Mul(fibre[1], nf.Rat(big.NewRat(-1, 2))), fibre[2])
		if radius, ok := (model.Rationals{}).Sqrt(nf.Sub(nf.Q.Mul(centre, centre), nf.Q.Div(fibre[0], fibre[2]))); ok {
			xs = append(xs, model.X{Value: nf.Add(centre, radius)}, model.X{Value: nf.Sub(centre, radius)})
		}
	}
	return xs
}
