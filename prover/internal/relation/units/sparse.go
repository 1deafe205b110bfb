package units

import (
	"cmp"
	"math"
	"slices"

	"github.com/twocover/twocover/prover/internal/lattice"
	"github.com/twocover/twocover/prover/internal/relation/box"
)

const (
	// sparseFrom is the degree from which a box is a poor guess at the short vectors. Its typical
	// member has many terms, and the norm grows with the power n/2 of their number.
	sparseFrom = 16
	// sparseTerms bounds the terms of a sparse vector, and sparseTried how many such are factored.
	sparseTerms, sparseTried = 3, 1000
)

// A sparse vector is a sum of a few members of a basis, each with a sign.
type sparse struct {
	norm  float64
	terms [sparseTerms]struct{ index, sign int8 }
}

// searchSparse offers the smooth ones among the sparse vectors of least norm. It reports whether
// the demand wants more, and whether there were plenty to try.
func (g *Group) searchSparse(p *pool, d demand) (more, plenty bool) {
	var found []sparse
	sums := lattice.Matrix[float64](sparseTerms+1, g.n)
	var extend func(v sparse, depth, index int, sign int8)
	extend = func(v sparse, depth, index int, sign int8) {
		sum := sums[depth+1]
		copy(sum, sums[depth])
		lattice.AddMultiple(sum, p.images[index], float64(sign))
		v.terms[depth].index, v.terms[depth].sign = int8(index), sign
		if v.norm = math.Abs(box.Norm(g.reals, sum, origin[:])) / p.norm; v.norm < exactBelow {
			found = append(found, v)
		}
		for next := 0; next < index && depth+1 < sparseTerms; next++ {
			extend(v, depth+1, next, 1)
			extend(v, depth+1, next, -1)
		}
	}
	for top := p.generic; top < g.n; top++ {
		extend(sparse{}, 0, top, 1)
	}
	g.s.Check()
	slices.SortStableFunc(found, func(u, v sparse) int { return cmp.Compare(u.norm, v.norm) })
	x := make([]int64, g.n)
	for _, v := range found[:min(len(found), sparseTried)] {
		clear(x)
		for _, term := range v.terms {
			lattice.AddMultiple(x, p.basis[term.index], int64(term.sign))
		}
		if r := g.factor(x, p.special, d, false); r != nil && !d.take(r) {
			return false, false
		}
	}
	return true, len(found) >= sparseTried
}
