package search

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/lists"
)

// smallHeight bounds a search that takes a few microseconds, and finds most of
// the points that any search finds.
const smallHeight = 12

// Small returns an x = a/b of the least height, up to the given one and to
// smallHeight, at which g, of even degree, is a square. Where machine words would overflow, it
// tries only 0 and ±1.
func Small(g zx.Poly, height int) (a, b int64, ok bool) {
	room := 62 - zx.BitLen(g) - bits.Len(uint(len(g)))
	if room < len(g) {
		for _, x := range []int64{0, 1, -1} {
			if _, square := zx.IsSquare(zx.Eval(g, big.NewInt(x))); square {
				return x, 1, true
			}
		}
		return 0, 0, false
	}
	coefficients := lists.Map(g, (*big.Int).Int64)
	square := func(a, b int64) bool {
		value, power := int64(0), int64(1)
		for i := len(coefficients) - 1; i >= 0; i-- {
			value, power = value*a+coefficients[i]*power, power*b
		}
		root := int64(math.Round(math.Sqrt(float64(max(value, 0)))))
		return root*root == value
	}
	if square(0, 1) {
		return 0, 1, true
	}
	for h := int64(1); h <= min(int64(height), smallHeight, 1<<(room/(len(g)-1))); h++ {
		for other := int64(1); other <= h; other++ {
			for _, x := range [...][2]int64{{h, other}, {-h, other}, {other, h}, {-other, h}} {
				if (h|other)&1 == 1 && square(x[0], x[1]) {
					return x[0], x[1], true
				}
			}
		}
	}
	return 0, 0, false
}
