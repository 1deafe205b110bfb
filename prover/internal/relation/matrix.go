package relation

import (
	"math/bits"

	"github.com/twocover/twocover/internal/arith/f2"
)

// A matrix is an echelon form over F₂ that grows by rows. A row's pivot is its
// highest column. Those belong to the largest primes, where rows are sparse, and
// a row gets shorter as it is reduced.
type matrix struct {
	pivots []int32 // by column: 1 + the row with that pivot, or 0
	rows   []row
}

type row struct {
	reduced   f2.Vec
	used      f2.Vec // the earlier reduced rows that were added to it
	relations [2]*Relation
}

func (m *matrix) hasPivot(column int) bool { return column < len(m.pivots) && m.pivots[column] != 0 }

// reduce reduces v in place, fully or until its highest column has no pivot. It
// returns what is left, and the reduced rows that it added.
func (m *matrix) reduce(v f2.Vec, fully bool) (rest, used f2.Vec) {
	used = make(f2.Vec, len(m.rows)/64+1)
	for i := len(v) - 1; i >= 0; i-- {
		for pending := ^uint64(0); v[i]&pending != 0; {
			bit := bits.Len64(v[i]&pending) - 1
			pending = 1<<bit - 1
			if column := 64*i + bit; m.hasPivot(column) {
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

// insert adds the row of one or two relations. If it depends on the earlier
// rows, insert returns the relations of the dependency.
func (m *matrix) insert(v f2.Vec, relations []*Relation) f2.Vec {
	rest, used := m.reduce(v, false)
	pivot := rest.Top()
	if pivot < 0 {
		product := m.expand(used)
		for _, r := range relations {
			product.Flip(r.id)
		}
		return product
	}
	added := row{reduced: rest, used: used}
	copy(added.relations[:], relations)
	m.rows = append(m.rows, added)
	for len(m.pivots) <= pivot {
		m.pivots = append(m.pivots, 0)
	}
	m.pivots[pivot] = int32(len(m.rows))
	return nil
}

// expand turns a set of reduced rows, which it overwrites, into the set of
// relations that has the same sum.
func (m *matrix) expand(used f2.Vec) f2.Vec {
	product := f2.Vec{}
	for i := used.Top(); i >= 0; i-- {
		if !used.Bit(i) {
			continue
		}
		used.Add(m.rows[i].used)
		for _, r := range m.rows[i].relations {
			if r != nil {
				product.Flip(r.id)
			}
		}
	}
	return product
}
