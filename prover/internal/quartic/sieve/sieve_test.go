package sieve

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/internal/arith/fp"
)

// Random residues make a problem that has no meaning, but whose survivors are known by trying
// each vector. Few primes leave many of them.
func TestShellsHoldEachShortSurvivorOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(14, 5))
	gram := [][]float64{{2, 1, 0, -0.5}, {1, 3, 1, 0}, {0, 1, 4, 1}, {-0.5, 0, 1, 9}}
	var residues []Residue
	for _, p := range append(fp.Primes(24)[1:], 211, 223) {
		r := Residue{P: uint64(p)}
		for i := range r.Form {
			r.Form[i] = random.Uint64N(r.P)
		}
		for range gram {
			r.Basis = append(r.Basis, [2]uint64{random.Uint64N(r.P), random.Uint64N(r.P)})
		}
		residues = append(residues, r)
	}
	s, seen := New(gram, residues), map[string]bool{}
	for s.inner < 2500 {
		for _, v := range s.Next(func() {}) {
			if seen[fmt.Sprint(v)] || slices.ContainsFunc(residues, func(r Residue) bool { return !r.passes(v) && used(s, r) }) {
				t.Fatalf("%v comes twice, or does not pass", v)
			}
			seen[fmt.Sprint(v)] = true
		}
	}
	passed := 0
	for i := range 15 * 15 * 15 * 8 {
		v := []int{i%15 - 7, i/15%15 - 7, i/225%15 - 7, i / 3375}
		if s.length(v) == 0 || slices.ContainsFunc(residues, func(r Residue) bool { return !r.passes(v) }) {
			continue
		}
		if passed++; !seen[fmt.Sprint(v)] {
			t.Errorf("%v is missed", v)
		}
	}
	if passed < 20 {
		t.Errorf("only %d vectors pass", passed)
	}
}

// used reports whether the search kept a prime.
func used(s *Search, r Residue) bool {
	return r.P > tableBound || slices.ContainsFunc(s.filters, func(f filter) bool { return f.p == r.P })
}
