package cache

import (
	"errors"
	"fmt"
	"slices"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier"
)

// This file has what an entry holds beside its certificate.

// A SelmerSet is a prover.SelmerSet, with the effort on which it depends. The
// certificate vouches for its size and what it assumes, and its points are
// checked to be on the curve. The rest is the word of the prover that stored it.
type SelmerSet struct {
	Effort     Effort        `cbor:"0,keyasint"`
	Classes    []SelmerClass `cbor:"1,keyasint"`
	Exact      bool          `cbor:"2,keyasint"`
	PrimeBound int           `cbor:"3,keyasint"`
	Assumes    []string      `cbor:"4,keyasint"`
}

// A SelmerClass converts to and from prover.SelmerClass.
type SelmerClass struct {
	Delta  certificate.Poly
	Points []certificate.Point
}

func (set *SelmerSet) check(statement verifier.Statement) error {
	if statement.Claim != verifier.Selmer && statement.Claim != verifier.NoPoints || len(set.Classes) != statement.Classes {
		return errors.New("its Selmer set is not that of its certificate")
	}
	if slices.Contains(statement.Assumes, grh) && !slices.Contains(set.Assumes, grh) {
		return errors.New("its Selmer set omits that it assumes GRH")
	}
	for _, class := range set.Classes {
		if len(class.Delta) == 0 || slices.ContainsFunc(class.Delta, hasNil) {
			return errors.New("its Selmer set has a malformed class")
		}
		for _, point := range class.Points {
			if _, err := checkPoint(statement.Curve, point); err != nil {
				return fmt.Errorf("a point of its Selmer set is rejected: %w", err)
			}
		}
	}
	return nil
}

// A PartialList has the known points of a curve that may have others. They are checked
// to be on it.
type PartialList struct {
	Points []certificate.Point `cbor:"0,keyasint,omitempty"`
	// Infinite, if set, is the certificate of a positive rank in genus 1. With one of
	// the points, it shows that there are infinitely many.
	Infinite []byte `cbor:"1,keyasint,omitempty"`
}

// checked returns the list with each point once, as the verifier reads it.
func (list PartialList) checked(curve arith.Curve, limits verifier.Limits) (*PartialList, error) {
	points := make([]certificate.Point, len(list.Points))
	for i, point := range list.Points {
		var err error
		if points[i], err = checkPoint(certificate.Curve(curve), point); err != nil {
			return nil, fmt.Errorf("a point of its list is rejected: %w", err)
		}
	}
	if list.Infinite != nil {
		// In genus 1 no hypothesis enters the lower bound.
		statement, err := verifyFor(curve, list.Infinite, limits)
		if err != nil {
			return nil, err
		} else if curve.Genus() != 1 || len(points) == 0 || statement.RankLower == 0 {
			return nil, errors.New("it does not show that there are infinitely many points")
		}
	}
	return &PartialList{sorted(points), list.Infinite}, nil
}

// A RankNote has what a prover knows of a rank beyond its certificate. It is the word
// of the prover that stored it.
type RankNote struct {
	// SelmerRank is that of prover.RankBounds, and so −1 if it is not known.
	SelmerRank int `cbor:"0,keyasint"`
}
