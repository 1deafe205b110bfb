package fp

import "slices"

// Echelon puts a square matrix in reduced echelon form, and returns the pivot of each row.
func (k Field) Echelon(m [][]uint64) (pivots []int) {
	for j := range m {
		rest := m[len(pivots):]
		i := slices.IndexFunc(rest, func(row []uint64) bool { return row[j] != 0 })
		if i < 0 {
			continue
		}
		rest[0], rest[i] = rest[i], rest[0]
		row, inverse := rest[0][j:], k.Inv(rest[0][j])
		for c := range row {
			row[c] = k.Mul(row[c], inverse)
		}
		for other := range m {
			if minus := k.Neg(m[other][j]); other != len(pivots) && minus != 0 {
				for c, entry := range row {
					m[other][j+c] = k.Reduce(m[other][j+c] + minus*entry)
				}
			}
		}
		pivots = append(pivots, j)
	}
	return pivots
}

// Eliminate clears v, in place, at the first non-zero entry of each row in turn. If
// each row is cleared by those before it, v ends as zero just when it is in their span.
func (k Field) Eliminate(v []uint64, rows [][]uint64) {
	for _, row := range rows {
		pivot := slices.IndexFunc(row, func(c uint64) bool { return c != 0 })
		factor := k.Neg(k.Mul(v[pivot], k.Inv(row[pivot])))
		for i, c := range row {
			v[i] = k.Reduce(v[i] + factor*c)
		}
	}
}

// Determinant returns that of a square matrix, which it overwrites.
func (k Field) Determinant(m [][]uint64) uint64 {
	determinant := uint64(1)
	for j := range m {
		i := slices.IndexFunc(m[j:], func(row []uint64) bool { return row[j] != 0 })
		if i < 0 {
			return 0
		}
		if i > 0 {
			m[j], m[j+i], determinant = m[j+i], m[j], k.Neg(determinant)
		}
		determinant = k.Mul(determinant, m[j][j])
		minus := k.Neg(k.Inv(m[j][j]))
		for _, row := range m[j+1:] {
			factor := k.Mul(row[j], minus)
			for c := j; c < len(row); c++ {
				row[c] = k.Reduce(row[c] + factor*m[j][c])
			}
		}
	}
	return determinant
}
