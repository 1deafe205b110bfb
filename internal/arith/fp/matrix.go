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
