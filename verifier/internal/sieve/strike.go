package sieve

import (
	"iter"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// This file is the sieve itself, for any finitely generated group with reductions.

// An Element lies in a Group.
type Element interface{ IsZero() bool }

// A Group is a finite abelian group that the generators map to.
type Group[E Element] interface {
	Images() []E // of the generators
	Zero() E
	Add(a, b E) E
	Times(n uint64, a E) E
	// Key returns bytes, good until the next call, that only equal elements share.
	Key(a E) []byte
	ClassBytes() int64 // the memory of an element with its key
}

// A Counted is a group with its order. The torsion of odd order injects into it.
type Counted[E Element] struct {
	Group Group[E]
	Order uint64
}

// A Problem is a group of known rank, with generators of a subgroup of odd index.
type Problem[E Element] struct {
	*exact.Checker
	Generators, Rank int
	Counted          []Counted[E]
	Reduce           func(i int) Image // makes check 6 at prime i
}

// Strike makes checks 6, 7, 10 and 11. If it returns, no element of the group reduces
// to ± an open element at every prime, and lies in the given images, of exponent 2.
func (s Problem[E]) Strike(proof *certificate.Sieve, images ...Image) {
	saturated := []uint64{2}
	for i, prime := range proof.Primes {
		if prime.Exponent == 0 || prime.Exponent >= maxGroup || prime.Multiplier > maxModulus/prime.Exponent {
			exact.Reject(kindExponent, "at %d, the exponent is not between 0 and 2³¹, or the multiplier times it is past 2⁶²", prime.P)
		}
		memory := s.Memory
		image := s.Reduce(i)
		s.Restore(memory)
		s.Hold(int64(len(image.logs)+len(image.relations)) * vectorBytes(s.Generators))
		for _, l := range primesOf(s.Checker, image.exponent) {
			if !slices.Contains(saturated, l) {
				s.saturate(l)
				saturated = append(saturated, l)
			}
		}
		images = append(images, image)
	}
	if newChain(s.Checker, s.Generators, images, proof.Steps, proof.Modulus).survives(0, true) {
		exact.Reject(kindIncomplete, "a coset survives the sieve")
	}
}

// An Image is what one prime says about a rational point that is not listed: its
// vector is ± one of the logs, modulo the relations and the exponent (Lemma 5).
type Image struct {
	exponent  uint64
	relations []vector
	logs      []vector
}

// ImageOf takes the open elements of a group, up to sign. It does not ask for them
// until multiplier·exponent is known to kill the generators.
func ImageOf[E Element](c *exact.Checker, group Group[E], open iter.Seq[E], multiplier, exponent uint64) Image {
	H := newSubgroup(c, group, multiplier, exponent)
	image := Image{exponent: exponent, relations: H.relations}
	for element := range open {
		if log, ok := H.log(element); ok {
			c.Hold(vectorBytes(len(log)))
			image.logs = append(image.logs, log)
		}
	}
	return image
}

func vectorBytes(k int) int64 { return int64(32 + 8*k) }

// Annihilator returns a basis of the linear forms on F_pⁿ that vanish on the rows.
func Annihilator(c *exact.Checker, rows [][]uint64, n int, p uint64) (basis [][]uint64) {
	for _, f := range quotient(c, rows, n, p) {
		basis = append(basis, f.coefficients)
	}
	return basis
}
