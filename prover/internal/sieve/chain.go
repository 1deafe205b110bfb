package sieve

import (
	"math"
	"slices"

	"github.com/twocover/twocover/certificate"
)

// A step passes from a lattice to a sublattice of prime index.
type step struct {
	certificate.SieveStep
	w     vector   // generates the quotient
	basis []vector // of the sublattice
}

// A wish is a character of the present lattice that lets a prime see more.
type wish struct {
	prime     int
	character vector
}

// refine turns each move of a plan into steps, one character at a time, taking
// first the one that tells the most. It returns the steps and their modulus.
func (z *prover) refine(p *plan) (steps []step, modulus uint64) {
	modulus = 1
	for _, m := range p.chain {
		modulus *= m.l
	}
	z.each(len(p.primes), func(i int) {
		for _, s := range p.primes[i].sylows {
			if modulus%s.l == 0 {
				p.primes[i].describe(s, z.labels)
			}
		}
	})
	loads := make([]float64, len(p.primes))
	for i, r := range p.primes {
		loads[i] = 2 * float64(r.count)
	}
	basis, N := identity(len(z.labels)), uint64(1)
	// With an odd move first, the search can use the symmetry of the points.
	chain := slices.Clone(p.chain)
	if i := slices.IndexFunc(chain, func(m *move) bool { return m.l == 3 || m.l == 5 }); i > 0 && p.search > 1e6 {
		chain = slices.Insert(slices.Delete(chain, i, i+1), 0, p.chain[i])
	}
	for _, m := range chain {
		N *= m.l
		for {
			wishes := z.wishes(p.primes, basis, m.l, N)
			if len(wishes) == 0 {
				break
			}
			var best vector
			most := -1.0
			for _, a := range wishes {
				var sum float64
				for _, b := range wishes {
					if slices.Equal(a.character, b.character) {
						load := loads[b.prime]
						sum += information(load/float64(m.l)) - information(load) + 0.01/math.Sqrt(load)
					}
				}
				if sum > most {
					best, most = a.character, sum
				}
			}
			z.work += int64(len(wishes) * (1000 + 10*len(wishes)))
			for _, a := range wishes {
				if slices.Equal(a.character, best) {
					loads[a.prime] /= float64(m.l)
				}
			}
			steps = append(steps, descend(basis, certificate.SieveStep{Index: m.l, Character: best}, modulus))
			basis = steps[len(steps)-1].basis
		}
	}
	if p.search > longSearch {
		steps = z.arrange(p, steps, modulus, min(1.5e9, float64(z.budget-z.work)/4))
	}
	return steps, modulus
}

// wishes returns, for each cyclic factor at l of each prime's group modulo N in
// which the lattice is not yet 0, the character that makes its image smaller.
func (z *prover) wishes(primes []*reduction, basis []vector, l, N uint64) (wishes []wish) {
	for i, r := range primes {
		s := r.part(l)
		if s == nil {
			continue
		}
		for _, f := range s.forms {
			character := leadingCharacter(f, gcd(f.n, N), l, basis)
			if character != nil && !slices.ContainsFunc(wishes, func(w wish) bool { return w.prime == i && slices.Equal(w.character, character) }) {
				wishes = append(wishes, wish{i, character})
			}
		}
	}
	return wishes
}

// leadingCharacter returns the character of a lattice whose kernel has a smaller image
// under f modulo n, a power of l, or nil if the image is 0.
func leadingCharacter(f form, n, l uint64, basis []vector) vector {
	character, common := make(vector, len(basis)), n
	for j, b := range basis {
		character[j] = f.of(b) % n
		common = gcd(character[j], common)
	}
	if common == n {
		return nil
	}
	var scale uint64
	for j, a := range character {
		if a = a / common % l; scale == 0 && a != 0 {
			scale = inverseMod(a, l)
		}
		character[j] = a * scale % l
	}
	return character
}

// descend returns the step to the kernel of a character.
func descend(basis []vector, s certificate.SieveStep, modulus uint64) step {
	pivot := slices.Index(s.Character, 1)
	next := step{s, basis[pivot], make([]vector, len(basis))}
	for i, a := range s.Character {
		times := modulus - a
		if i == pivot {
			times = s.Index - 1
		}
		next.basis[i] = slices.Clone(basis[i])
		addTimes(next.basis[i], times, next.w, modulus)
	}
	return next
}
