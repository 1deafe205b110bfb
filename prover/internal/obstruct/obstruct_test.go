package obstruct

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/internal/arith/f2"
)

// cancelsByListing is Cancels by brute force.
func cancelsByListing(sets []Set) bool {
	sums := map[uint64]bool{0: true}
	for _, set := range sets {
		next := map[uint64]bool{}
		for _, patch := range set {
			for mask := range uint64(1) << len(patch) {
				if subset := (f2.Vec{mask}); subset.Weight()%2 == 1 {
					for sum := range sums {
						next[sum^append(subset.Combine(patch), 0)[0]] = true
					}
				}
			}
		}
		sums = next
	}
	return sums[0]
}

func TestFindAgreesWithListing(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 1))
	several := 0
	for range 2000 {
		m, sets := 1+random.IntN(8), make([]Set, 1+random.IntN(4))
		for i := range sets {
			for range 1 + random.IntN(4) {
				var patch []f2.Vec
				for range max(1, random.IntN(6)-2) {
					patch = append(patch, f2.Vec{random.Uint64N(1 << m)})
				}
				sets[i] = append(sets[i], patch)
			}
		}
		forms, ok := Find(m, sets, func() {})
		if ok == cancelsByListing(sets) || ok && cancelsByListing(project(sets, forms)) {
			t.Fatalf("%v: got %v, %v", sets, forms, ok)
		}
		for i := range forms {
			if !cancelsByListing(project(sets, slices.Delete(slices.Clone(forms), i, i+1))) {
				t.Fatalf("%v: form %d of %v is not needed", sets, i, forms)
			}
		}
		if len(forms) > 1 {
			several++
		}
	}
	if several < 100 {
		t.Errorf("only %d cases needed several forms", several)
	}
}
