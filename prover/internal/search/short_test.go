package search

import (
	"math/rand/v2"
	"testing"

	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

func TestShortFindsAPointExactlyIfPARIDoes(t *testing.T) {
	random, found := rand.New(rand.NewPCG(1, 4)), 0
	nftest.WithPARI(t, func(s *pari.Session) {
		for i := range 600 {
			coefficients := make([]int64, 5+i%2*2)
			for j := range coefficients {
				coefficients[j] = random.Int64N(1000)*2 - 999
			}
			g, height := zx.Ints(coefficients...), []int{1, 31, 32, 64, ShortHeight}[i%5]
			got, want := Short(g, height), Affine(s, g, height)
			if (got != nil) != (len(want) > 0) {
				t.Errorf("on %v up to %d: found %v, and PARI %v", g, height, got, want)
			}
			found += min(len(want), 1)
		}
	})
	if found < 50 {
		t.Errorf("only %d curves had points", found)
	}
}
