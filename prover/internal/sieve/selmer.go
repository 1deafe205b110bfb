package sieve

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/prover/internal/divisor"
)

// This file starts a long search from the fake Selmer set. That knows the real place
// and the primes of bad reduction, and so leaves several times fewer cosets.

// A Selmer is the fake Selmer set, on a list of generators.
type Selmer struct {
	// Classes have a bit for each generator.
	Classes []uint64
	// Places have local conditions that no other combination of odd degree meets.
	Places certificate.Places
}

// A SelmerFunc returns the set on the given generators, or nil if it tells nothing.
type SelmerFunc func(generators []divisor.Divisor) *Selmer

const (
	// selmerSearch is the work of a search that repays finding the set, and selmerPrice
	// about that of checking its places.
	selmerSearch, selmerPrice = 5e7, 2e6
	maxSelmerGenerators       = 16 // as in the verifier
)

// startFromSelmer adds the set to the primes of a plan. It poses as a reduction whose
// group is that of the vectors modulo 2, and whose points are the classes.
func (z *prover) startFromSelmer(p *plan) {
	k := len(z.Divisors)
	if p.search < selmerSearch || z.Selmer == nil || k > maxSelmerGenerators {
		return
	}
	if z.selmer == nil {
		set := z.Selmer(z.Divisors)
		if z.work += selmerSearch; set == nil {
			z.Selmer = nil
			return
		}
		part := &sylow{l: 2, power: 2, relations: []vector{}, forms: cyclicFactors(nil, k, 2)}
		for _, class := range set.Classes {
			log := make(vector, k)
			for i := range log {
				log[i] = (class ^ 1<<z.odd) >> i & 1
			}
			part.logs = append(part.logs, log)
		}
		z.selmer = &reduction{places: &set.Places, points: make([]point, len(set.Classes)), count: len(set.Classes), sylows: []*sylow{part}}
	}
	p.primes = append([]*reduction{z.selmer}, p.primes...)
}
