package prover

import (
	"context"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
)

// An Outcome is the verdict on a curve.
type Outcome string

// The outcomes. Only Options.Sieve allows the last.
const (
	Point     Outcome = "point"     // the curve has a rational point
	Local     Outcome = "local"     // it has no point over some completion
	Descent   Outcome = "descent"   // it has points everywhere locally, and an empty fake Selmer set
	Undecided Outcome = "undecided" // none of these was shown
	Sieve     Outcome = "sieve"     // the Mordell–Weil sieve leaves no point
)

// A Result is the verdict on a curve, with its evidence.
type Result struct {
	Outcome Outcome
	// Point is set for the outcome Point, on the model that was given.
	Point *certificate.Point
	// Place is set for the outcome Local: "real", or a prime.
	Place string
	// Reason says why the outcome is Undecided.
	Reason string
	// TimedOut is true if more time could change an Undecided outcome.
	TimedOut bool
	// Certificate is the encoded proof of every outcome but Undecided.
	Certificate []byte
	// Assumes is ["GRH"] if the outcome Sieve rests on that. No other outcome does.
	Assumes []string
}

// Prove decides whether a curve has a rational point. If Options.Timeout passes,
// the outcome is Undecided; if ctx ends, the error is that of ctx. It is an
// error too if the work outgrows its share of the memory.
func (p *Prover) Prove(ctx context.Context, curve arith.Curve) (Result, error) {
	r, err := p.inner.Prove(ctx, curve)
	return Result{Outcome(r.Outcome), r.Point, r.Place, r.Reason, r.TimedOut, r.Certificate, r.Assumes}, err
}
