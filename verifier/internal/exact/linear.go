package exact

import (
	"math/big"
	"slices"
)

// A Span is a basis of a subspace of F₂⁶⁴, in which no vector has the top bit of
// an earlier one.
type Span []uint64

// Reduce is a linear map whose kernel is the span.
func (s Span) Reduce(v uint64) uint64 {
	for _, b := range s {
		v = min(v, v^b)
	}
	return v
}

// With adds the differences of the values. It leaves s as it was.
func (s Span) With(values []uint64) Span {
	s = slices.Clip(s)
	for _, value := range values {
		if v := s.Reduce(value ^ values[0]); v != 0 {
			s = append(s, v)
		}
	}
	return s
}

// A Space is a subspace of a space over F₂, by a basis. No vector has the top bit
// of an earlier one.
type Space []*big.Int

// Add enlarges the space by v, which it overwrites.
func (s *Space) Add(c *Checker, v *big.Int) {
	for _, b := range *s {
		if c.Spend(50 + int64(b.BitLen())/32); v.Bit(b.BitLen()-1) == 1 {
			v.Xor(v, b)
		}
	}
	if v.Sign() != 0 {
		c.Hold(64 + int64(v.BitLen())/8)
		*s = append(*s, v)
	}
}

// A Matrix is a list of rows, each of them a vector of integers held as a poly.
type Matrix []Poly

// Apply returns the vector times the matrix, which has at least as many rows.
func (c *Checker) Apply(vector Poly, m Matrix) Poly {
	c.Spend(60)
	c.Room(int64(len(m)) * vector.Bytes())
	sum := make(Poly, len(m))
	for i, a := range vector {
		for j := 0; j < len(m[i]) && a != Zero; j++ {
			sum[j] = c.Add(sum[j], c.Mul(a, m[i][j]))
		}
	}
	return sum.Trim()
}

// Beside returns the row of n entries, followed by entry times unit vector i.
func Beside(row Poly, n, i int, entry Integer) Poly {
	return append(append(slices.Clone(row), make(Poly, n-len(row)+i)...), entry).Trim()
}

// Eliminate makes the first n columns of the rows diagonal, over Q or modulo p,
// and returns at most n rows: fewer if those columns have a lower rank.
func (c *Checker) Eliminate(rows Matrix, n int, p Integer) Matrix {
	defer c.Restore(c.Memory)
	tidy := func(row Poly) Poly {
		if p != Zero {
			return row.Each(c.Mod, p)
		}
		_, part := c.Primitive(row)
		return part
	}
	for i := range rows {
		rows[i] = tidy(rows[i])
	}
	for i := range n {
		j := slices.IndexFunc(rows[i:], func(row Poly) bool { return row.At(i) != Zero })
		if j < 0 {
			return rows[:i]
		}
		rows[i], rows[i+j] = rows[i+j], rows[i]
		for j, row := range rows {
			if j != i && row.At(i) != Zero {
				rows[j] = tidy(c.AddPoly(c.Scaled(row, rows[i][i]), c.Scaled(rows[i], row[i].Neg())))
				c.Hold(rows[j].Bytes() - row.Bytes())
			}
		}
	}
	return rows[:n]
}
