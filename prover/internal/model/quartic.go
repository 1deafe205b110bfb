package model

import (
	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/nf"
)

// Invariants returns I and J of the binary quartic g. They both vanish exactly
// when it has a triple root.
func Invariants(k nf.Field, g nf.Poly) []nf.Elem {
	sum := func(terms ...[]int) (total nf.Elem) {
		for _, term := range terms {
			product := nf.Int64(int64(term[0]))
			for _, i := range term[1:] {
				product = k.Mul(product, nf.Coeff(g, i))
			}
			total = nf.Add(total, product)
		}
		return total
	}
	// Each term is its coefficient, followed by the indices of its factors gᵢ.
	return []nf.Elem{
		sum([]int{12, 4, 0}, []int{-3, 3, 1}, []int{1, 2, 2}),
		sum([]int{72, 4, 2, 0}, []int{9, 3, 2, 1}, []int{-27, 4, 1, 1}, []int{-27, 3, 3, 0}, []int{-2, 2, 2, 2}),
	}
}

// Discriminant returns 4I³ − J², which is 27 times that of the binary quartic.
func Discriminant(k nf.Field, g nf.Poly) nf.Elem {
	ij := Invariants(k, g)
	return nf.Sub(k.Mul(nf.Int64(4), k.Pow(ij[0], 3)), k.Pow(ij[1], 2))
}

// Jacobian returns y² = x³ − 27I·x − 27J, for a curve of genus 1.
func (c Curve) Jacobian() arith.Curve {
	ij := c.K.PolyScale(Invariants(c.K, c.r), nf.Int64(-27))
	return arith.Curve{Field: c.Field, F: nf.Poly{nf.Coeff(ij, 1), nf.Coeff(ij, 0), nil, nf.Int64(1)}}
}

// JInvariant returns a constant multiple of the j-invariant of a curve of genus 1.
func (c Curve) JInvariant() nf.Elem {
	return c.K.Div(c.K.Pow(Invariants(c.K, c.r)[0], 3), Discriminant(c.K, c.r))
}
