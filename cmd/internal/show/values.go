package show

import (
	"fmt"
	"math/bits"

	"github.com/twocover/twocover/internal/arith/f2"
)

// longList is the number of values above which a set is written by a basis, if
// it is an affine space.
const longList = 4

// valueSet words a set of distinct vectors, each of so many digits. It leaves
// none out: they are part of the proof.
func valueSet(values []uint64, digits int) string {
	switch {
	case len(values) == 0:
		return "none"
	case digits == 0:
		return "the empty vector"
	}
	var directions f2.Span
	for _, value := range values {
		directions.Add(f2.Vec{value ^ values[0]})
	}
	switch dimension := directions.Dim(); {
	case len(values) <= longList || bits.Len(uint(len(values))) <= dimension:
		return vectors(values, digits)
	case dimension == digits:
		return fmt.Sprint("all ", len(values))
	}
	var basis []uint64
	for _, direction := range directions.Basis() {
		basis = append(basis, direction[0])
	}
	return vectors(values[:1], digits) + " plus the span of " + vectors(basis, digits)
}

// vectors writes bit 0 first, as the elements are numbered.
func vectors(values []uint64, digits int) string {
	items := make([]string, len(values))
	for i, value := range values {
		items[i] = fmt.Sprintf("%0*b", digits, bits.Reverse64(value)>>(64-digits))
	}
	return listOf(items)
}
