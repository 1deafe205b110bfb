package verifier

import "slices"

// A matrix is a list of rows, each of them a vector of integers held as a poly.
type matrix []poly

// apply returns the vector times the matrix, which has at least as many rows.
func (c *checker) apply(vector poly, m matrix) poly {
	c.spend(60)
	c.room(int64(len(m)) * vector.bytes())
	sum := make(poly, len(m))
	for i, a := range vector {
		for j := 0; j < len(m[i]) && a != zero; j++ {
			sum[j] = c.add(sum[j], c.mul(a, m[i][j]))
		}
	}
	return sum.trim()
}

// beside returns the row of n entries, followed by entry times unit vector i.
func beside(row poly, n, i int, entry integer) poly {
	return append(append(slices.Clone(row), make(poly, n-len(row)+i)...), entry).trim()
}

// eliminate makes the first n columns of the rows diagonal, over Q or modulo p,
// and returns at most n rows: fewer if those columns have a lower rank.
func (c *checker) eliminate(rows matrix, n int, p integer) matrix {
	defer c.restore(c.memory)
	tidy := func(row poly) poly {
		if p != zero {
			return row.each(c.mod, p)
		}
		_, part := c.primitive(row)
		return part
	}
	for i := range rows {
		rows[i] = tidy(rows[i])
	}
	for i := range n {
		j := slices.IndexFunc(rows[i:], func(row poly) bool { return row.at(i) != zero })
		if j < 0 {
			return rows[:i]
		}
		rows[i], rows[i+j] = rows[i+j], rows[i]
		for j, row := range rows {
			if j != i && row.at(i) != zero {
				rows[j] = tidy(c.addPoly(c.scaled(row, rows[i][i]), c.scaled(rows[i], row[i].neg())))
				c.hold(rows[j].bytes() - row.bytes())
			}
		}
	}
	return rows[:n]
}
