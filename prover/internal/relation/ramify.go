package relation

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/relation/box"
)

// Ideals of larger degree, or with a larger modulus, give norms too large to use.
const (
	maxIdealDegree = 4
	maxModulus     = fp.MaxPrime
)

// Ramify finds relations for the ideals above the given primes, which the
// sieve rarely meets by chance.
func (a *Algebra) Ramify(primes []uint64, check func()) {
	a.lock(check)
	defer a.mu.Unlock()
	for _, f := range a.fields {
		for _, p := range primes {
			f.ramify(p, check)
		}
	}
}

// ramify sieves in the ideals above p that are not yet the pivot of a row. The last
// and largest is left out where a product can avoid it by a factor p.
func (f *field) ramify(p uint64, check func()) {
	if f.ramified[p] || !f.ready() || p >= maxModulus {
		return
	}
	f.ramified[p] = true
	f.algebra.ramified.Add(1)
	if !slices.ContainsFunc(f.odd, func(q prime) bool { return q.p == p }) {
		f.addPrime(p)
	}
	k := fp.New(p)
	g := k.Poly(f.g)
	factors := k.Factor(g)
	if len(f.algebra.fields) == 1 && len(k.GCD(g, k.Derivative(g))) == 1 {
		factors = factors[:len(factors)-1]
	}
	for _, phi := range factors {
		if !f.algebra.matrix.HasPivot(f.promote(f.ideal(p, phi)).column) {
			f.sieveIdeal(p, phi, check)
		}
	}
}

// ready reports whether the field is within reach, and has its full factor base.
func (f *field) ready() bool { return f.wanted > 0 && f.bound >= f.wanted }

// Separate finds relations that tell apart the ideals above the wild primes. Where
// roots are close p-adically, few small polynomials do, so it sieves among the
// multiples of each monic p-adic factor, which the given function computes.
func (a *Algebra) Separate(factors func(g zx.Poly, p *big.Int, digits int) []zx.Poly, check func()) {
	a.lock(check)
	defer a.mu.Unlock()
	for _, f := range a.fields {
		for _, p := range a.wild {
			if p.IsUint64() && p.Uint64() < maxModulus && !f.ramified[p.Uint64()] && f.ready() {
				f.ramified[p.Uint64()] = true
				f.separate(p.Uint64(), factors(f.g, p, 30/(p.BitLen()-1)), check)
			}
		}
	}
}

func (f *field) separate(p uint64, factors []zx.Poly, check func()) {
	for i, factor := range factors {
		for modulus, apart := p, false; modulus < maxModulus && !apart; modulus *= p {
			k := fp.New(modulus) // no field, but reduction is all that is asked of it
			phi := k.Poly(factor)
			apart = true
			for j, other := range factors {
				if j != i && len(other) >= len(phi) && len(k.Mod(k.Poly(other), phi)) == 0 {
					apart = false
				}
			}
			if apart || modulus == p {
				f.sieveIdeal(modulus, phi, check)
			}
		}
	}
	// A repeated factor modulo p may be part of one ramified p-adic factor.
	if k := fp.New(p); p > 2 {
		g := k.Poly(f.g)
		for _, phi := range k.Factor(k.GCD(g, k.Derivative(g))) {
			f.sieveIdeal(p, phi, check)
		}
	}
}

// sieveIdeal adds a few rows from the multiples of the monic φ modulo m.
func (f *field) sieveIdeal(m uint64, phi fp.Poly, check func()) {
	if len(phi) > min(f.degree, maxIdealDegree+1) {
		return
	}
	bases, goal := map[int]*basis{}, f.rows+4
	for size := min(max(f.size/16, 64), box.Largest/4); size <= min(8*f.size, box.Largest) && f.rows < goal; size *= 4 {
		if b := f.bestRegion(size, m, phi, bases); b.basis != nil {
			f.drain(f.sieve(b, check), func() bool { return f.rows >= goal }, check)
		}
	}
}
