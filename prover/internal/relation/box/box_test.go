package box

import (
	"testing"

	"github.com/twocover/twocover/internal/arith/fp"
)

func TestSieveCreditsJustTheMembersOfAnIdeal(t *testing.T) {
	basis := [][]int64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
	image := func(image []float64, x []int64) { image[0] = float64(x[0]) + float64(x[1]+x[2])*1e-9 }
	k, form := fp.New(31), []uint64{3, 17, 30}
	var s Sieve
	// The last two share one coefficient between the halves.
	for _, b := range []Box{New([]float64{1, 2, 3}, 3, 2000), Using(1, []float64{1, 1e6, 1e9}, 3, 5000), Using(2, []float64{1, 1e4, 1e9}, 3, 30000)} {
		s.Reset(b)
		s.Add(k, form)
		seen, x := map[[3]int64]bool{}, make([]int64, 3)
		for _, survivor := range s.Survivors(Scan{Image: image, Dimension: 1, Reals: 1, Scale: 1e12, Slack: 200, MaxBits: 200}) {
			s.Member(x, basis, survivor)
			if inside := k.Int64(3*x[0]+17*x[1]+30*x[2]) == 0; inside != (survivor.Sieved == 5) || seen[[3]int64(x)] {
				t.Fatalf("%v has %d sieved bits, or came twice", x, survivor.Sieved)
			}
			seen[[3]int64(x)] = true
		}
		if size := b.Span[0] * b.Span[1] * b.Span[2]; len(seen) < size*9/10 {
			t.Errorf("%d members of %d", len(seen), size)
		}
	}
}
