package sieve

import (
	"math/bits"

	"github.com/twocover/twocover/verifier/internal/exact"
)

// A form maps vectors onto the integers modulo n.
type form struct {
	n            uint64
	coefficients vector // below n
}

func (f form) at(x vector) uint64 {
	var high, low uint64
	for i, a := range f.coefficients {
		h, l := bits.Mul64(a, x[i])
		l, carry := bits.Add64(low, l, 0)
		high, low = high+h+carry, l
	}
	if high == 0 {
		return low % f.n
	}
	return bits.Rem64(high, low, f.n)
}

func sizeOf(forms []form) uint64 {
	size := uint64(1)
	for _, f := range forms {
		size *= f.n
	}
	return size
}

// quotient writes Zᵏ modulo the rows and modulo e < 2³¹ as a product of cyclic
// groups, none trivial, and returns the projections onto them. For a prime e,
// they are a basis of the forms that vanish on the rows.
func quotient(c *exact.Checker, rows []vector, k int, e uint64) (forms []form) {
	// Column j holds the values of a form on the rows, then its coefficients.
	m := len(rows)
	c.Spend(int64(100 + 5*k*(m+k+8)))
	c.Room(int64(8 * k * (m + k)))
	columns := make([]vector, k)
	for j := range columns {
		columns[j] = make(vector, m+k)
		for i, row := range rows {
			columns[j][i] = row[j] % e
		}
		columns[j][m+j] = 1 % e
	}
	for len(columns) > 0 {
		c.Spend(int64(10 * len(columns) * (m + k)))
		// The least entry becomes the pivot, in the first column.
		pivot, row, column := e, 0, 0
		for j := range columns {
			for i, a := range columns[j][:m] {
				if a != 0 && a < pivot {
					pivot, row, column = a, i, j
				}
			}
		}
		columns[0], columns[column] = columns[column], columns[0]
		if pivot < e && !eliminate(columns, m, row, e) {
			continue
		}
		if f := (form{gcd(pivot, e), columns[0][m:]}); f.n > 1 {
			for i := range f.coefficients {
				f.coefficients[i] %= f.n
			}
			forms = append(forms, f)
		}
		columns = columns[1:]
	}
	return forms
}

// eliminate reduces the row of the pivot modulo the pivot, and then its column.
// It reports whether only the pivot is left in both.
func eliminate(columns []vector, m, row int, e uint64) bool {
	first, clean := columns[0], true
	for _, other := range columns[1:] {
		if q := other[row] / first[row]; q != 0 {
			for i, a := range first {
				other[i] = (other[i] + (e-q)*a) % e
			}
		}
		clean = clean && other[row] == 0
	}
	if !clean {
		return false
	}
	for i := range m { // the pivot is alone in its row, so no other column changes
		if i != row {
			first[i] %= first[row]
			clean = clean && first[i] == 0
		}
	}
	return clean
}
