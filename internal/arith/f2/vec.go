// Package f2 is bit-packed linear algebra over the field of two elements.
package f2

import (
	"math/bits"
	"slices"
)

// A Vec holds coordinate i in bit i%64 of word i/64. Missing words are zero, so
// vectors of different lengths mix freely and nil is the zero vector. Methods
// with a pointer receiver modify the words in place.
type Vec []uint64

// Unit returns the i-th basis vector.
func Unit(i int) Vec {
	v := make(Vec, i/64+1)
	v[i/64] = 1 << (i % 64)
	return v
}

// Bit reports whether coordinate i is 1.
func (v Vec) Bit(i int) bool { return i>>6 < len(v) && v[i>>6]>>(i&63)&1 == 1 }

// Flip adds 1 to coordinate i.
func (v *Vec) Flip(i int) {
	for len(*v) <= i>>6 {
		*v = append(*v, 0)
	}
	(*v)[i>>6] ^= 1 << (i & 63)
}

// Add adds w to v.
func (v *Vec) Add(w Vec) {
	for len(*v) < len(w) {
		*v = append(*v, 0)
	}
	u := (*v)[:len(w)]
	for i, word := range w {
		u[i] ^= word
	}
}

// AddShifted adds w to v, with its coordinates moved up by offset.
func (v *Vec) AddShifted(w Vec, offset int) {
	for i := range w.Ones {
		v.Flip(offset + i)
	}
}

// Sums returns those of all subsets. Sum i has the vectors at the bits of i.
func Sums(vectors []Vec) []Vec {
	sums := []Vec{nil}
	for _, v := range vectors {
		for _, sum := range sums {
			sums = append(sums, Sum(sum, v))
		}
	}
	return sums
}

// Sum returns v + w in new storage.
func Sum(v, w Vec) Vec {
	sum := v.Clone()
	sum.Add(w)
	return sum
}

// Clone returns a copy of v.
func (v Vec) Clone() Vec { return slices.Clone(v) }

// Top returns the highest coordinate that is 1, or −1 for the zero vector.
func (v Vec) Top() int {
	for i := len(v) - 1; i >= 0; i-- {
		if v[i] != 0 {
			return i*64 + bits.Len64(v[i]) - 1
		}
	}
	return -1
}

// IsZero reports whether v = 0.
func (v Vec) IsZero() bool { return v.Top() < 0 }

// Dot reports whether the dot product of v and w is 1.
func (v Vec) Dot(w Vec) bool {
	var sum uint64
	for i := range min(len(v), len(w)) {
		sum ^= v[i] & w[i]
	}
	return bits.OnesCount64(sum)&1 == 1
}

// Weight returns the number of coordinates that are 1.
func (v Vec) Weight() int {
	weight := 0
	for _, word := range v {
		weight += bits.OnesCount64(word)
	}
	return weight
}

// Ones yields the coordinates that are 1, in increasing order.
func (v Vec) Ones(yield func(int) bool) {
	for i, word := range v {
		for ; word != 0; word &= word - 1 {
			if !yield(i*64 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// Key returns a string that equal vectors share, for use in maps.
func (v Vec) Key() string {
	key := make([]byte, (v.Top()+8)/8)
	for i := range key {
		key[i] = byte(v[i/8] >> (i % 8 * 8))
	}
	return string(key)
}

// Combine returns the sum of the vectors at the coordinates where v is 1.
func (v Vec) Combine(vectors []Vec) Vec {
	var sum Vec
	for i := range v.Ones {
		sum.Add(vectors[i])
	}
	return sum
}

// Apply returns the vector of the dot products of v with each row.
func (v Vec) Apply(rows []Vec) Vec {
	image := make(Vec, (len(rows)+63)/64)
	for i, row := range rows {
		if v.Dot(row) {
			image.Flip(i)
		}
	}
	return image
}
