package local

import (
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/zx"
)

// MissesAClass reports whether y² = g, of even degree, may miss one of the
// unramified classes of square norm modulo p. Such a class is the list of the
// quadratic characters of the factors of g, up to the list of a scalar.
func MissesAClass(k fp.Field, g zx.Poly) bool {
	reduced := k.Poly(g)
	if len(reduced) != len(g) {
		return false
	}
	factors := k.Factor(reduced)
	if len(factors) > 20 {
		return true
	}
	var scalar uint32
	degree := 0
	for i, factor := range factors {
		scalar |= uint32(1-len(factor)%2) << i
		degree += len(factor) - 1
	}
	dimension := len(factors) - 1
	if scalar != 0 {
		dimension--
	}
	if degree != len(g)-1 {
		return true // the reduction is singular, and the full cover will tell
	}
	twisted := k.NonSquare(reduced[len(reduced)-1])
	seen := map[uint32]bool{}
	if !twisted {
		seen[0] = true // at infinity
	}
	for x := uint64(0); x < k.P && dimension > 0 && len(seen) < 1<<dimension; x++ {
		characters, root, square := uint32(0), -1, !twisted
		for i, factor := range factors {
			switch fp.Jacobi(k.Eval(factor, x), k.P) {
			case 0:
				root = i
			case -1:
				characters, square = characters|1<<i, !square
			}
		}
		if root >= 0 && !square { // near a root, its factor takes the character that makes g a square
			characters, square = characters|1<<root, true
		}
		if square {
			seen[min(characters, characters^scalar)] = true
		}
	}
	return dimension > 0 && len(seen) < 1<<dimension
}
