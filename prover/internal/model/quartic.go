package model

import (
	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/iso"
	"github.com/twocover/twocover/internal/arith/nf"
)

// Invariants returns I and J of the binary quartic g.
func Invariants(k nf.Field, g nf.Poly) []nf.Elem { return iso.Invariants(k, g) }

// Discriminant returns 4I³ − J², which is 27 times that of the binary quartic.
func Discriminant(k nf.Field, g nf.Poly) nf.Elem {
	ij := Invariants(k, g)
	return nf.Sub(k.Mul(nf.Int64(4), k.Pow(ij[0], 3)), k.Pow(ij[1], 2))
}

// Jacobian returns y² = x³ − 27I·x − 27J, for a curve of genus 1.
func (c Curve) Jacobian() arith.Curve {
	return arith.Curve{Field: c.Field, F: iso.Jacobian(c.K, c.r)}
}

// JInvariant returns a constant multiple of the j-invariant of a curve of genus 1.
func (c Curve) JInvariant() nf.Elem {
	return c.K.Div(c.K.Pow(Invariants(c.K, c.r)[0], 3), Discriminant(c.K, c.r))
}
