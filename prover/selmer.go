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
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/local"
)

// quickSelmerSearch is the height of the search that comes before a descent.
const quickSelmerSearch = 200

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

	prover  *Prover
	curve   scaledCurve
	descent *descent.Set
	// noPointsProof is the certificate of a set that was shown empty without a class group.
	noPointsProof []byte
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
	if err := curve.Check(); err != nil {
		return SelmerSet{}, err
	}
	f := p.newProof(curve)
	set := SelmerSet{Assumes: []string{}, prover: p, curve: f.curve}
	err := set.session(ctx, func(s *pari.Session, k *parinf.Field, base local.Base) error {
		if set.noPointsProof = f.quickNoPoints(s); set.noPointsProof != nil {
			set.descent = descent.Empty(curve.Genus(), p.options.PrimeBound)
			return nil
		}
		set.curve.shrink(s)
		set.descent = descent.Run(s, base, set.curve.g, descent.Options{
			PrimeBound: p.options.PrimeBound,
			Certify:    p.options.Certify,
			Progress:   f.enter,
			Cache:      &p.fields,
			Search: func(thorough bool) []descent.X {
				points := set.curve.search(s, k, p.selmerSearchHeight(thorough))
				if thorough {
					points = append(points, set.curve.searchReduced(s, p.options.SearchHeight)...)
				}
				return points
			},
		})
		for _, class := range set.descent.Classes {
			c := SelmerClass{Delta: class.Delta}
			for _, x := range class.Points {
				c.Points = append(c.Points, set.curve.knownPoint(s, k, x))
			}
			set.Classes = append(set.Classes, c)
		}
		return nil
	})
	if errors.Is(err, context.DeadlineExceeded) {
		return SelmerSet{}, fmt.Errorf("time ran out at the stage %q: %w", f.stage, err)
	} else if err != nil {
		return SelmerSet{}, err
	}
	set.Exact, set.PrimeBound = set.descent.Exact, set.descent.Bound
	if set.descent.GRH {
		set.Assumes = []string{"GRH"}
	}
	return set, nil
}

// quickNoPoints returns a verified certificate that a curve over Q has no points,
// if one can be found without a class group. Such a certificate obstructs each
// class, so it shows that the set is empty.
func (f *proof) quickNoPoints(s *pari.Session) []byte {
	if !f.curve.k.IsQ() || !f.overQ(s).withoutClassGroups(f.prover.selmerSearchHeight(false)) || f.cert.NoPoints == nil {
		return nil
	}
	result, err := f.result()
	if err != nil {
		s.Fail(err)
	}
	return result.Certificate
}

// selmerSearchHeight returns the height of a search for the points of the
// classes, or 0 if an earlier search has gone as far. By default the full height
// is searched only for a class that the quick search leaves without a point.
func (p *Prover) selmerSearchHeight(thorough bool) int {
	switch height := p.options.SearchHeight; {
	case height == DefaultSearchHeight && !thorough:
		return quickSelmerSearch
	case height != DefaultSearchHeight && thorough:
		return 0
	default:
		return height
	}
}

// session runs work with the base field of the set, within Options.Timeout.
func (set SelmerSet) session(ctx context.Context, work func(*pari.Session, *parinf.Field, local.Base) error) error {
	if set.prover == nil {
		return errors.New("the Selmer set was not made by Prover.Selmer")
	}
	ctx, cancel := set.prover.limited(ctx)
	defer cancel()
	return pari.Do(ctx, func(s *pari.Session) error {
		k := parinf.New(s, set.curve.k)
		return work(s, k, local.FieldBase(s, k))
	})
}

// ClassOf returns the index in Classes of the class of a point.
func (set SelmerSet) ClassOf(ctx context.Context, point certificate.Point) (index int, err error) {
	err = set.session(ctx, func(s *pari.Session, _ *parinf.Field, base local.Base) error {
		x, err := set.curve.abscissa(point)
		if err == nil {
			index = set.descent.ClassOf(s, base, x)
		}
		return err
	})
	return index, err
}

// PointAt returns a point with the given x-coordinate, or at infinity. The
// other point there has the same class.
func (set SelmerSet) PointAt(ctx context.Context, x []*big.Rat, infinite bool) (point certificate.Point, err error) {
	err = set.session(ctx, func(_ *pari.Session, k *parinf.Field, _ local.Base) error {
		point, err = set.curve.pointAt(k, descent.X{Infinite: infinite, Value: k.K.Reduce(x)})
		return err
	})
	return point, err
}
