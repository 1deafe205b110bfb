package sieve

import (
	"math/bits"
	"slices"
)

// A vector is a combination of the generators.
type vector = []uint64

// A form is a homomorphism from the vectors onto Z/n.
type form struct {
	n      uint64
	values vector // on the generators
}

func (f form) of(x vector) uint64 {
	var high, low, carry uint64
	for i, a := range f.values {
		h, l := bits.Mul64(a, x[i])
		low, carry = bits.Add64(low, l, 0)
		high += h + carry
	}
	_, rest := bits.Div64(high, low, f.n) // the entries of x add up to less than 2⁶⁴
	return rest
}

func sizeOf(forms []form) uint64 {
	size := uint64(1)
	for _, f := range forms {
		size *= f.n
	}
	return size
}

// cyclicFactors decomposes Zᵏ modulo the rows and modulo q, a power of a prime.
// There an entry of least valuation divides all others. The largest comes first.
func cyclicFactors(rows []vector, k int, q uint64) (forms []form) {
	left, change := make([]vector, len(rows)), identity(k)
	for i, row := range rows {
		left[i] = make(vector, k)
		for j, a := range row {
			left[i][j] = a % q
		}
	}
	for done := 0; done < k; done++ {
		least, row, column := q, 0, done
		for i := 0; i < len(left) && least > 1; i++ {
			for j := done; j < k; j++ {
				if d := gcd(left[i][j], q); d < least {
					least, row, column = d, i, j
				}
			}
		}
		if least < q {
			change[done], change[column] = change[column], change[done]
			for _, other := range left {
				other[done], other[column] = other[column], other[done]
			}
			pivot := left[row]
			left = slices.Delete(left, row, row+1)
			minus := q - inverseMod(pivot[done]/least, q)
			for _, other := range left {
				addTimes(other, other[done]/least*minus%q, pivot, q)
			}
			for j := done + 1; j < k; j++ {
				addTimes(change[j], pivot[j]/least*minus%q, change[done], q)
			}
		}
		if least > 1 {
			f := form{least, change[done]}
			for i := range f.values {
				f.values[i] %= least
			}
			forms = append(forms, f)
		}
	}
	slices.Reverse(forms)
	return forms
}

func identity(k int) []vector {
	rows := make([]vector, k)
	for i := range rows {
		rows[i] = make(vector, k)
		rows[i][i] = 1
	}
	return rows
}

// addTimes adds a·y to x, modulo q.
func addTimes(x vector, a uint64, y vector, q uint64) {
	for i := range x {
		high, low := bits.Mul64(a, y[i])
		x[i] = (x[i] + bits.Rem64(high, low, q)) % q
	}
}

func gcd(a, b uint64) uint64 {
	for a != 0 {
		a, b = b%a, a
	}
	return b
}

// inverseMod returns 1/a modulo q < 2⁶³, for a prime to q.
func inverseMod(a, q uint64) uint64 {
	r, s, x, y := int64(q), int64(a%q), int64(0), int64(1)
	for s != 0 {
		r, s, x, y = s, r%s, y, x-r/s*y
	}
	return uint64((x + int64(q)) % int64(q))
}
