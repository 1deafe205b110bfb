package certificate

import "math/big"

// FieldData describes the base field k = Q(a) to the verifier, in a no-points
// or Selmer claim. docs/certificate-fields.md specifies it.
//
// Over k nothing has to be integral: neither a, nor G, elements or tests.
// Instead, a no-points claim with elements lists every real place, and every
// place above each of these primes:
//
//   - 2;
//   - the primes in the denominators of the coefficients of G and of the
//     elements, written on Basis (if their coordinates on 1, a, a², … are
//     integers, these divide the leading coefficient of m, below);
//   - the primes in the norms to Q of the leading coefficient of G, and of
//     Res(G, ℓ) for each element ℓ.
//
// It may list more primes, each with all of its places. A local obstruction
// and a Selmer claim list only the places that they use. The places above one
// prime may come in any order.
type FieldData struct {
	Irreducible Irreducibility
	// Basis is a Z-basis of an order of k that is maximal at each listed prime.
	// The ring of integers always serves.
	Basis []Number
	// NormRoots has, for each element ℓ of a no-points claim, a square root in k
	// of its norm Res(G, ℓ)/lc(G)^deg(ℓ). It is empty in a Selmer claim.
	NormRoots []Number
}

// An Irreducibility proves that the field polynomial is irreducible, by a value
// that is almost prime. Let m = Σ mᵢxⁱ, of degree n, be that polynomial scaled
// to coprime integer coefficients with mₙ > 0. Then m(At)/Cofactor is a prime,
// Cofactor is positive, and R = At − Cofactor is positive and bounds the roots:
//
//	mₙRⁿ > |m₀| + |m₁|R + … + |mₙ₋₁|Rⁿ⁻¹.
//
// To find one, take the least such R, try At = R+1, R+2, …, and let Cofactor
// be the part of m(At) made of primes up to At − R.
type Irreducibility struct {
	At, Cofactor *big.Int
	Proof        []PrimeStep // that m(At)/Cofactor is prime; empty below 2⁶⁴
}

// An Embedding names a real place of the base field: it sends a to the only
// root of the field polynomial between Lower and Upper. The intervals of a
// claim are in increasing order, and may share their ends but not overlap.
type Embedding struct {
	Lower, Upper *big.Rat
}

// An Ideal names a prime 𝔭 of the base field above the listed prime p, with
// residue degree f. Both of its numbers lie in the order of FieldData.Basis.
//
// The discs at 𝔭 follow the rules of DiscKind, with these representatives:
//
//   - A Split disc has 2^f children. Child i sits at r = Σ bⱼ·Generatorʲ, where
//     bⱼ is bit j of i, for 0 ≤ j < f. So child 0 sits at 0 and child 1 at 1.
//   - The Factors of a Factored disc come in any order. Each has the leading
//     coefficient 1, and any integral numbers stand for the other residues. The
//     child of the factor t + c sits at r = −c exactly, with c as it is written.
//   - The Sample of a Leaf is any integral number.
//
// A number is integral here if its coordinates on Basis have denominators prime
// to p.
type Ideal struct {
	// Uniformizer is π, with valuation 1 at 𝔭 and 0 at the other primes above p.
	// If 𝔭 = (p, α), then α or α + p serves; if p is inert, p does.
	Uniformizer Number
	// Generator has a residue that generates the residue field over F_p, as a
	// ring. If f = 1 any number of the order serves, and zero is the shortest.
	Generator Number
}
