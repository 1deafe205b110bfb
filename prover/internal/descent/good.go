package descent

import (
	"math"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/local/rational"
)

// DefaultPrimeBound bounds the good primes in genus 4 and up, where those that
// can matter run into the millions.
const DefaultPrimeBound = 100000

// fullBound returns the largest norm q of a good prime that can remove a class.
// The two-covers have genus γ = 4ᵍ(g−1) + 1, and by Weil's bound they have points
// if √q + 1/√q > 2γ.
func fullBound(genus int) int {
	switch {
	case genus <= 3: // the last prime powers up to 4γ² − 3
		return []int{1, 1153, 66553}[genus-1]
	case genus > 6:
		return math.MaxInt
	}
	gamma := int64(1)<<(2*genus)*int64(genus-1) + 1
	return int(min(4*gamma*gamma-3, math.MaxInt))
}

// primeBound returns the bound in force, given the user's or 0.
func primeBound(genus, asked int) int {
	if asked <= 0 {
		asked = DefaultPrimeBound
	}
	return min(asked, fullBound(genus), fp.MaxPrime-1)
}

// primesUpTo yields the primes in order, and sieves only as far as it is asked.
func primesUpTo(bound int) func(yield func(uint64) bool) {
	return func(yield func(uint64) bool) {
		for done, limit := 0, int64(1<<11); ; limit *= 4 {
			primes := fp.Primes(int(min(limit, int64(bound))))
			for _, p := range primes[done:] {
				if !yield(uint64(p)) {
					return
				}
			}
			if done = len(primes); limit >= int64(bound) {
				return
			}
		}
	}
}

// An intPoly is a polynomial over k, each coefficient a polynomial over Z in a.
type intPoly []zx.Poly

func toIntPoly(f nf.Poly) (g intPoly) {
	for _, c := range f {
		g = append(g, zx.FromRats(nf.Raise(c)))
	}
	return g
}

// reduce maps f to F_p[x], with a ↦ root.
func (f intPoly) reduce(k fp.Field, root uint64) fp.Poly {
	reduced := make(fp.Poly, len(f))
	for i, c := range f {
		for _, coordinate := range slices.Backward(c) {
			reduced[i] = k.Add(k.Mul(reduced[i], root), k.Int(coordinate))
		}
	}
	return fp.Trim(reduced)
}

// A sieve tests classes at good primes of degree 1, in machine words. There the
// local class of a unit is its quadratic character at each factor of g mod p.
type sieve struct {
	g     intPoly
	field zx.Poly // of a
	bound int
	frame []intPoly
	// classes are the classes to test, as products of the frame.
	classes []f2.Vec
}

// survivors reports which of the classes come from points at all the places
// above a good prime p. It returns false if p is not of the kind that it
// handles: a place of higher degree counts, or the frame is not prime to p.
func (s *sieve) survivors(p uint64) (alive []bool, ok bool) {
	k := fp.New(p)
	roots, ok := s.places(k)
	if !ok {
		return nil, false
	}
	alive = slices.Repeat([]bool{true}, len(s.classes))
	for _, root := range roots {
		if !s.strike(k, root, alive) {
			return nil, false
		}
	}
	return alive, true
}

// places returns the residue of a at each place above p of norm up to the bound.
func (s *sieve) places(k fp.Field) (roots []uint64, ok bool) {
	if len(s.field) == 2 {
		return []uint64{0}, true
	}
	m := k.Poly(s.field)
	if len(k.GCD(m, k.Derivative(m))) > 1 {
		return nil, false
	}
	if k.P*k.P <= uint64(s.bound) {
		for _, h := range k.Factor(m) {
			if len(h) > 2 && math.Pow(float64(k.P), float64(len(h)-1)) < float64(s.bound)+0.5 {
				return nil, false
			}
		}
	}
	return k.Roots(m), true
}

// strike clears alive for the classes that fail at the place a ↦ root.
func (s *sieve) strike(k fp.Field, root uint64, alive []bool) bool {
	r := reduction{k: k, g: s.g.reduce(k, root)}
	if r.factors = k.Factor(r.g); len(r.factors) > 64 {
		return false
	}
	characters := make([]uint64, len(s.frame))
	for i, delta := range s.frame {
		var unit bool
		if characters[i], unit = r.characters(delta.reduce(k, root)); !unit {
			return false
		}
	}
	wanted := make([]uint64, len(s.classes))
	for i, class := range s.classes {
		for j := range class.Ones {
			wanted[i] ^= characters[j]
		}
	}
	missed := r.missed(slices.Clone(wanted))
	for i, w := range wanted {
		alive[i] = alive[i] && !slices.Contains(missed, w)
	}
	return true
}

// A reduction is a curve y² = g of good reduction, with the monic factors of g.
// Bit j of a class is set if it is no square modulo factor j.
type reduction struct {
	k       fp.Field
	g       fp.Poly
	factors []fp.Poly
}

// characters returns the class of delta, or false if it is no unit.
func (r *reduction) characters(delta fp.Poly) (class uint64, unit bool) {
	for j, h := range r.factors {
		norm := r.k.Resultant(h, delta)
		if norm == 0 {
			return 0, false
		}
		if r.k.NonSquare(norm) {
			class |= 1 << j
		}
	}
	return class, true
}

// missed returns those of the classes that no point gives, and may modify them.
func (r *reduction) missed(classes []uint64) []uint64 {
	even, scalar := len(r.g)%2 == 1, rational.ScalarClass(r.factors)
	rational.PointClasses(r.k, r.g, r.factors, func(class uint64) bool {
		classes = slices.DeleteFunc(classes, func(c uint64) bool { return c == class || even && c == class^scalar })
		return len(classes) > 0
	})
	return classes
}
