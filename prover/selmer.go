package prover

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/strategy"
)

// ErrNoPoint is wrapped by the error for a point that is not on the curve, and
// for an x that is the coordinate of no rational point.
var ErrNoPoint = model.ErrNoPoint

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
	// Assumes is ["GRH"] if the set rests on a bound for the generators of a class
	// group that was not proved, and otherwise empty, but not nil.
	Assumes []string

	prover *strategy.Prover
	inner  strategy.Selmer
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

// Selmer computes the fake 2-Selmer set of a curve. If Options.Timeout passes,
// the error wraps context.DeadlineExceeded and names the stage that was cut short.
func (p *Prover) Selmer(ctx context.Context, curve arith.Curve) (SelmerSet, error) {
	inner, err := p.inner.Selmer(ctx, curve)
	if err != nil {
		return SelmerSet{}, err
	}
	set := SelmerSet{Exact: inner.Set.Exact, PrimeBound: inner.Set.Bound, Assumes: inner.Assumes(), prover: p.inner, inner: inner}
	set.Classes = lists.Map(inner.Classes, func(class strategy.SelmerClass) SelmerClass { return SelmerClass(class) })
	return set, nil
}

var errNoSet = errors.New("the Selmer set was not made by Prover.Selmer")

// session runs work with the base field of the set, within Options.Timeout.
func (set SelmerSet) session(ctx context.Context, work func(*pari.Session, *parinf.Field, local.Base) error) error {
	if set.prover == nil {
		return errNoSet
	}
	return set.prover.InField(ctx, set.inner.Curve.K, work)
}

// ClassOf returns the index in Classes of the class of a point.
func (set SelmerSet) ClassOf(ctx context.Context, point certificate.Point) (index int, err error) {
	err = set.session(ctx, func(s *pari.Session, _ *parinf.Field, base local.Base) error {
		x, err := set.inner.Curve.Abscissa(point)
		if err == nil {
			index = set.inner.ClassOf(s, base, x)
		}
		return err
	})
	return index, err
}

// PointAt returns a point with the given x-coordinate, or at infinity. The
// other point there has the same class.
func (set SelmerSet) PointAt(ctx context.Context, x []*big.Rat, infinite bool) (point certificate.Point, err error) {
	err = set.session(ctx, func(_ *pari.Session, k *parinf.Field, _ local.Base) error {
		point, err = set.inner.Curve.PointAt(k, model.X{Infinite: infinite, Value: k.K.Reduce(x)})
		return err
	})
	return point, err
}

// Certificate builds the encoded certificate of the set, and has the verifier
// check it. That of an empty set claims that there are no points, and assumes
// nothing, whatever Assumes says. That of any other set proves that its
// generators span A(2,S), and assumes what Assumes says. Where that proof is out
// of reach, the span is the prover's word.
func (set SelmerSet) Certificate(ctx context.Context) ([]byte, error) {
	if set.prover == nil {
		return nil, errNoSet
	} else if len(set.inner.Classes) == 0 {
		return set.noPoints(ctx)
	}
	return set.prover.SelmerCertificate(ctx, set.inner)
}

// noPoints returns the certificate of an empty set.
func (set SelmerSet) noPoints(ctx context.Context) ([]byte, error) {
	if set.inner.NoPoints != nil {
		return set.inner.NoPoints, nil
	}
	result, err := set.prover.Prove(ctx, set.inner.Curve.Curve)
	switch {
	case err != nil:
		return nil, err
	case result.TimedOut:
		return nil, fmt.Errorf("%s: %w", result.Reason, context.DeadlineExceeded)
	case result.Outcome == strategy.Undecided:
		return nil, fmt.Errorf("no certificate for the empty Selmer set: %s", result.Reason)
	case result.Outcome == strategy.Point:
		return nil, errors.New("internal error: the Selmer set is empty, but the curve has a point")
	}
	return result.Certificate, nil
}
