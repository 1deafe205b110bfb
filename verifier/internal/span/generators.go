package span

import (
	"math/big"

	"github.com/twocover/twocover/verifier/internal/exact"
)

// checkEven checks that u ≠ 0 has an even valuation at each place outside S. It
// returns a polynomial over Z with the class of u.
func (f *Field) checkEven(u exact.RatPoly, index int) exact.Poly {
	u = f.integral(u)
	norm := f.norm(u)
	rest := f.unlisted(norm)
	simple := f.simplePart(u.Num, rest)
	powers, smooth := f.factor(f.Quo(rest, simple))
	if !smooth {
		exact.Reject(exact.KindLimit, "the valuations of generator %d cannot be found without factoring its norm", index+1)
	}
	if !f.IsSquare(simple) || len(f.oddPlaces(u, norm, powers)) > 0 {
		exact.Reject(kindValuation, "generator %d has an odd valuation outside S", index+1)
	}
	return f.Scaled(u.Num, u.Den)
}

// integral returns a number with the class of u ≠ 0 and integer coordinates. It
// drops the unlisted part of their content, if that is a square.
func (f *Field) integral(u exact.RatPoly) exact.RatPoly {
	if f.onOrder {
		u = f.order.Coordinates(u)
	}
	u = f.lowestTerms(u.Num, u.Den)
	content, part := f.Primitive(u.Num)
	content = f.Mul(content, u.Den)
	if rest := f.unlisted(content); f.IsSquare(rest) {
		content = f.Quo(content, rest)
	}
	return f.number(whole(f.Scaled(part, content)))
}

// simplePart returns a divisor of n > 0 that is prime to its cofactor and to
// disc(h). Modulo each of its primes, the greatest common divisor of h and u has
// degree at most 1. It is Euclid's algorithm modulo n, which drops the primes at
// which it cannot go on (Lemma S6).
func (f *Field) simplePart(u exact.Poly, n exact.Integer) exact.Integer {
	n = f.primeTo(n, f.disc)
	a, b := f.Poly, u.Each(f.Mod, n)
	for len(b) > 0 {
		if n = f.primeTo(n, b.Lead()); b.Degree() <= 1 {
			return n
		}
		a, b = b, f.PseudoRem(a, b).Each(f.Mod, n)
	}
	return exact.One
}

// primeTo returns the largest divisor of n > 0 that is prime to a.
func (f *Field) primeTo(n, a exact.Integer) exact.Integer {
	for a = f.GCD(n, a); a != exact.One; a = f.GCD(n, a) {
		_, n = f.Strip(n, a)
	}
	return n
}

// spareCharacters is how many characters of a field may show nothing new before
// the verifier gives up. Taken for random, they fail a true claim with a chance
// below 2⁻¹²⁸.
const spareCharacters = 128

// addCharacters adds rows to the echelon, until its rank on the first columns has
// grown by the dimension. A row has the Legendre symbols of the elements at a
// place of degree 1 where all are units (Lemma S7).
func (f *Field) addCharacters(e *echelon, elements []exact.Poly, columns int) {
	goal, spare := len(*e)+f.dimension, spareCharacters
	for q := uint64(3); len(*e) < goal; q += 2 { // the meter keeps q far below 2³¹
		if f.Spend(100); !isPrime(q) || f.Residue(f.disc, q) == 0 {
			continue
		}
		k := wordField{f.Checker, q}
		h, reduced := k.reduce(f.Poly), []residues(nil)
		for root := uint64(0); root < q && len(*e) < goal; root++ {
			if k.evaluate(h, root) != 0 {
				continue
			}
			for _, u := range elements[len(reduced):] {
				reduced = append(reduced, k.reduce(u))
			}
			if row := k.symbols(reduced, root); row != nil && !e.add(f.Checker, row, columns) {
				spare--
			}
			if spare == 0 {
				exact.Reject(kindSpan, "in a field of degree %d the generators are not shown to have rank %d, which is the bound on its dimension", f.degree(), f.dimension)
			}
		}
	}
}

// symbols returns nil if one of the elements vanishes at the root.
func (k wordField) symbols(elements []residues, root uint64) *big.Int {
	row := new(big.Int)
	for i, u := range elements {
		value := k.evaluate(u, root)
		if value == 0 {
			return nil
		}
		if k.NonResidue(exact.FromInt(int64(value)), exact.FromInt(int64(k.p))) {
			row.SetBit(row, i, 1)
		}
	}
	return row
}

// An echelon is a list of vectors over F₂. The lowest bit of each is set in no other.
type echelon []*big.Int

// add reports whether the row is independent of the others on the first columns,
// and if so keeps it.
func (e *echelon) add(c *exact.Checker, row *big.Int, columns int) bool {
	for _, other := range *e {
		if c.Spend(100 + int64(row.BitLen()+other.BitLen())/32); row.Bit(int(other.TrailingZeroBits())) == 1 {
			row.Xor(row, other)
		}
	}
	lowest := int(row.TrailingZeroBits())
	if row.Sign() == 0 || lowest >= columns {
		return false
	}
	for _, other := range *e {
		if other.Bit(lowest) == 1 {
			other.Xor(other, row)
		}
	}
	*e = append(*e, row)
	return true
}
