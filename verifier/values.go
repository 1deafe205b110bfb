package verifier

import (
	"maps"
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
	if spans[0].reduce(offsets[0]) != 0 {
		return
	}
	sums := []uint64{0}
	for i, image := range images {
		sums = c.sumsWithin(sums, image, offsets[i+1], spans[i+1])
	}
	if len(sums) > 0 {
		reject(kindNoObstruction, "the local values can add up to 0")
	}
}

// sumsWithin returns the sums a + b that lie in offset + directions, once each.
func (c *checker) sumsWithin(as, bs []uint64, offset uint64, directions span) []uint64 {
	defer c.restore(c.memory)
	c.spend(int64(len(as)) * int64(len(bs)) * int64(40+2*len(directions)))
	sums := map[uint64]bool{}
	for _, a := range as {
		for _, b := range bs {
			if directions.reduce(a^b^offset) == 0 && !sums[a^b] {
				c.spend(100)
				c.hold(64)
				sums[a^b] = true
			}
		}
	}
	return slices.Collect(maps.Keys(sums))
}
