// Package chabauty checks that a quartic over a number field has no point with a
// rational x but the known ones. It maps the points to the Jacobian, tests their
// residue classes modulo p², and leaves the rest to package sieve. Comments cite
// docs/certificate-chabauty.md.
//
// chabauty.go has the checks, open.go the test, numbers.go the curve over L, and
// place.go, group.go and ring.go its reductions.
package chabauty

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/elliptic"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/jacobian"
	"github.com/twocover/twocover/verifier/internal/sieve"
)

// The kinds of rejection. Only the first is new.
const (
	KindQuotient   exact.Kind = "quotient"
	kindGenerators exact.Kind = "generators"
	kindChabauty   exact.Kind = "chabauty"
)

// maxGenerators is the sieve's limit, and maxPlaces that on the places above one prime.
const maxGenerators, maxPlaces = 64, 8

// A problem is a quartic, with generators of its Jacobian.
type problem struct {
	Field
	coefficients [5]number
	A, B         number
	generators   [][2]number
	rank         int
	known        []point
}

// Check returns only if each point of the quartic with a rational x has the x of a
// known one (Theorem C1). field is the polynomial of L. It reports whether that takes GRH.
func Check(q Quartic, field []*big.Rat, proof *certificate.Chabauty) (grh bool) {
	c := q.Checker
	defer c.Restore(c.Memory)
	s := &problem{Field: q.Field, coefficients: q.coefficients(), rank: proof.Rank}
	s.A, s.B = q.jacobian()
	d := elliptic.Descend(c, field, certificate.Poly{written(s.B), written(s.A), nil, written(whole(exact.One))}, &proof.Descent)
	if !d.Spans || d.Bound != proof.Rank {
		exact.Reject(kindGenerators, "the points do not span the Selmer group of a quotient, or its rank is not %d", proof.Rank)
	}
	if len(proof.Descent.Points) > maxGenerators {
		exact.Reject(exact.KindLimit, "the sieve has more than %d generators", maxGenerators)
	}
	for _, P := range proof.Descent.Points {
		s.generators = append(s.generators, [2]number{c.FromRats(P.X), c.FromRats(P.Y)})
	}
	for _, P := range proof.Known {
		s.known = append(s.known, q.checkPoint(P))
	}
	problem := sieve.Problem[element]{Checker: c, Generators: len(s.generators), Rank: s.rank}
	for _, p := range proof.Sieve.Counted {
		problem.Counted = append(problem.Counted, s.count(p)...)
	}
	problem.Reduce = func(i int) sieve.Image {
		prime := proof.Sieve.Primes[i]
		g := s.newGroup(s.checkPlaces(prime.P, proof.Places[i]))
		open := func(yield func(element) bool) { s.newTest(g, prime).open(yield) }
		return sieve.ImageOf(c, g, open, prime.Multiplier, prime.Exponent)
	}
	problem.Strike(&proof.Sieve)
	return d.GRH
}

func (s *problem) checkPrime(p uint64) {
	if p < 5 || p >= maxPrime || !s.SmallPrime(exact.FromInt(int64(p))) {
		exact.Reject(jacobian.KindPrime, "%d is not a prime from 5 to %d", p, maxPrime)
	}
}

// count returns the group at each usable place of degree 1 above p.
func (s *problem) count(p uint64) (counted []sieve.Counted[element]) {
	s.checkPrime(p)
	prime := exact.FromInt(int64(p))
	m := s.m.Each(s.Mod, prime)
	for c := range p {
		if s.EvalMod(m, exact.FromInt(-int64(c)), prime) != exact.Zero {
			continue
		}
		if w := s.newPlace(p, []uint64{c}); w != nil {
			counted = append(counted, sieve.Counted[element]{Group: s.newGroup([]*place{w}), Order: w.count()})
		}
	}
	return counted
}

func (s *problem) checkPlaces(p uint64, factors [][]uint64) (places []*place) {
	if s.checkPrime(p); len(factors) == 0 || len(factors) > maxPlaces {
		exact.Reject(jacobian.KindPrime, "there must be from 1 to %d places above %d", maxPlaces, p)
	}
	for i, factor := range factors {
		if places = append(places, s.newPlace(p, factor)); places[i] == nil {
			exact.Reject(jacobian.KindPrime, "place %d above %d is not usable", i+1, p)
		}
	}
	return places
}
