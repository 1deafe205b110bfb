package genus1_test

import (
	"context"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/prover"
	"github.com/twocover/twocover/prover/internal/genus1"
)

// The tests inside the package cannot import package prover, which imports it.
func init() { genus1.RealProver = realProver{} }

type realProver struct{}

var options = prover.Options{SearchHeight: 1000}

func (realProver) Selmer(ctx context.Context, curve arith.Curve) (classes []genus1.SelmerClass, assumes []string, err error) {
	set, err := prover.New(options).Selmer(ctx, curve)
	for _, class := range set.Classes {
		classes = append(classes, genus1.SelmerClass(class))
	}
	return classes, set.Assumes, err
}

func (realProver) Prove(ctx context.Context, quartic arith.Curve) (genus1.Verdict, error) {
	r, err := prover.New(options).Prove(ctx, quartic)
	return genus1.Verdict{Outcome: genus1.Outcome(r.Outcome), Point: r.Point, Certificate: r.Certificate}, err
}
