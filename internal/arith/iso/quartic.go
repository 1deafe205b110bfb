package iso

import "github.com/twocover/twocover/internal/arith/nf"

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

// Jacobian returns x³ − 27I·x − 27J, for the binary quartic g.
func Jacobian(k nf.Field, g nf.Poly) nf.Poly {
	ij := k.PolyScale(Invariants(k, g), nf.Int64(-27))
	return nf.Poly{nf.Coeff(ij, 1), nf.Coeff(ij, 0), nil, nf.Int64(1)}
}
