package verifier

import (
	"math/big"
	"math/bits"
	"slices"
)

// This file has the linear algebra of values, which is the same over any field.

// checkValues checks the form of an image on so many elements.
func checkValues(values []uint64, elements int) {
	for i, value := range values {
		if i > 0 && value <= values[i-1] || bits.Len64(value) > elements {
			reject(kindImage, "the values are not increasing vectors of %d bits", elements)
		}
	}
}

// checkValue checks that an image holds the value of a point.
func checkValue(values []uint64, value uint64) {
	if !holds(values, value) {
		reject(kindImage, "a point has the value %d, which is not listed", value)
	}
}

func holds(values []uint64, value uint64) bool {
	_, found := slices.BinarySearch(values, value)
	return found
}

// A span is a basis of a subspace of F₂⁶⁴, in which no vector has the top bit of
// an earlier one.
type span []uint64

// reduce is a linear map whose kernel is the span.
func (s span) reduce(v uint64) uint64 {
	for _, b := range s {
		v = min(v, v^b)
	}
	return v
}

// with adds the differences of the values. It leaves s as it was.
func (s span) with(values []uint64) span {
	s = slices.Clip(s)
	for _, value := range values {
		if v := s.reduce(value ^ values[0]); v != 0 {
			s = append(s, v)
		}
	}
	return s
}

// checkObstruction checks that no choice of one value from each image, none of
// them empty, has the sum 0. It keeps only the partial sums that the affine span
// of the remaining images can still cancel.
func (c *checker) checkObstruction(images [][]uint64) {
	offsets, spans := make([]uint64, len(images)+1), make([]span, len(images)+1)
	for i, image := range slices.Backward(images) {
		offsets[i], spans[i] = offsets[i+1]^image[0], spans[i+1].with(image)
	}
	sums, memory := []uint64{0}, c.memory
	if spans[0].reduce(offsets[0]) != 0 {
		return
	}
	for i, image := range images {
		c.spend(int64(len(sums)) * int64(len(image)) * int64(40+2*len(spans[i+1])))
		next := map[uint64]struct{}{}
		for _, sum := range sums {
			before := len(next)
			for _, value := range image {
				if spans[i+1].reduce(sum^value^offsets[i+1]) == 0 {
					next[sum^value] = struct{}{}
				}
			}
			c.hold(48 * int64(len(next)-before))
		}
		sums = sums[:0]
		for sum := range next {
			sums = append(sums, sum)
		}
		c.restore(memory)
	}
	if len(sums) > 0 {
		reject(kindNoObstruction, "the local values can add up to 0")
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
