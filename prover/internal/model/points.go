package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/iso"
	"github.com/twocover/twocover/internal/arith/nf"
)

// ErrNoDivisor is prover.ErrNoDivisor.
var ErrNoDivisor = errors.New("not a divisor on the curve")

// PointsAt returns all the points with any of the given x, once each and in order.
func (c Curve) PointsAt(k Rooter, xs []X) []certificate.Point {
	points := []certificate.Point{}
	for _, x := range xs {
		if point, err := c.PointAt(k, x); err == nil {
			other := point
			other.Y = nf.Neg(nf.Add(point.Y, c.value(c.H, 1, x)))
			points = append(points, point, other)
		}
	}
	slices.SortFunc(points, comparePoints)
	return slices.CompactFunc(points, func(a, b certificate.Point) bool { return comparePoints(a, b) == 0 })
}

// CheckDivisor checks that U is not zero, and divides V² + h·V − f.
func (c Curve) CheckDivisor(d certificate.Divisor) error {
	for _, u := range slices.Concat(d.U, d.V) {
		if len(u) > c.K.Degree() || slices.Contains(u, nil) || len(nf.Trim(u)) < len(u) {
			return fmt.Errorf("a pair with a malformed coefficient is %w", ErrNoDivisor)
		}
	}
	u, v := nf.PolyTrim(d.U), nf.PolyTrim(d.V)
	name := fmt.Sprintf("[%.100s, %.100s]", nf.FormatPoly(u, "x"), nf.FormatPoly(v, "x"))
	switch {
	case len(u) == 0:
		return fmt.Errorf("%s is %w: u is zero", name, ErrNoDivisor)
	case len(c.K.PolyMod(nf.PolySub(c.K.PolyMul(v, nf.PolyAdd(v, c.H)), c.F), u)) == 0:
		return nil
	case len(c.H) == 0:
		return fmt.Errorf("%s is %w: u does not divide v^2 - f", name, ErrNoDivisor)
	}
	return fmt.Errorf("%s is %w: u does not divide v^2 + h*v - f", name, ErrNoDivisor)
}

// comparePoints orders points as Compare orders their x, and then by falling y.
func comparePoints(a, b certificate.Point) int { return iso.ComparePoints(iso.Point(a), iso.Point(b)) }

// Compare orders points by a naive height, with infinity first.
func Compare(a, b X) int {
	return iso.ComparePoints(iso.Point{Infinite: a.Infinite, X: a.Value}, iso.Point{Infinite: b.Infinite, X: b.Value})
}
