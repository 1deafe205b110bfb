package rational

import (
	"math/bits"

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
	scalar, degree := ScalarClass(factors), 0
	for _, factor := range factors {
		degree += len(factor) - 1
	}
	dimension := len(factors) - 1
	if scalar != 0 {
		dimension--
	}
	if degree != len(g)-1 {
		return true // the reduction is singular, and the full cover will tell
	}
	if dimension <= 0 {
		return false
	}
	seen := map[uint64]bool{}
	PointClasses(k, reduced, factors, func(class uint64) bool {
		seen[min(class, class^scalar)] = true
		return len(seen) < 1<<dimension
	})
	return len(seen) < 1<<dimension
}

// ScalarClass returns the class of a scalar that is no square.
func ScalarClass(factors []fp.Poly) (class uint64) {
	for j, h := range factors {
		class |= uint64(len(h)-1) & 1 << j
	}
	return class
}

// PointClasses calls more with the class of each point of y² = g, until it returns
// false. g is squarefree, with at most 64 monic factors, and bit j of a class is set
// if it is no square modulo factor j.
func PointClasses(k fp.Field, g fp.Poly, factors []fp.Poly, more func(class uint64) bool) {
	twisted := k.NonSquare(g[len(g)-1])
	if !twisted && !more(0) || twisted && len(g)%2 == 0 && !more(ScalarClass(factors)) { // at infinity
		return
	}
	for x := range k.P {
		var class, root uint64
		for j, h := range factors {
			if value := k.Eval(h, x); value == 0 {
				root = 1 << j
			} else if k.NonSquare(value) {
				class |= 1 << j
			}
		}
		// Near a root of g, the missing character is that which makes g a square.
		if square := (bits.OnesCount64(class)%2 == 1) == twisted; square && !more(class) || !square && root != 0 && !more(class|root) {
			return
		}
	}
}
