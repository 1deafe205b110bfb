package span

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/twocover/twocover/verifier/internal/exact"
)

// checkRelations returns the number of places above the bound at which a relation
// has an odd valuation, and the rank of the valuations outside S, modulo 2.
func (f *Field) checkRelations(relations [][]int64, bound uint64) (large, rank int) {
	var columns []*place
	rows := make([][]*place, len(relations))
	for i, relation := range relations {
		if len(relation) > f.degree() {
			exact.Reject(kindRelation, "relation %d has more than %d coordinates", i+1, f.degree())
		}
		u := f.number(whole(exact.PolyOf(relation...)))
		norm := f.norm(u)
		powers, smooth := f.factor(f.unlisted(norm))
		if !smooth {
			exact.Reject(kindRelation, "the norm of relation %d is not smooth", i+1)
		}
		rows[i] = f.oddPlaces(u, norm, powers)
		f.Hold(24 + 16*int64(len(rows[i])))
		for _, w := range rows[i] {
			if w.column == 0 {
				if columns, w.column = append(columns, w), 1; w.norm > bound {
					large++
				}
			}
		}
	}
	// A relation mostly writes its largest place in smaller ones, so this order
	// leaves little to eliminate. Any order gives the same rank.
	slices.SortStableFunc(columns, func(v, w *place) int { return cmp.Compare(v.norm, w.norm) })
	for i, w := range columns {
		w.column = i + 1
	}
	return large, f.rank(rows, len(columns)+1)
}

// unlisted divides the primes of S and the decomposed primes out of n ≠ 0.
func (f *Field) unlisted(n exact.Integer) exact.Integer {
	for _, d := range f.decomposed {
		_, n = f.Strip(n, d.p)
	}
	return f.without(f.primes, n)
}

// A chunk is one word of a row that is not zero.
type chunk struct {
	index int
	bits  uint64
}

// rank eliminates over F₂, from the last column down.
func (f *Field) rank(rows [][]*place, columns int) (rank int) {
	defer f.Restore(f.Memory)
	pivots := make([][]chunk, columns) // the row that ends in each column
	row := make([]uint64, columns/64+1)
	for _, places := range rows {
		f.Spend(100 + 2*int64(len(row)))
		for _, w := range places {
			row[w.column/64] ^= 1 << (w.column % 64)
		}
		for top := len(row) - 1; top >= 0; {
			if row[top] == 0 {
				top--
				continue
			}
			last := 64*top + bits.Len64(row[top]) - 1
			if pivots[last] == nil {
				for i, word := range row[:top+1] {
					if word != 0 {
						pivots[last] = append(pivots[last], chunk{i, word})
					}
				}
				f.Hold(16 * int64(cap(pivots[last])))
				rank++
			}
			f.Spend(5 + int64(len(pivots[last])))
			for _, c := range pivots[last] {
				row[c.index] ^= c.bits
			}
		}
	}
	return rank
}
