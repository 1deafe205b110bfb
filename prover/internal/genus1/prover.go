package genus1

import (
	"context"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
)

// A Prover answers the two questions on which the descents rest. The types here
// mean what their namesakes in package prover do.
type Prover interface {
	Selmer(context.Context, arith.Curve) (classes []SelmerClass, assumes []string, err error)
	Prove(context.Context, arith.Curve) (Verdict, error)
}

// A SelmerClass is a class of the first descent, with its known points.
type SelmerClass struct {
	Delta  nf.Poly
	Points []certificate.Point
}

// A Verdict says whether a quartic has a point.
type Verdict struct {
	Outcome     Outcome
	Point       *certificate.Point
	Reason      string
	TimedOut    bool
	Certificate []byte
}

// An Outcome is the verdict on a quartic with points everywhere locally.
type Outcome string

// The three outcomes.
const (
	Point     Outcome = "point"
	Empty     Outcome = "descent"
	Undecided Outcome = "undecided"
)
