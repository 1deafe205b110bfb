package kv

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/lists"
)

// residue returns the coordinates of u modulo 𝔭, on the powers of Generator.
func (v *Prime) residue(u Int) Int { return v.residues.apply(u).mod(v.P) }

// Residue returns the representative Σ cⱼ·Generatorʲ of the residue numbered
// Σ cⱼ·Pʲ, where 0 ≤ cⱼ < P and j < F.
func (v *Prime) Residue(number *big.Int) Int {
	digits, rest := make(Int, v.F), new(big.Int).Set(number)
	for j := range digits {
		rest.QuoRem(rest, v.P, &digits[j])
	}
	return v.lifts.apply(digits)
}

// Residues yields a representative of each residue. Its first few are spread
// over the whole field: in a subfield, they could all be squares.
func (v *Prime) Residues(yield func(Int) bool) {
	q, one := v.Norm(), big.NewInt(1)
	stride := one
	if v.F > 1 {
		// Near q over the golden ratio, and prime to q.
		stride = new(big.Int).Sqrt(new(big.Int).Mul(big.NewInt(5), new(big.Int).Mul(q, q)))
		if stride.Rsh(stride.Sub(stride, q), 1); new(big.Int).Mod(stride, v.P).Sign() == 0 {
			stride.Add(stride, one)
		}
	}
	for number := new(big.Int); yield(v.Residue(number)); {
		if number.Mod(number.Add(number, stride), q).Sign() == 0 {
			return
		}
	}
}

// IsUnit reports whether u is not in 𝔭.
func (v *Prime) IsUnit(u Int) bool {
	if v.word != nil {
		return v.word.reduce(u) != 0
	}
	return !v.residue(u).IsZero()
}

// character returns the class of a unit at an odd prime. A residue is a square
// exactly when its norm to F_p is one.
func (v *Prime) character(unit Int) (class Class) {
	if v.word != nil {
		return v.word.class(v.word.reduce(unit))
	}
	s := v.ring.s
	s.Scope(func() {
		if s.Call("(u, T, p)->kronecker(polresultant(T, u), p) < 0", v.residueGen(unit), s.IntPoly(pari.Y, v.modulus), s.Int(v.P)).Bool() {
			class = nonResidue
		}
	})
	return class
}

// residueGen returns the residue of u as a polynomial over Z in pari.Y.
func (v *Prime) residueGen(u Int) pari.Gen {
	return v.ring.s.Poly(pari.Y, v.ring.column(v.residue(u)).Items()...)
}

// lift undoes residueGen.
func (v *Prime) lift(g pari.Gen) Int {
	digits := make(Int, v.F)
	for j, c := range g.Ints(pari.Y) {
		digits[j].Set(c)
	}
	return v.lifts.apply(digits)
}

// Ratio returns a representative of the residue of u/w, for non-zero numbers of
// equal valuation.
func (v *Prime) Ratio(u, w Int) (ratio Int) {
	_, u = v.split(u)
	_, w = v.split(w)
	s := v.ring.s
	s.Scope(func() {
		ratio = v.lift(s.Call("(u, w, T, p)->liftall(u / Mod(w * Mod(1, p), T * Mod(1, p)))",
			v.residueGen(u), v.residueGen(w), s.IntPoly(pari.Y, v.modulus), s.Int(v.P)))
	})
	return ratio
}

// A Factor is a monic polynomial that is irreducible modulo 𝔭, with its
// multiplicity. A linear factor is t − r, with r as Residue gives it.
type Factor struct {
	Poly         Poly
	Multiplicity int
}

// Factor factors the reduction of the primitive part of g. Each coefficient of
// g must be zero, or have the least valuation among them.
func (v *Prime) Factor(g Poly) (factors []Factor) {
	s := v.ring.s
	s.Scope(func() {
		residues := pari.Map(g, func(c Int) pari.Gen {
			if !c.IsZero() {
				_, c = v.split(c)
			}
			return v.residueGen(c)
		})
		table := s.Call(`(g, T, p)->my(F = liftall(if(poldegree(T) > 1, factormod(g, [T, p]), factormod(simplify(g) + 0 * 'x, p))));
			[[if(poldegree(h) > 1, h, 'x - liftall(Mod(-1, p) * polcoef(h, 0))) | h <- F[, 1]], F[, 2]]`,
			s.Poly(pari.X, residues...), s.IntPoly(pari.Y, v.modulus), s.Int(v.P))
		for i, h := range table.At(0).Items() {
			factors = append(factors, Factor{lists.Map(h.Coefficients(pari.X), v.lift), table.At(1).At(i).Small()})
		}
	})
	return factors
}
