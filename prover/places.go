package prover

import (
	"context"
	"math/big"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/prover/internal/strategy"
)

// A Place is a real or finite place of the base field.
type Place struct {
	// Name is as in Result.Place.
	Name string
	// Prime lies below the place. It is nil for a real place.
	Prime *big.Int
	// Certificate proves that the curve has no point over the completion. It is nil
	// if there are points, for which the prover's word is all.
	Certificate []byte
}

// PlacesWithoutPoints returns every place at which the curve has no local point:
// the real ones, and then by increasing prime. If there is an error, as when
// Options.Timeout passes, it returns those that were found, and there may be more.
func (p *Prover) PlacesWithoutPoints(ctx context.Context, curve arith.Curve) ([]Place, error) {
	return places(p.inner.Places(ctx, curve))
}

// PlacesAbove tests each place above a prime for local points, or each real place
// if prime is nil. If there is an error, it returns those that were decided.
func (p *Prover) PlacesAbove(ctx context.Context, curve arith.Curve, prime *big.Int) ([]Place, error) {
	return places(p.inner.PlacesAbove(ctx, curve, prime))
}

func places(inner []strategy.Place, err error) (list []Place, _ error) {
	for _, place := range inner {
		list = append(list, Place(place))
	}
	return list, err
}
