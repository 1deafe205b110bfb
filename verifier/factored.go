package verifier

import (
	"math/big"
	"math/bits"

	"github.com/twocover/twocover/certificate"
)

// checkFactored checks the points of d away from the roots of u mod p (Lemma 7),
// and returns those roots.
func (l *local) checkFactored(d disc, given []certificate.Poly) (roots []integer) {
	p := l.v.p
	rest, factors, oddPowers := d.u.each(l.mod, p), make([]poly, len(given)), new(big.Int)
	for i := range given {
		f := l.fromPoly(given[i])
		factors[i] = f.num
		if f.den != one || f.num.degree() < 1 || f.num.lead() != one || len(f.num.each(l.quo, p)) > 0 {
			reject(kindFactors, "factor %d of %s is not monic with coefficients in [0, p)", i+1, d)
		}
		before := len(rest)
		for q, r := l.divideMod(rest, f.num, p); len(r) == 0; q, r = l.divideMod(rest, f.num, p) {
			rest = q
			oddPowers.SetBit(oddPowers, i, 1-oddPowers.Bit(i))
		}
		if len(rest) == before {
			reject(kindFactors, "factor %d of %s does not divide its polynomial, or is listed twice", i+1, d)
		}
		if !l.irreducible(f.num, p) {
			reject(kindFactors, "factor %d of %s is reducible", i+1, d)
		}
		if f.num.degree() == 1 {
			roots = append(roots, l.mod(f.num[0].neg(), p))
		}
	}
	if rest.degree() > 0 {
		reject(kindFactors, "a factor of %s is left out", d)
	}
	if !d.odd {
		l.walk(d, factors, l.newCharacterMap(len(factors), oddPowers, l.nonResidue(rest[0], p), l.values))
	}
	return roots
}

// walk visits t = 0, 1, …, p − 1, until no new value can appear.
func (l *local) walk(d disc, factors []poly, m *characterMap) {
	signs := new(big.Int)
residues:
	for t := zero; !m.complete && t.cmp(l.v.p) < 0; t = l.add(t, one) {
		signs.SetInt64(0)
		for i, f := range factors {
			residue := l.evalMod(f, t, l.v.p)
			if residue == zero {
				continue residues
			}
			if l.nonResidue(residue, l.v.p) {
				signs.SetBit(signs, i, 1)
			}
		}
		m.visit(signs, func() uint64 { return l.valueIn(d, t) })
	}
}

// A characterMap learns the value of a point in a Factored disc, which is an
// affine function of its signs: bit i is set if factor i is not a square there.
type characterMap struct {
	*checker
	factors   int
	oddPowers *big.Int // the factors of odd multiplicity
	odd       bool     // whether the leading coefficient is not a square
	values    []uint64
	// The signs seen, each with bit number factors set too, in echelon form.
	rows []characterRow
	seen []uint64 // the values of the signs that made the rows
	// complete is set once every value that could appear is known to be listed.
	complete bool
	scratch  big.Int
}

type characterRow struct {
	signs *big.Int
	value uint64
}

func (c *checker) newCharacterMap(factors int, oddPowers *big.Int, odd bool, values []uint64) *characterMap {
	noPoints := odd && oddPowers.Sign() == 0
	return &characterMap{checker: c, factors: factors, oddPowers: oddPowers, odd: odd, values: values, complete: noPoints}
}

// visit checks the points at one residue that is not a root. It calls evaluate
// only if there are points, and their signs are not in the affine span seen.
func (m *characterMap) visit(signs *big.Int, evaluate func() uint64) {
	m.spend(int64(100 + 30*len(m.rows)))
	ones := 0
	for _, word := range m.scratch.And(signs, m.oddPowers).Bits() {
		ones += bits.OnesCount(uint(word))
	}
	if (ones%2 == 1) != m.odd {
		return
	}
	s, value := m.scratch.SetBit(signs, m.factors, 1), uint64(0)
	for _, row := range m.rows {
		if s.Bit(row.signs.BitLen()-1) == 1 {
			s.Xor(s, row.signs)
			value ^= row.value
		}
	}
	if s.Sign() != 0 {
		actual := evaluate()
		m.rows, m.seen = append(m.rows, characterRow{new(big.Int).Set(s), actual ^ value}), append(m.seen, actual)
		value = actual
		// The signs of points satisfy one equation, or none if all powers are even.
		m.complete = len(m.rows) == m.factors+1-m.oddPowers.Sign() && m.spanListed()
	}
	checkValue(m.values, value)
}

// spanListed reports whether the affine span of the values seen is listed.
func (m *characterMap) spanListed() bool {
	m.spend(150 * int64(len(m.values)))
	directions, inside := span{}.with(m.seen), 0
	for _, value := range m.values {
		if directions.reduce(value^m.seen[0]) == 0 {
			inside++
		}
	}
	return bits.Len(uint(inside)) > len(directions)
}
