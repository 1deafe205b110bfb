package prover

import (
	"context"
	"errors"
	"math/big"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
)

// ErrNoPoint is wrapped by the error for a point that is not on the curve, and
// for an x that is the coordinate of no rational point.
var ErrNoPoint = errors.New("not a rational point of the curve")

// A SelmerSet is the fake 2-Selmer set of a curve. Each rational point gives
// one of its classes. A class may come from many points, or from none.
type SelmerSet struct {
	// Classes has one entry for each class, so its length is the size of the set.
	// Those with known points come first.
	Classes []SelmerClass
	// Exact is false if primes were left out that could remove a class.
	Exact bool
	// PrimeBound is the bound in force on the norms of good primes.
	PrimeBound int
	// Assumes is ["GRH"] if the set rests on a class group that was not proved,
	// and otherwise empty, but not nil.
	Assumes []string
}

// A SelmerClass is an element of k[θ] modulo squares and, if the degree is
// even, scalars. θ is a root of f, or of 4f + h² if h is not zero.
type SelmerClass struct {
	// Delta represents the class, as a polynomial in θ. It is x₀ − θ if a known
	// point with y ≠ 0 has the coordinate x₀.
	Delta certificate.Poly
	// Points are the known points that give the class, one for each x, smallest
	// first. The curve may have others.
	Points []certificate.Point
}

// Selmer computes the fake 2-Selmer set of a curve.
func (p *Prover) Selmer(ctx context.Context, curve arith.Curve) (SelmerSet, error) {
	return SelmerSet{}, errors.ErrUnsupported
}

// Certificate builds the encoded certificate of the set, and has the verifier
// check it. That of an empty set claims that there are no points, and assumes
// nothing, whatever Assumes says.
func (set SelmerSet) Certificate(ctx context.Context) ([]byte, error) {
	return nil, errors.ErrUnsupported
}

// ClassOf returns the index in Classes of the class of a point.
func (set SelmerSet) ClassOf(ctx context.Context, point certificate.Point) (int, error) {
	return 0, errors.ErrUnsupported
}

// PointAt returns a point with the given x-coordinate, or at infinity. The
// other point there has the same class.
func (set SelmerSet) PointAt(ctx context.Context, x []*big.Rat, infinite bool) (certificate.Point, error) {
	return certificate.Point{}, errors.ErrUnsupported
}
