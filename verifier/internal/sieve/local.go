package sieve

import (
	"math/bits"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rank"
	"github.com/twocover/twocover/verifier/internal/rational"
	"github.com/twocover/twocover/verifier/internal/selmer"
)

// maxLocalGenerators bounds k where there are local conditions, which go through all 2ᵏ vectors.
const maxLocalGenerators = 16

// localImage returns the vectors modulo 2 that have odd degree, and a listed value at
// each place (Lemma 11). With enough places, they are the fake Selmer set.
func (s *problem) localImage(places certificate.Places) Image {
	k := len(s.divisors)
	if k > maxLocalGenerators {
		exact.Reject(exact.KindLimit, "a sieve with local conditions has more than %d generators", maxLocalGenerators)
	}
	s.Spend(int64(100+10*k) << k)
	s.Hold((8 + vectorBytes(k)) << k)
	elements, odd := make([]exact.Chain, k), 0
	for i, d := range s.divisors {
		elements[i], odd = s.element(d), odd|d.U.Degree()%2<<i
	}
	struck := make([]bool, 1<<k)
	tests := func(v exact.Place, image certificate.Image) []exact.Chain {
		return selmer.CheckTests(s.Checker, s.G, v, image.Tests)
	}
	rational.CheckPlaces(s.Checker, s.G, places, tests, func(l *rational.Local) {
		s.Spend(100 << k)
		values := []uint64{0}
		for _, symbols := range selmer.PairGenerators(l, s.G, elements) {
			for _, value := range values {
				values = append(values, value^symbols)
			}
		}
		for a, value := range values {
			struck[a] = struck[a] || !rational.Holds(l.Values, value)
		}
	})
	image := Image{exponent: 2}
	for a := range struck {
		if !struck[a] && bits.OnesCount(uint(a&odd))%2 == 1 {
			log := make(vector, k)
			for i := range log {
				log[i] = uint64(a >> i & 1)
			}
			image.logs = append(image.logs, log)
		}
	}
	return image
}

// element returns μ of a generator, up to a scalar.
func (s *problem) element(d Divisor) exact.Chain {
	u := d.U
	if len(d.V.Num) == 0 {
		_, factor := s.Primitive(u)
		u = rank.FactorWitness(s.Checker, s.G, factor)
	}
	chain := s.Euclid(s.G, s.PseudoRem(u, s.G))
	if chain == nil {
		exact.Reject(exact.KindCommonFactor, "a generator with V ≠ 0 shares a factor with the curve's polynomial")
	}
	return chain
}
