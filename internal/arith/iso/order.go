package iso

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/nf"
)

// ComparePoints is the order in which points are listed, over any field: by a naive
// height of x with infinity first, and then by falling x and y.
func ComparePoints(a, b Point) int {
	return cmp.Or(a.height().Cmp(b.height()), slices.CompareFunc(b.X, a.X, (*big.Rat).Cmp),
		nf.Coord(b.Y, 0).Cmp(nf.Coord(a.Y, 0)), slices.CompareFunc(b.Y, a.Y, (*big.Rat).Cmp))
}

func (p Point) height() *big.Int {
	if p.Infinite {
		return big.NewInt(-1)
	}
	h := new(big.Int)
	for _, r := range p.X {
		h.Add(h, slices.MaxFunc([]*big.Int{new(big.Int).Abs(r.Num()), r.Denom()}, (*big.Int).Cmp))
	}
	return h
}
