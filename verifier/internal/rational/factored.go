package rational

import (
	"math/big"
	"math/bits"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// checkFactored checks the points of d away from the roots of u mod p (Lemma 7),
// and returns those roots.
func (l *Local) checkFactored(d Disc, given []certificate.Poly) (roots []exact.Integer) {
	p := l.V.P
	rest, factors, oddPowers := d.U.Each(l.Mod, p), make([]exact.Poly, len(given)), new(big.Int)
	for i := range given {
		f := l.FromPoly(given[i])
		factors[i] = f.Num
		if f.Den != exact.One || f.Num.Degree() < 1 || f.Num.Lead() != exact.One || len(f.Num.Each(l.Quo, p)) > 0 {
			exact.Reject(exact.KindFactors, "factor %d of %s is not monic with coefficients in [0, p)", i+1, d)
		}
		before := len(rest)
		for q, r := l.DivideMod(rest, f.Num, p); len(r) == 0; q, r = l.DivideMod(rest, f.Num, p) {
			rest = q
			oddPowers.SetBit(oddPowers, i, 1-oddPowers.Bit(i))
		}
		if len(rest) == before {
			exact.Reject(exact.KindFactors, "factor %d of %s does not divide its polynomial, or is listed twice", i+1, d)
		}
		if !l.Irreducible(f.Num, p) {
			exact.Reject(exact.KindFactors, "factor %d of %s is reducible", i+1, d)
		}
		if f.Num.Degree() == 1 {
			roots = append(roots, l.Mod(f.Num[0].Neg(), p))
		}
	}
	if rest.Degree() > 0 {
		exact.Reject(exact.KindFactors, "a factor of %s is left out", d)
	}
	if !d.Odd {
		l.walk(d, factors, NewCharacterMap(l.Checker, len(factors), oddPowers, l.NonResidue(rest[0], p), l.Values))
	}
	return roots
}

// walk visits t = 0, 1, …, p − 1, until no new value can appear.
func (l *Local) walk(d Disc, factors []exact.Poly, m *CharacterMap) {
	signs := new(big.Int)
residues:
	for t := exact.Zero; !m.Complete && t.Cmp(l.V.P) < 0; t = l.Add(t, exact.One) {
		signs.SetInt64(0)
		for i, f := range factors {
			residue := l.EvalMod(f, t, l.V.P)
			if residue == exact.Zero {
				continue residues
			}
			if l.NonResidue(residue, l.V.P) {
				signs.SetBit(signs, i, 1)
			}
		}
		m.Visit(signs, func() uint64 { return l.valueIn(d, t) })
	}
}

// A CharacterMap learns the value of a point in a Factored disc, which is an
// affine function of its signs: bit i is set if factor i is not a square there.
type CharacterMap struct {
	*exact.Checker
	factors   int
	oddPowers *big.Int // the factors of odd multiplicity
	odd       bool     // whether the leading coefficient is not a square
	values    []uint64
	// The signs seen, each with bit number factors set too, in echelon form.
	rows []characterRow
	seen []uint64 // the values of the signs that made the rows
	// Complete is set once every value that could appear is known to be listed.
	Complete bool
	scratch  big.Int
}

type characterRow struct {
	signs *big.Int
	value uint64
}

func NewCharacterMap(c *exact.Checker, factors int, oddPowers *big.Int, odd bool, values []uint64) *CharacterMap {
	noPoints := odd && oddPowers.Sign() == 0
	return &CharacterMap{Checker: c, factors: factors, oddPowers: oddPowers, odd: odd, values: values, Complete: noPoints}
}

// Visit checks the points at one residue that is not a root. It calls evaluate
// only if there are points, and their signs are not in the affine span seen.
func (m *CharacterMap) Visit(signs *big.Int, evaluate func() uint64) {
	m.Spend(int64(100 + 30*len(m.rows)))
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
		m.Complete = len(m.rows) == m.factors+1-m.oddPowers.Sign() && m.spanListed()
	}
	CheckValue(m.values, value)
}

// spanListed reports whether the affine span of the values seen is listed.
func (m *CharacterMap) spanListed() bool {
	m.Spend(150 * int64(len(m.values)))
	directions, inside := exact.Span{}.With(m.seen), 0
	for _, value := range m.values {
		if directions.Reduce(value^m.seen[0]) == 0 {
			inside++
		}
	}
	return bits.Len(uint(inside)) > len(directions)
}
