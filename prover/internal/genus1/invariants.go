package genus1

import "github.com/twocover/twocover/internal/arith/nf"

// invariants returns I and J of the binary quartic g. They both vanish exactly
// when it has a triple root.
func invariants(k nf.Field, g nf.Poly) []nf.Elem {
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

// discriminant returns 4I³ − J², which is 27 times that of the binary quartic.
func discriminant(k nf.Field, g nf.Poly) nf.Elem {
	ij := invariants(k, g)
	return nf.Sub(k.Mul(nf.Int64(4), k.Pow(ij[0], 3)), k.Pow(ij[1], 2))
}
