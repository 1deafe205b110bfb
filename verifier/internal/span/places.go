package span

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/field"
)

// A place is a prime of L. It is listed in a decomposition, or is (p, factor(t)).
type place struct {
	norm   uint64 // or hugeNorm, if that is less
	listed field.Prime
	inS    bool
	factor residues
	column int // in the matrix of relations, counted from 1; 0 until it has one
}

// hugeNorm is above every bound.
const hugeNorm = 1 << 31

func normOf(p uint64, degree int) uint64 {
	norm := uint64(1)
	for range degree {
		norm = min(norm*p, hugeNorm)
	}
	return norm
}

// A decomposition has all the places above p.
type decomposition struct {
	p      exact.Integer
	places []*place
}

func (f *Field) checkDecompositions(given []certificate.Decomposition, marker *exact.RatPoly) {
	for i, d := range given {
		p, above := exact.FromBig(d.P), []*place{}
		if i > 0 && d.P.Cmp(given[i-1].P) <= 0 || !has(f.primes, p) && !has(f.outside, p) {
			exact.Reject(exact.KindPlaces, "the decompositions must be at listed primes, in increasing order, and %v is out of place", p)
		}
		ideals := slices.Clone(d.Ideals)
		for j, ideal := range ideals {
			ideals[j] = certificate.Ideal{Uniformizer: f.onPowers(ideal.Uniformizer), Generator: f.onPowers(ideal.Generator)}
		}
		for _, prime := range f.order.CheckPrimes(d.P, ideals) {
			w := &place{norm: hugeNorm, listed: prime, inS: has(f.primes, p) || has(f.partial, p) && prime.Valuation(f.order.Coordinates(*marker)) > 0}
			if p.BitLen() <= wordBits {
				w.norm = normOf(uint64(p.Int64()), prime.Degree)
			}
			above = append(above, w)
		}
		f.decomposed = append(f.decomposed, decomposition{p, above})
	}
	for _, p := range f.partial {
		if !f.isDecomposed(p) {
			exact.Reject(exact.KindMissingPlace, "only some places above %v may be in S, so it needs a decomposition in each field", p)
		}
	}
}

// onPowers writes a number of an ideal on the powers of t.
func (f *Field) onPowers(given certificate.Number) (powers certificate.Number) {
	if !f.onOrder {
		return given
	}
	u := f.number(f.FromRats(given))
	for _, a := range u.Num {
		powers = append(powers, new(big.Rat).SetFrac(a.Big(), u.Den.Big()))
	}
	return powers
}

func (f *Field) isDecomposed(p exact.Integer) bool {
	_, found := slices.BinarySearchFunc(f.decomposed, p, func(d decomposition, p exact.Integer) int { return d.p.Cmp(p) })
	return found
}

// smallPlaces describes the places whose norm is at most the bound.
type smallPlaces struct {
	norms   []uint64
	outside int // how many are not in S
}

// countPlaces counts the finite places in S, and the small ones.
func (f *Field) countPlaces(bound uint64) (inS int, small smallPlaces) {
	count := func(norm uint64, isInS bool) {
		if isInS {
			inS++
		}
		if norm <= bound {
			f.Hold(8)
			if small.norms = append(small.norms, norm); !isInS {
				small.outside++
			}
		}
	}
	for _, d := range f.decomposed {
		for _, w := range d.places {
			count(w.norm, w.inS)
		}
	}
	for _, p := range f.primes {
		switch {
		case f.isDecomposed(p):
		case p.BitLen() <= wordBits:
			for _, norm := range f.norms(uint64(p.Int64()), hugeNorm) {
				count(norm, true)
			}
		case f.degree() == 1:
			count(hugeNorm, true)
		default:
			exact.Reject(exact.KindMissingPlace, "%v is in S and above 2^%d, so it needs a decomposition", p, wordBits)
		}
	}
	f.Spend(4 * int64(bound))
	f.Room(2 * int64(bound))
	for _, p := range primesUpTo(bound) {
		if prime := exact.FromInt(int64(p)); !has(f.primes, prime) && !f.isDecomposed(prime) {
			for _, norm := range f.norms(p, bound) {
				count(norm, false)
			}
		}
	}
	return inS, small
}

