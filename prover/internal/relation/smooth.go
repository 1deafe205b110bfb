package relation

import (
	"math/bits"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
)

// A divisor is a prime of the factor base with its exponent in a norm.
type divisor struct {
	*prime
	exponent int32
}

// relation factors the primitive polynomial ℓ over the factor base and one large
// prime, or returns nil. The sieved primes gave it about the given number of bits.
func (f *field) relation(l []int64, sieved int) *Relation {
	n, minus, ok := f.resultant(l)
	if !ok {
		return nil
	}
	twos := 0
	for ; n.lo&1 == 0; twos++ {
		n = wide{n.hi >> 1, n.lo>>1 | n.hi<<63}
	}
	var storage [24]divisor
	n, divisors := divide(n, f.odd[:f.unsieved], storage[:0])
	if n.bitLen() > sieved+bits.Len64(f.large)+2 {
		return nil
	}
	if n, divisors = divide(n, f.odd[f.unsieved:], divisors); n.hi != 0 || n.lo > f.large {
		return nil
	}
	r := &Relation{field: f, minus: minus, powers: make([]power, 0, len(divisors)+2)}
	if twos > 0 {
		r.powers = append(r.powers, power{f.two, int32(twos)})
	}
	for _, d := range divisors {
		if r.powers = f.appendPowers(r.powers, l, d); r.powers == nil {
			return nil
		}
	}
	if n.lo > 1 { // a prime, since it is below the square of the bound
		k := fp.New(n.lo)
		g := k.Poly(f.g)
		phi := k.GCD(g, f.modulo(k, l))
		if len(phi) != 2 || k.Eval(k.Derivative(g), k.Neg(phi[0])) == 0 {
			return nil
		}
		r.powers = append(r.powers, power{f.ideal(n.lo, slices.Clone(phi)), 1})
	}
	r.poly = slices.Clone(l)
	return r
}

// divide takes the primes out of n.
func divide(n wide, primes []prime, divisors []divisor) (wide, []divisor) {
	for i := 0; i < len(primes) && n != (wide{0, 1}); i++ {
		if n.hi == 0 {
			for i < len(primes)-1 && n.lo*primes[i].inverse > primes[i].limit {
				i++
			}
		}
		q := &primes[i]
		var exponent int32
		for next, ok := n.quotient(q.p, q.inverse); ok; next, ok = n.quotient(q.p, q.inverse) {
			n, exponent = next, exponent+1
		}
		if exponent > 0 {
			divisors = append(divisors, divisor{q, exponent})
		}
	}
	return n, divisors
}

// modulo reduces ℓ, into scratch space.
func (f *field) modulo(k fp.Field, l []int64) fp.Poly {
	f.scratch = f.scratch[:0]
	for _, c := range l {
		f.scratch = append(f.scratch, k.Int64(c))
	}
	return fp.Trim(f.scratch)
}

// appendPowers shares the exponent of a prime among the ideals above it. It
// returns nil in the rare cases that the residues of ℓ do not settle.
func (f *field) appendPowers(powers []power, l []int64, d divisor) []power {
	if d.wild != nil {
		return append(powers, power{d.wild, d.exponent})
	}
	k, reduced, start := d.k, f.modulo(d.k, l), len(powers)
	for _, ideal := range d.linear {
		if k.Eval(reduced, k.Neg(ideal.phi[0])) == 0 {
			powers = append(powers, power{ideal, 1})
		}
	}
	linear := len(powers) - start
	if linear == int(d.exponent) {
		return powers
	}
	common := k.GCD(d.g, reduced)
	switch {
	case len(common) <= 3 && linear == 1: // one ideal, which may ramify
		powers[start].exponent = d.exponent
	case len(common)-1 == int(d.exponent) && len(k.GCD(common, k.Derivative(d.g))) == 1:
		for _, phi := range k.Factor(common) {
			if len(phi) > 2 {
				powers = append(powers, power{f.promote(f.ideal(d.p, phi)), 1})
			}
		}
	default:
		return nil
	}
	return powers
}
