// Package arith holds the curves that twocover works on, and reads them from
// text.
package arith

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/nf"
)

// A Curve is y² + H(x)·y = F(x) over k = Q(a). Polynomials have their constant
// term first, each coefficient is its coordinates on 1, a, a², …, and no slice
// ends in a zero. A Curve converts to certificate.Curve and back. Nothing in
// twocover modifies one.
type Curve struct {
	// Field is the polynomial that defines k, of degree 2 or more. It is empty
	// for Q.
	Field []*big.Rat
	F, H  [][]*big.Rat
}

// String returns "f" or "[f,h]", in the syntax of PARI/GP.
func (c Curve) String() string {
	if len(c.H) == 0 {
		return nf.FormatPoly(c.F, "x")
	}
	return "[" + nf.FormatPoly(c.F, "x") + "," + nf.FormatPoly(c.H, "x") + "]"
}

// Genus returns the genus of a non-singular curve.
func (c Curve) Genus() int {
	return (len(nf.New(c.Field).CompleteSquare(c.F, c.H)) - 2) / 2
}
