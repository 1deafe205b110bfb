package prover

import (
	"context"
	"errors"
	"fmt"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/verifier"
)

// A proof is the work on one curve.
type proof struct {
	prover *Prover
	curve  scaledCurve
	stage  string
	// The result is a claim in cert, or else the reason why there is none.
	cert   certificate.Certificate
	reason string
	// verified is the result of cert, if the verifier has accepted it already.
	verified *Result
	// sign is added to the reason if time runs out.
	sign string
}

func (p *Prover) newProof(curve arith.Curve) *proof {
	return &proof{prover: p, curve: newScaledCurve(curve), stage: "searching for points", cert: certificate.Certificate{Curve: certificate.Curve(curve)}}
}

// Prove decides whether a curve has a rational point. If Options.Timeout passes,
// the outcome is Undecided; if ctx ends, the error is that of ctx.
func (p *Prover) Prove(ctx context.Context, curve arith.Curve) (Result, error) {
	if err := curve.Check(); err != nil {
		return Result{}, err
	}
	limited := ctx
	if p.options.Timeout > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, p.options.Timeout)
		defer cancel()
	}
	f := p.newProof(curve)
	decide := f.decideOverQ
	if !f.curve.k.IsQ() {
		decide = f.decideOverField
		f.enter("the integers of the field")
	}
	err := pari.Do(limited, decide)
	_, failed := errors.AsType[*pari.Error](err)
	switch {
	case errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil:
		return Result{Outcome: Undecided, TimedOut: true, Reason: fmt.Sprintf("time ran out at the stage %q%s", f.stage, f.sign)}, nil
	case errors.Is(err, local.ErrCoverTooLarge):
		return Result{Outcome: Undecided, Reason: err.Error()}, nil
	case failed:
		return Result{}, fmt.Errorf("at the stage %q: %w", f.stage, err)
	case err != nil:
		return Result{}, err
	case f.reason != "":
		return Result{Outcome: Undecided, Reason: f.reason}, nil
	}
	return f.result()
}

// result returns what the verifier makes of the claim.
func (f *proof) result() (Result, error) {
	if f.verified != nil {
		return *f.verified, nil
	}
	f.enter("verifying")
	return verifiedResult(&f.cert)
}

func (f *proof) enter(stage string) {
	f.stage = stage
	f.prover.options.Progress(stage)
}

// descend computes the fake Selmer set of y² = g from class groups. It returns
// the set if that is empty, and otherwise gives the reason for being undecided.
func (f *proof) descend(s *pari.Session, base local.Base, g nf.Poly) *descent.Set {
	p := f.prover
	set := descent.Run(s, base, g, descent.Options{PrimeBound: p.options.PrimeBound, SizeOnly: true, Progress: f.enter, Cache: &p.fields})
	if len(set.Classes) == 0 {
		f.enter("writing the certificate")
		return set
	}
	f.reason = fmt.Sprintf("the fake 2-Selmer set has size %d, and the search found no point", len(set.Classes))
	if !set.Exact {
		f.reason += fmt.Sprintf("; good primes of norm above %d were not used", set.Bound)
	}
	return nil
}

// verifiedResult encodes a claim, and reads the result from what the verifier
// makes of it. A proof past the limits of the format leaves the curve undecided.
func verifiedResult(cert *certificate.Certificate) (Result, error) {
	data, err := certificate.Encode(cert)
	var statement verifier.Statement
	if err == nil {
		statement, err = verifier.Verify(data)
	}
	switch {
	case isPastLimit(err):
		return Result{Outcome: Undecided, Reason: "a proof was found, but is too large to check: " + err.Error()}, nil
	case err != nil:
		return Result{}, fmt.Errorf("internal error: the verifier rejects the prover's certificate: %w", err)
	case statement.Point != nil:
		return Result{Outcome: Point, Point: statement.Point, Certificate: data}, nil
	case statement.Place != "":
		return Result{Outcome: Local, Place: statement.Place, Certificate: data}, nil
	}
	return Result{Outcome: Descent, Certificate: data}, nil
}

func isPastLimit(err error) bool {
	if e, ok := errors.AsType[*certificate.Error](err); ok {
		return e.Kind == string(verifier.KindLimit)
	}
	e, ok := errors.AsType[*verifier.Error](err)
	return ok && e.Kind == verifier.KindLimit
}