// norms returns those of the places above p: at least all that are at most limit.
// They belong to the irreducible factors of the binary form h (Lemma S2).
func (f *Field) norms(p, limit uint64) (norms []uint64) {
	k, h := f.reduction(p)
	if h.degree() < f.degree() { // the factor at infinity
		norms = append(norms, p)
	}
	for i, part := range k.distinctDegrees(h, limit) {
		for range part.degree() / (i + 1) {
			norms = append(norms, normOf(p, i+1))
		}
	}
	return norms
}

// reduction returns h modulo p, having checked Dedekind's criterion (Lemma S2).
func (f *Field) reduction(p uint64) (wordField, residues) {
	k := wordField{f.Checker, p}
	h := k.reduce(f.Poly)
	if f.Residue(f.disc, p) != 0 {
		return k, h
	}
	radical := residues{1}
	for _, part := range k.distinctDegrees(h, hugeNorm) {
		radical = k.times(radical, part)
	}
	repeated, prime := k.quotient(h, radical), exact.FromInt(int64(p))
	// h = radical·repeated + p·carry, and no repeated factor may divide the carry.
	carry := k.reduce(f.Divided(f.AddPoly(f.Poly, f.MulPoly(radical.lift(), f.Scaled(repeated.lift(), exact.One.Neg()))), prime))
	atInfinity := h.degree() < f.degree()-1 && carry.degree() < f.degree()
	if atInfinity || k.gcd(repeated, carry).degree() > 0 {
		exact.Reject(exact.KindMissingPlace, "Dedekind's criterion fails at %d, so it needs a decomposition", p)
	}
	return k, h
}

// oddPlaces returns the places outside S at which u has an odd valuation, among
// those above the decomposed primes and the given others. u is integral outside
// S, and norm is its norm.
func (f *Field) oddPlaces(u exact.RatPoly, norm exact.Integer, others []primePower) (odd []*place) {
	var coordinates exact.RatPoly
	for _, d := range f.decomposed {
		if has(f.primes, d.p) || f.Mod(norm, d.p) != exact.Zero {
			continue
		}
		if coordinates.Num == nil {
			coordinates = f.order.Coordinates(u)
		}
		for _, w := range d.places {
			if !w.inS && w.listed.Valuation(coordinates)%2 != 0 {
				odd = append(odd, w)
			}
		}
	}
	for _, power := range others {
		odd = f.appendOddAbove(odd, u.Num, power)
	}
	return odd
}

// appendOddAbove takes the exact power of p in the norm of u(t) (Lemma S3).
func (f *Field) appendOddAbove(odd []*place, u exact.Poly, power primePower) []*place {
	k := wordField{f.Checker, power.p}
	reduced := k.reduce(u)
	if power.exponent == 1 { // one place divides u, and it may have been met
		for _, w := range f.met[k.p] {
			if w.factor.degree() == 1 && k.evaluate(reduced, k.p-w.factor[0]) == 0 {
				return append(odd, w)
			}
		}
	}
	_, h := f.reduction(k.p)
	factors := k.factors(k.gcd(h, reduced))
	for _, factor := range factors {
		v := power.exponent / factor.degree()
		if len(factors) > 1 {
			v = f.valuation(u, k.quotient(h, factor).lift(), exact.FromInt(int64(k.p)))
		}
		if v%2 != 0 {
			odd = append(odd, f.meet(k.p, factor))
		}
	}
	return odd
}

// valuation counts how often u can be multiplied by cofactor(t)/p, and stay
// integral at p.
func (f *Field) valuation(u, cofactor exact.Poly, p exact.Integer) (v int) {
	for ; ; v++ {
		if u = f.PseudoRem(f.MulPoly(u, cofactor), f.Poly); len(u.Each(f.Mod, p)) > 0 {
			return v
		}
		u = f.Divided(u, p)
	}
}

// meet returns the one record of the place (p, factor(t)).
func (f *Field) meet(p uint64, factor residues) *place {
	for _, w := range f.met[p] {
		if slices.Equal(w.factor, factor) {
			return w
		}
	}
	f.Hold(200 + 8*int64(f.degree()))
	w := &place{norm: normOf(p, factor.degree()), factor: factor}
	f.met[p] = append(f.met[p], w)
	return w
}
