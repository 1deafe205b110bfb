package coq

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/twocover/twocover/internal/lists"
)

// maxSums bounds the sums that combine lists.
const maxSums = 1 << 18

// combine returns products of the n elements that still obstruct, as masks. They
// are often far fewer, and the checker's work is exponential in their number.
//
// The values add up to a set that misses 0. It still does in the quotient by any
// vector that it misses, and such a quotient has one element less.
func combine(n int, images [][]uint64) []uint64 {
	q := quotient{images: slices.Clone(images)}
	for i := range n {
		q.products = append(q.products, 1<<i)
	}
	for v := q.missed(); v != 0; v = q.missed() {
		q.divide(v)
	}
	return q.products
}

// separate returns each element that is a factor of some product, by itself.
func separate(products []uint64) (elements []uint64) {
	var used uint64
	for _, mask := range products {
		used |= mask
	}
	for ; used != 0; used &= used - 1 {
		elements = append(elements, used&-used)
	}
	return elements
}

// A quotient has products of elements, and their values at each place.
type quotient struct {
	products []uint64
	images   [][]uint64
}

// missed returns a non-zero vector that is no sum of values, or else 0. It
// prefers the differences of values, since those make the sums fewer.
func (q *quotient) missed() uint64 {
	var differences []uint64
	for _, image := range q.images {
		for i, a := range image {
			if v := a ^ image[0]; v != 0 && slices.Equal(image, mapped(image, func(w uint64) uint64 { return w ^ v })) {
				return v // If a period of an image were a sum, 0 would be one.
			}
			for _, b := range image[:i] {
				differences = append(differences, a^b)
			}
		}
	}
	sums := map[uint64]bool{0: true}
	for _, image := range q.images {
		if len(sums)*len(image) > maxSums {
			return 0
		}
		before := slices.Collect(maps.Keys(sums))
		clear(sums)
		for _, a := range before {
			for _, b := range image {
				sums[a^b] = true
			}
		}
	}
	for _, v := range differences {
		if !sums[v] {
			return v
		}
	}
	for v := uint64(1); bits.Len64(v) <= len(q.products); v++ {
		if !sums[v] {
			return v
		}
	}
	return 0
}

// divide drops the product at the top bit of v, after multiplying by it those at
// the other bits.
func (q *quotient) divide(v uint64) {
	top := bits.Len64(v) - 1
	for i := range top {
		q.products[i] ^= (v >> i & 1) * q.products[top]
	}
	q.products = slices.Delete(q.products, top, top+1)
	for i, image := range q.images {
		q.images[i] = mapped(image, func(w uint64) uint64 {
			w ^= (w >> top & 1) * v
			return w>>(top+1)<<top | w&(1<<top-1)
		})
	}
}

// mapped returns the increasing list of the f(w).
func mapped(image []uint64, f func(uint64) uint64) []uint64 {
	return slices.Compact(slices.Sorted(slices.Values(lists.Map(image, f))))
}
