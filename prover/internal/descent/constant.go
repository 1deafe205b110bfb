package descent

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/local"
	localfield "github.com/twocover/twocover/prover/internal/local/field"
)

// This file spares a proof of no points in genus 1 the discs above 2. The local images are cosets,
// so one element obstructs, and it is constant on each. It is then locally a product of classes
// of points, as the group of their differences is its own annihilator.

// A sampledPlace has the x of points whose classes span the image there.
type sampledPlace struct {
	*algebra
	localAlgebra
	witnesses []nf.Elem
}

type sampledPlaces map[local.Place]*sampledPlace

// samplePlaces returns the places above 2 that have too many discs. The others keep them, which
// any release can check.
func (a *algebra) samplePlaces() sampledPlaces {
	sampled, two := sampledPlaces{}, big.NewInt(2)
	if !a.samples(two) {
		return nil
	}
	for _, v := range a.ground.above(two) {
		if v.e*v.f > manyDiscs {
			l := a.at(v)
			scalars := a.ignored(l)
			_, witnesses := a.cosetImage(l, func(x nf.Elem) f2.Vec { return a.sampleClass(l, scalars, x) })
			sampled[a.places(two)[v.index]] = &sampledPlace{a, l, witnesses}
		}
	}
	return sampled
}

// cover returns the points of y² = g at any place.
func (sampled sampledPlaces) cover(v local.Place, g nf.Poly) local.Cover {
	if at := sampled[v]; at != nil {
		return localfield.Sampled(v, g, at.witnesses)
	}
	return v.Cover(g)
}

// constant returns the proof that all points pair with l in the same way, which they must.
func (at *sampledPlace) constant(l nf.Poly) *certificate.Constant {
	k, scalars := at.k.K, at.place.scalars()
	factors := slices.Concat(lists.Map(scalars, func(c nf.Elem) nf.Poly { return nf.Poly{c} }),
		lists.Map(at.witnesses, func(x nf.Elem) nf.Poly { return nf.Poly{x, nf.Int64(-1)} }))
	var classes f2.Span
	for _, factor := range factors {
		classes.Add(at.class(at.element(factor)))
	}
	rest, subset := classes.Reduce(at.class(at.element(l)))
	if !rest.IsZero() {
		at.s.Fail(errInconsistent)
	}
	proof, square := &certificate.Constant{Scalar: nf.Int64(1)}, l
	for i := range subset.Ones {
		if square = at.mulMod(square, factors[i]); i < len(scalars) {
			proof.Scalar = k.Mul(proof.Scalar, scalars[i])
		} else {
			proof.Witnesses = append(proof.Witnesses, at.witnesses[i-len(scalars)])
		}
	}
	for bits := 8; proof.Root == nil; bits += bits / 2 {
		at.s.Scope(func() {
			if root := at.inverseRoot(square, bits); at.nearOne(at.mulMod(square, at.mulMod(root, root))) {
				proof.Root = root
			}
		})
	}
	return proof
}

// inverseRoot returns about so many bits of 1/√y, for a polynomial in θ that is a square here.
func (at *sampledPlace) inverseRoot(y nf.Poly, bits int) nf.Poly {
	s := at.s
	roots := make(element, len(at.fields))
	for i, f := range at.fields {
		roots[i] = s.Call("(n)->vectorv(n)", s.Small(f.Degree))
		image := s.Mul(at.embed[i], at.coordinates(y))
		for _, c := range at.above[i] {
			roots[i] = s.Call("(u, v)->u + v", roots[i], c.inverseRoot(image, bits))
		}
	}
	return at.readPoly(s.Call(`(M, x, bits)->apply(q->my(t = 2^valuation(denominator(q), 2)); centerlift(Mod(q * t, t << bits)) / t, M * concat(x))`,
		at.lift, s.Vec(roots...), s.Small(bits)))
}

// inverseRoot returns an element that is near 1/√y at a place above 2 where y is a square, and near
// 0 at the others above 2. It clears the levels of a unit up to that of 4, as in Lemma K4 of
// docs/certificate-fields.md, and then follows Newton.
func (c *completion) inverseRoot(y pari.Gen, bits int) pari.Gen {
	s := c.field.s
	return s.Call(`(K, P, y, bits)->my(e = P.e, m = nfmodprinit(K, P), den = denominator(y), N = 2^(bits + 3), u, v, t, one, d, i, z, pi = P.gen[2]);
		my(mul = (a, b)->nfalgtobasis(K, nfeltmul(K, a, b)), times = (a, b)->mul(a, b) % N, tau = nfeltdiv(K, if(type(P[5]) == "t_MAT", P[5][, 1], P[5]), 2));
		my(unit = ffgen(if(P.f > 1, nfmodpr(K, 1, m), 2))^0, lead = (a, n)->unit * nfmodpr(K, mul(a, nfeltpow(K, tau, n)), m));
		my(back = r->nfalgtobasis(K, if(P.f > 1, nfmodprlift(K, r, m), r != 0)));
		if(nfeltval(K, pi, P) > 1, pi = nfeltadd(K, pi, 2));
		one = nfalgtobasis(K, idealaddtoone(K, idealdiv(K, 2, idealpow(K, P, e)), idealpow(K, P, e))[1]);
		for(j = 0, logint(bits + 3, 2), z = times(one, one); one = (3 * z - 2 * times(z, one)) % N);
		y *= den^2; v = nfeltval(K, y, P); u = mul(y, nfeltpow(K, tau, v)) % N;
		t = times(one, back(sqrt(1 / lead(u, 0))));
		while((d = (times(u, times(t, t)) - one) % N) && (i = nfeltval(K, d, P)) < e * (bits + 1),
			z = if(i > 2 * e, -d / 2,
				i == 2 * e, 2 * back(polrootsmod('x^2 + 'x + lead(d, i) / lead(4, i))[1]),
				mul(back(sqrt(lead(d, i) / lead(pi, 1)^i)), nfeltpow(K, pi, i / 2)));
			t = (t + times(t, z)) % N);
		den * mul(t, nfeltpow(K, tau, v / 2))`, c.field.NF, c.prime, y, s.Small(bits))
}

// nearOne is the verifier's test that a polynomial in θ is a square here.
func (at *sampledPlace) nearOne(y nf.Poly) bool {
	return at.s.Call(`(K, marker, g, y)->my(P = [P | P <- idealprimedec(K, 2), nfeltval(K, marker, P) > 0][1], n = poldegree(g), pole = 0);
		my(v = (f, i)->nfeltval(K, simplify(polcoef(f, i, 'x)), P));
		for(j = 0, n - 1, while(v(g, j) < v(g, n) - pole * (n - j), pole++));
		for(i = 0, n - 1, if(v(y - 1, i) <= 2 * P.e + i * pole, return(0))); 1`,
		at.k.NF, at.k.Elem(at.place.marker), at.k.Poly(at.g), at.k.Poly(y)).Bool()
}
