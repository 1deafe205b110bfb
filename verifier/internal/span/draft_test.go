//go:build cgo

package span

import (
	"context"
	"math/big"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// This file drafts spans with PARI's class groups, and shares nothing with the prover.

// draftField returns [h, at, order, decompositions, bound, relations, generators]
// for an irreducible h. The generators are a basis of L(2,S), by bnfinit. Each is
// multiplied by a square, so that its norm is far from smooth.
const draftField = `(h, S, grh)->my(n = poldegree(h), c = pollead(h), B = bnfinit(subst(h, 'x, 'x / c) * c^(n - 1), 1), K = B.nf,
	inT = u->subst(lift(nfbasistoalg(K, u)), 'x, c * 'x) + 0 * 'x, index = sqrtint(poldisc(h) / K.disc),
	above = l->concat([idealprimedec(K, p) | p <- l]), small = T->[P | P <- above(primes([2, T + 2])), idealnorm(K, P) <= T],
	generator = (P->my(g); until(poldegree(minpoly(nfmodpr(K, g, P))) == P.f, g = vectorv(n, i, random(5))); g),
	at = [0, 1], order = [], decompositions = [], bound = 2, disc = abs(poldisc(h)), relations = List(), extra = []);
	if(n > 1, for(d = 1, oo, my(T = 2 + d + vecmax(abs(Vec(h))) \ c, v = subst(h, 'x, T), m = vecprod([p^valuation(v, p) | p <- primes(8)]));
		if(m <= d && ispseudoprime(v / m), at = [T, m]; break)));
	foreach(S, p, if(n > 1 && (index % p == 0 || p > 2^31), my(D = idealprimedec(K, p));
		order = apply(inT, K.zk); disc = abs(K.disc);
		decompositions = concat(decompositions, [[p, [[
			inT(idealchinese(K, Mat([Col(D), vectorv(#D, i, 2)]), [if(Q != P, 1, P.e == 1, p, P.gen[2]) | Q <- D])),
			inT(generator(P))] | P <- D]]])));
	if(grh, until(vecsum([sum(m = 1, logint(bound, N), log(N) / N^(m / 2) * (1 - m * log(N) / log(bound))) | N <- [P.p^P.f | P <- small(bound)]])
			> log(disc) / 2 - 1.9 * n - 0.785 * K.r1 + (2.468 * n + 1.832 * K.r1) / log(bound) + 0.01, bound += 1 + bound \ 8),
		bound = floor((4 * 33102 / 103993)^K.r2 * n! / n^n * sqrt(disc) + 1e-20));
	my(columns = [P | P <- small(max(bound, 30)), !setsearch(S, P.p)], inS = above(S));
	foreach(columns, P, my(J = idealhnf(K, P), found = 0); J = J * qflll(K[5][2] * J);
		for(i = 1, 2000, my(u = J * vectorv(n, j, random(3 + 2 * (i \ 100) + if(n < 3, 8, n < 4, 2, 0)) - 1)); if(!u, next);
			my(F = idealfactor(K, u)[, 1], l = inT(u));
			if(#[Q | Q <- F, !setsearch(S, Q.p) && idealnorm(K, Q) > max(if(n < 3, bound, idealnorm(K, P)), 30)] == 0,
				listput(relations, l * denominator(content(l))); if(found++ == if(n < 3, 12, 4), break))));
	my(classes = l->matconcat(concat([matdiagonal(B.cyc)], [bnfisprincipal(B, P, 0) | P <- l])));
	forprime(p = 3, , if(#B.cyc == 0 || matrank(classes(concat(inS, extra)) * Mod(1, 2)) == #B.cyc, break);
		if(!setsearch(S, p), extra = concat(extra, idealprimedec(K, p))));
	my(units = [if(type(u) == "t_MAT", nffactorback(K, u[, 1], u[, 2] % 2), u) | u <- bnfunits(B, concat(inS, extra))[1]],
		kernel = if(#extra, lift(matker(matrix(#extra, #units, i, j, Mod(nfeltval(K, units[j], extra[i]), 2)))), matid(#units)));
	[h, at, order, decompositions, bound, Vec(relations), apply(e->my(u = inT(nffactorback(K, concat(units, [vectorv(n, i, 1 + random(50))]), concat(e~, [2]))));
		u * denominator(content(u))^2, Vec(kernel))]`

// draft returns a span of Q[x]/(g), whose S also holds the given primes. It has
// several times the relations that it needs.
func draft(t testing.TB, g exact.Poly, grh bool, more ...int64) *certificate.Span {
	given := new(certificate.Span)
	err := pari.Do(context.Background(), func(s *pari.Session) error {
		s.Call("setrand", s.Small(1))
		poly := s.IntPoly(pari.X, bigs(g))
		primes := s.Call(`(g, more)->my(F = factor(abs(poldisc(g)))~, S = Set(concat([[2], more, factor(abs(pollead(g)))[, 1]~, [f[1] | f <- Vec(F), f[2] > 1]])));
			[S, setminus(Set(F[1, ]), S)]`, poly, s.Vec(pari.Map(more, func(p int64) pari.Gen { return s.Int(big.NewInt(p)) })...))
		for i, list := range []*[]certificate.ProvedPrime{&given.S, &given.Outside} {
			for _, p := range primes.At(i).Items() {
				*list = append(*list, certificate.ProvedPrime{P: p.Int()})
			}
		}
		for _, h := range s.Call("(g)->factor(g)[, 1]", poly).Items() {
			flag := s.Small(0)
			if grh {
				flag = s.Small(1)
			}
			given.Fields = append(given.Fields, readDraft(s.Call(draftField, h, primes.At(0), flag), grh))
		}
		return nil
	})
	if err != nil {
		t.Fatalf("%v: %s", g, err.(*pari.Error).Message)
	}
	return given
}

func readDraft(v pari.Gen, grh bool) certificate.SpanField {
	f := certificate.SpanField{Poly: v.At(0).Ints(pari.X), Bound: uint64(v.At(4).Small()), GRH: grh}
	if len(f.Poly) > 2 {
		f.Irreducible = &certificate.Irreducibility{At: v.At(1).At(0).Int(), Cofactor: v.At(1).At(1).Int()}
	}
	for _, u := range v.At(2).Items() {
		f.Order = append(f.Order, u.Rats(pari.X))
	}
	for _, above := range v.At(3).Items() {
		d := certificate.Decomposition{P: above.At(0).Int()}
		for _, ideal := range above.At(1).Items() {
			d.Ideals = append(d.Ideals, certificate.Ideal{Uniformizer: ideal.At(0).Rats(pari.X), Generator: ideal.At(1).Rats(pari.X)})
		}
		f.Decompositions = append(f.Decompositions, d)
	}
	for _, u := range v.At(5).Items() {
		var relation []int64
		for _, a := range u.Ints(pari.X) {
			relation = append(relation, a.Int64())
		}
		f.Relations = append(f.Relations, relation)
	}
	for _, u := range v.At(6).Items() {
		f.Generators = append(f.Generators, u.Ints(pari.X))
	}
	return f
}

func bigs(f exact.Poly) (coefficients []*big.Int) {
	for _, a := range f {
		coefficients = append(coefficients, a.Big())
	}
	return coefficients
}
