package rational

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/twocover/twocover/verifier/internal/exact"
)

// The checks in this file are the same over any field.

// CheckValues checks the form of an image on so many elements.
func CheckValues(values []uint64, elements int) {
	for i, value := range values {
		if i > 0 && value <= values[i-1] || bits.Len64(value) > elements {
			exact.Reject(exact.KindImage, "the values are not increasing vectors of %d bits", elements)
		}
	}
}

// CheckValue checks that an image holds the value of a point.
func CheckValue(values []uint64, value uint64) {
	if !Holds(values, value) {
		exact.Reject(exact.KindImage, "a point has the value %d, which is not listed", value)
	}
}

func Holds(values []uint64, value uint64) bool {
	_, found := slices.BinarySearch(values, value)
	return found
}

// CheckObstruction checks that no choice of one value from each image, none of
// them empty, has the sum 0. It keeps only the partial sums that the affine span
// of the remaining images can still cancel.
func CheckObstruction(c *exact.Checker, images [][]uint64) {
	offsets, spans := make([]uint64, len(images)+1), make([]exact.Span, len(images)+1)
	for i, image := range slices.Backward(images) {
		offsets[i], spans[i] = offsets[i+1]^image[0], spans[i+1].With(image)
	}
	if spans[0].Reduce(offsets[0]) != 0 {
		return
	}
	sums := []uint64{0}
	for i, image := range images {
		sums = sumsWithin(c, sums, image, offsets[i+1], spans[i+1])
	}
	if len(sums) > 0 {
		exact.Reject(exact.KindNoObstruction, "the local values can add up to 0")
	}
}

// sumsWithin returns the sums a + b that lie in offset + directions, once each.
func sumsWithin(c *exact.Checker, as, bs []uint64, offset uint64, directions exact.Span) []uint64 {
	defer c.Restore(c.Memory)
	c.Spend(int64(len(as)) * int64(len(bs)) * int64(40+2*len(directions)))
	sums := map[uint64]bool{}
	for _, a := range as {
		for _, b := range bs {
			if directions.Reduce(a^b^offset) == 0 && !sums[a^b] {
				c.Spend(100)
				c.Hold(64)
				sums[a^b] = true
			}
		}
	}
	return slices.Collect(maps.Keys(sums))
}
