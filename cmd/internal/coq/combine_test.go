package coq

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// obstructs reports whether no sum of values pairs to 0 with every product.
func obstructs(products []uint64, images [][]uint64, sum uint64) bool {
	if len(images) == 0 {
		return slices.ContainsFunc(products, func(mask uint64) bool { return bits.OnesCount64(mask&sum)%2 == 1 })
	}
	return !slices.ContainsFunc(images[0], func(v uint64) bool { return !obstructs(products, images[1:], sum^v) })
}

func TestCombinedElementsObstructWithNoneToSpare(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	all := []uint64{1, 2, 4, 8, 16, 32, 64}
	for tried := 0; tried < 300; {
		images := make([][]uint64, 1+random.IntN(4))
		for i := range images {
			images[i] = mapped(make([]uint64, 1+random.IntN(4)), func(uint64) uint64 { return random.Uint64N(1 << len(all)) })
		}
		if !obstructs(all, images, 0) {
			continue
		}
		tried++
		products := combine(len(all), images)
		if !obstructs(products, images, 0) {
			t.Fatalf("%b do not obstruct on %b", products, images)
		}
		for i := range products {
			if obstructs(slices.Delete(slices.Clone(products), i, i+1), images, 0) {
				t.Fatalf("product %d of %b is not needed on %b", i, products, images)
			}
		}
	}
}
