// Package shrink minimizes and reduces binary forms, and lattices, over a number field.
package shrink

import (
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
)

// A Field is the base field k in a session, with the geometry of numbers that
// conics and forms need. A lattice in kʳ is a matrix whose columns span it
// over the integers of k; it need not be free. Floating point only guides the
// choice of exact vectors, so it can cost size but never truth.
type Field struct {
	*parinf.Field
	s *pari.Session
}

// New returns the geometry of a field.
func New(s *pari.Session, k *parinf.Field) Field { return Field{k, s} }

// A metric gives, for the image of PARI's generator of k under one complex
// embedding σ, a matrix T. The squared length of v is the sum of the |T·σv|².
type metric func(root pari.Gen) pari.Gen

// Embed applies an embedding to anything over k.
func (k Field) Embed(g, root pari.Gen) pari.Gen {
	return k.s.Call("(g, r)->subst(lift(g), 'y, r)", g, root)
}

// Bits returns the size of the largest integer in the exact data.
func (k Field) Bits(data ...pari.Gen) int {
	return k.s.Call("(v)->my(w = lift(v), d = denominator(w, 1)); max(exponent(w * d), exponent(d)) + 1", k.s.Vec(data...)).Small()
}

// Short returns short vectors of the lattice that span it, shortest first: an
// LLL-reduced basis over Z, with the sums and differences of its pairs. The
// metric is computed from data of the given number of bits.
func (k Field) Short(lattice pari.Gen, bits int, m metric) []pari.Gen {
	s := k.s
	basis := s.Call(`(K, L)->my(n = #K.zk, z = [Mod(w, K.pol) | w <- K.zk]);
		my(M = Mat(concat([[concat([nfalgtobasis(K, w * c) | c <- v]) | w <- z] | v <- Vec(L)])));
		my(d = denominator(M), H = mathnf(d * M) / d);
		matrix(#L~, #H, i, j, z * H[(i - 1) * n + 1 .. i * n, j])`, k.NF, lattice)
	s.SetPrecision(192 + (3+k.K.Degree())*(bits+k.Bits(basis)))
	var blocks []pari.Gen
	for _, root := range s.Call("polroots", k.Pol).Items() {
		block := s.Mul(m(root), k.Embed(basis, root))
		blocks = append(blocks, s.Call("real", block), s.Call("imag", block))
	}
	return s.Call(`(B, blocks)->my(E = matconcat(blocks), U = qflll(E), n = #U, c = List(Vec(matid(n))));
		for(i = 1, n, for(j = 1, i - 1, listput(c, c[j] + c[i]); listput(c, c[j] - c[i])));
		my(F = bitprecision(E * U, 64), G = F~ * F, R = B * U);
		[R * c[i] | i <- Vec(vecsort([qfeval(G, v) | v <- c], , 1))]`, basis, s.Col(blocks...)).Items()
}

// Independent returns the matrix of the first vectors that are a basis over k.
func (k Field) Independent(vectors []pari.Gen) pari.Gen {
	return k.s.Call("(M)->vecextract(M, matindexrank(M)[2])", k.s.Mat(vectors...))
}

// Primes returns the primes of k that divide all of the integers in the vector.
func (k Field) Primes(integers pari.Gen) []Prime {
	var primes []Prime
	factors := k.s.Call("(K, v)->my(J = 0); foreach(v, c, J = idealadd(K, J, c)); idealfactor(K, J)[, 1]", k.NF, integers)
	for _, ideal := range factors.Items() {
		primes = append(primes, k.Prime(ideal))
	}
	return primes
}

// Prime returns the place of a prime ideal.
func (k Field) Prime(ideal pari.Gen) Prime {
	return Prime{
		Field:   k,
		Ideal:   ideal,
		residue: k.s.Call("nfmodprinit", k.NF, ideal),
		Pole:    k.s.Call(`(K, P)->my(b = P[5]); nfbasistoalg(K, if(type(b) == "t_MAT", b[, 1], b)) / P.p`, k.NF, ideal),
	}
}

// A Prime is a finite place of k.
type Prime struct {
	Field
	Ideal, residue pari.Gen
	// Pole has valuation −1 here and is integral elsewhere, so multiplying a
	// vector by it enlarges a lattice at this prime alone.
	Pole pari.Gen
}

// Reduce maps a vector or matrix that is integral here to the residue field.
func (p Prime) Reduce(g pari.Gen) pari.Gen {
	return p.s.Call(`(g, P, residue)->if(type(g) == "t_MAT", matrix(#g~, #g, i, j, residue(g[i, j], P)),
		vectorv(#g, i, residue(g[i], P)))`, g, p.residue, p.Residue())
}

// Lift is a section of Reduce, on matrices.
func (p Prime) Lift(m pari.Gen) pari.Gen {
	return p.s.Call(`(K, g, P, residue, back)->my(one = residue(1, P));
		matrix(#g~, #g, i, j, nfbasistoalg(K, back(one * g[i, j], P)))`, p.NF, m, p.residue, p.Residue(), p.Field.Lift())
}

// Valuation returns the least valuation of a coefficient of a non-zero g.
func (p Prime) Valuation(g pari.Gen) int {
	return p.s.Call("(K, g, P)->vecmin([nfeltval(K, c, P) | c <- Vec(g), c != 0])", p.NF, g, p.Ideal).Small()
}
