// Package echelon eliminates the valuations of relations over F₂.
package echelon

import (
	"math/bits"

	"github.com/twocover/twocover/internal/arith/f2"
)

// A Matrix is an echelon form that grows by rows. A row's pivot is its highest
// column. Those belong to the largest primes, where rows are sparse, and a row
// gets shorter as it is reduced. The zero Matrix has no rows.
type Matrix struct {
	pivots []int32 // by column: 1 + the row with that pivot, or 0
	rows   []row
}

type row struct {
	reduced   f2.Vec
	used      f2.Vec // the earlier reduced rows that were added to it
	relations []int
}

// Rank returns the number of independent rows.
func (m *Matrix) Rank() int { return len(m.rows) }

// HasPivot reports whether some row has its pivot in the column.
func (m *Matrix) HasPivot(column int) bool { return column < len(m.pivots) && m.pivots[column] != 0 }

// Relations returns the set of the relations that make up the independent rows.
func (m *Matrix) Relations() (set f2.Vec) {
	for _, r := range m.rows {
		for _, id := range r.relations {
			if !set.Bit(id) {
				set.Flip(id)
			}
		}
	}
	return set
}

// Reduce reduces v in place. It returns what is left, and the reduced rows that it
// added.
func (m *Matrix) Reduce(v f2.Vec) (rest, used f2.Vec) { return m.reduce(v, true) }

// reduce is Reduce, fully or until the highest column has no pivot.
func (m *Matrix) reduce(v f2.Vec, fully bool) (rest, used f2.Vec) {
	used = make(f2.Vec, len(m.rows)/64+1)
	for i := len(v) - 1; i >= 0; i-- {
		for pending := ^uint64(0); v[i]&pending != 0; {
			bit := bits.Len64(v[i]&pending) - 1
			pending = 1<<bit - 1
			if column := 64*i + bit; m.HasPivot(column) {
				r := int(m.pivots[column] - 1)
				v.Add(m.rows[r].reduced)
				used[r/64] |= 1 << (r % 64)
			} else if !fully {
				return v[:i+1], used
			}
		}
	}
	return v, used
}

// Insert takes over v, the row of the product of the relations with the given
// numbers. If it depends on the earlier rows, Insert returns the relations of the
// dependency, and otherwise nil.
func (m *Matrix) Insert(v f2.Vec, relations []int) f2.Vec {
	rest, used := m.reduce(v, false)
	pivot := rest.Top()
	if pivot < 0 {
		product := m.Expand(used)
		for _, id := range relations {
			product.Flip(id)
		}
		return product
	}
	m.rows = append(m.rows, row{rest, used, relations})
	for len(m.pivots) <= pivot {
		m.pivots = append(m.pivots, 0)
	}
	m.pivots[pivot] = int32(len(m.rows))
	return nil
}

// Expand turns a set of reduced rows, which it overwrites, into the set of
// relations that has the same sum.
func (m *Matrix) Expand(used f2.Vec) f2.Vec {
	product := f2.Vec{}
	for i := used.Top(); i >= 0; i-- {
		if !used.Bit(i) {
			continue
		}
		used.Add(m.rows[i].used)
		for _, id := range m.rows[i].relations {
			product.Flip(id)
		}
	}
	return product
}
