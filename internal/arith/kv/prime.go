package kv

import (
	"math"
	"math/big"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/lists"
)

// Infinite is the valuation of zero. Sums with it do not overflow.
const Infinite = math.MaxInt / 2

// nonResidue is the class of the units that are not squares, at an odd prime.
const nonResidue Class = 2

// A Prime is a prime ideal 𝔭, and the completion there.
type Prime struct {
	// P is the residue characteristic, E the ramification index and F the
	// residue degree.
	P    *big.Int
	E, F int
	// Uniformizer has valuation 1 here, and 0 at the other primes above P.
	Uniformizer Int
	// Generator generates the residue field over F_p. It is zero if F is 1.
	Generator Int

	ring *Ring
	// tau is multiplication by an integer τ for which ϖ = P/τ has valuation 1
	// here, and 1/ϖ is integral at every other prime.
	tau matrix
	// The residue field is F_p[y]/(modulus), with y the residue of Generator.
	modulus  []*big.Int
	residues matrix // of the integral basis
	lifts    matrix // the first F powers of Generator
	word     *wordField
	dyadic   *dyadic // built on first use, above 2
	gram     gram    // built on first use
}

// Above returns the primes above p, always in the same order.
func (r *Ring) Above(p *big.Int) (primes []*Prime) {
	r.s.Scope(func() {
		for _, ideal := range r.s.Call("idealprimedec", r.field.NF, r.s.Int(p)).Items() {
			parts := r.s.Call(`(K, P, residue)->my(m = nfmodprinit(K, P), I = matid(#K.zk), R = [residue(w, m) | w <- Vec(I)], u = nfalgtobasis(K, P.gen[2]));
				if(nfeltval(K, u, P) > 1, u[1] += P.p);
				[P.e, P.f, u, nfalgtobasis(K, if(P.f > 1, nfmodprlift(K, ffgen(R[1]), m), 0)), I * P[5], Pol(Vec(R[1].mod), variable(K.pol)), Mat([Colrev(w.pol, P.f) | w <- R])]`,
				r.field.NF, ideal, r.field.Residue())
			primes = append(primes, r.readPrime(p, parts.Items()))
		}
	})
	return primes
}

func (r *Ring) readPrime(p *big.Int, parts []pari.Gen) *Prime {
	v := &Prime{
		ring: r, P: p, E: parts[0].Small(), F: parts[1].Small(),
		Uniformizer: readInt(parts[2]), Generator: readInt(parts[3]), tau: readMatrix(parts[4]),
		modulus: parts[5].Ints(pari.Y), residues: readMatrix(parts[6]), lifts: matrix{r.Small(1)},
	}
	for j := 1; j < v.F; j++ {
		v.lifts = append(v.lifts, r.Mul(v.lifts[j-1], v.Generator))
	}
	if v.F == 1 && !v.IsDyadic() && p.IsInt64() && p.Int64() < fp.MaxPrime {
		v.word = &wordField{Field: fp.New(p.Uint64())}
		v.word.basis = lists.Map(v.residues, func(residue Int) uint64 { return residue[0].Uint64() })
	}
	return v
}

// IsDyadic reports whether the prime is above 2.
func (v *Prime) IsDyadic() bool { return v.P.Bit(0) == 0 }

// Four returns the valuation of 4.
func (v *Prime) Four() int {
	if v.IsDyadic() {
		return 2 * v.E
	}
	return 0
}

// Norm returns the size of the residue field.
func (v *Prime) Norm() *big.Int { return new(big.Int).Exp(v.P, big.NewInt(int64(v.F)), nil) }

// divide returns u/ϖ, or false if u is a unit here.
func (v *Prime) divide(u Int) (Int, bool) {
	if v.word != nil && v.word.reduce(u) != 0 {
		return nil, false
	}
	v.ring.s.Check()
	return v.tau.apply(u).Quo(v.P)
}

// split writes a non-zero u as ϖⁿ times a unit.
func (v *Prime) split(u Int) (n int, unit Int) {
	for ; ; n++ {
		quotient, ok := v.divide(u)
		if !ok {
			return n, u
		}
		u = quotient
	}
}

// splitModSquares returns the valuation n of a non-zero u, and a unit with the
// class of u/ϖⁿ. It removes rational squares first, since that is quicker.
func (v *Prime) splitModSquares(u Int) (n int, unit Int) {
	square := new(big.Int).Mul(v.P, v.P)
	for quotient, ok := u.Quo(square); ok; quotient, ok = u.Quo(square) {
		v.ring.s.Check()
		u, n = quotient, n+2*v.E
	}
	rest, unit := v.split(u)
	return n + rest, unit
}

// Valuation returns the valuation of u.
func (v *Prime) Valuation(u Int) int {
	if v.word != nil && v.word.reduce(u) != 0 {
		return 0
	}
	if u.IsZero() {
		return Infinite
	}
	n, _ := v.splitModSquares(u)
	return n
}

// Class returns the class of a non-zero u.
func (v *Prime) Class(u Int) Class {
	if v.word != nil {
		if residue := v.word.reduce(u); residue != 0 {
			return v.word.class(residue)
		}
	}
	if u.IsZero() {
		panic("kv: zero has no square class")
	}
	n, unit := v.splitModSquares(u)
	if v.IsDyadic() {
		return Class(n&1) | v.units().class(shorten(unit))
	}
	return Class(n&1) | v.character(unit)
}

// IsSquareTo reports whether the numbers of a class are squares to the relative
// precision c ≥ 1: squares times a unit that is 1 modulo 𝔭^c.
func (v *Prime) IsSquareTo(class Class, c int) bool {
	if v.IsDyadic() && class != 0 {
		return v.units().level(class) >= c
	}
	return class == 0
}

// Hilbert reports whether the Hilbert symbol of a and b is −1.
func (v *Prime) Hilbert(a, b Class) bool {
	if v.gram == nil {
		if v.IsDyadic() {
			v.gram = v.units().gram()
		} else {
			// The tame symbol, with (ϖ, ϖ) = (ϖ, −1).
			v.gram = gram{nonResidue | v.Class(v.ring.Small(-1))/nonResidue, 1}
		}
	}
	return v.gram.symbol(a, b)
}
