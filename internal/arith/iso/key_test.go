package iso

import (
	"fmt"
	"testing"

	"github.com/twocover/twocover/internal/arith/nf"
)

// Caches hold these keys. If one changes, old entries can no longer be found.
func TestKeysAreFrozen(t *testing.T) {
	for _, test := range []struct {
		curve Curve
		want  string
	}{
		{Curve{F: nf.Ints(2, 1, 0, 0, 0, 0, 2)}, "f3b86f842a43afd1"},
		{Curve{F: nf.Ints(-30, -15, 0, 0, 0, 0, -30)}, "bba6413a23606f53"},
		{Curve{F: nf.Ints(0, -1, 0, 0, 0, 1), H: nf.Ints(1, 0, 0, 1)}, "4cb35e2541bc63d9"},
		{Curve{F: nf.Ints(0, -1, 0, 0, 0, 1)}, "4bc742d17c7ac307"},
		{Curve{F: nf.Ints(0, -1, 0, 1)}, "a853d79dbd8cf833"},
		{Curve{F: nf.Ints(-34, 0, 0, 0, 2)}, "9b5dc587b6dcdc17"},
		{Curve{F: nf.Ints(81*7, 0, 0, 3, 0, 0, 1)}, "3e9ee21e569ab49b"},
		{Curve{F: nf.Ints(1, -2, 3, -4, 5, -6, 7, -8, 9, -10, 11, -12, 13, -14, 15, -16, 17)}, "5802c46f5bc82b08"},
	} {
		if got := fmt.Sprintf("%x", KeyOf(test.curve)); got != test.want {
			t.Errorf("the key of %v is %s, want %s", test.curve, got, test.want)
		}
	}
}

func TestKeysSeparateTwists(t *testing.T) {
	for _, f := range append(special[:7:7], nf.Ints(2, 1, 0, 0, 0, 0, 2)) {
		buckets, fullest := map[Key]int{}, 0
		for p := primeAfter(keyPrimeLimit); p.P < 20000; p = primeAfter(p.P) {
			key := KeyOf(Curve{F: k.PolyScale(f, nf.Int64(int64(p.P)))})
			buckets[key]++
			fullest = max(fullest, buckets[key])
		}
		if len(buckets) < 2000 || fullest > 3 {
			t.Errorf("2165 twists of %v have %d keys, and %d share one", Curve{F: f}, len(buckets), fullest)
		}
	}
}
