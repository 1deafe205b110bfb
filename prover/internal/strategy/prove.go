package strategy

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
	"github.com/twocover/twocover/prover/internal/local/field"
	"github.com/twocover/twocover/prover/internal/model"
)

// An Outcome is a prover.Outcome.
type Outcome string

// The four outcomes.
const (
	Point     Outcome = "point"
	Local     Outcome = "local"
	Descent   Outcome = "descent"
	Undecided Outcome = "undecided"
)

// A Result is a prover.Result.
type Result struct {
	Outcome       Outcome
	Point         *certificate.Point
	Place, Reason string
	TimedOut      bool
	Certificate   []byte
}

// A proof is the work on one curve.
type proof struct {
	prover *Prover
	s      *pari.Session
	curve  model.Curve
	stage  string
	// The result is a claim in cert, or else the last reason why there is none.
	cert   certificate.Certificate
	reason string
	// verified is the result of cert, if the verifier has accepted it already.
	verified *Result
	// sign is added to the reason if time runs out.
	sign string
}

func (p *Prover) newProof(curve arith.Curve) *proof {
	return &proof{prover: p, curve: model.NewCurve(curve), stage: "searching for points", cert: certificate.Certificate{Curve: certificate.Curve(curve)}}
}

// Prove is prover.Prover.Prove.
func (p *Prover) Prove(ctx context.Context, curve arith.Curve) (Result, error) {
	if err := curve.Check(); err != nil {
		return Result{}, err
	}
	limited, cancel := Limit(ctx, p.Timeout)
	defer cancel()
	f := p.newProof(curve)
	if !f.curve.K.IsQ() {
		f.enter("the integers of the field")
	}
	err := pari.Do(limited, func(s *pari.Session) error {
		if f.s = s; f.curve.K.IsQ() {
			run(f.overQ(p.SearchHeight), stepsOverQ)
		} else {
			run(f.overField(), stepsOverField)
		}
		return nil
	})
	_, failed := errors.AsType[*pari.Error](err)
	switch {
	case errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil:
		return Result{Outcome: Undecided, TimedOut: true, Reason: fmt.Sprintf("time ran out at the stage %q%s", f.stage, f.sign)}, nil
	case errors.Is(err, field.ErrCoverTooLarge):
		return Result{Outcome: Undecided, Reason: err.Error()}, nil
	case failed:
		return Result{}, fmt.Errorf("at the stage %q: %w", f.stage, err)
	case err != nil:
		return Result{}, err
	case f.cert.Point == nil && f.cert.NoPoints == nil && f.reason != "":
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
	f.prover.Progress(stage)
}

// point records the point at x, which must exist.
func (f *proof) point(k model.Rooter, x model.X) bool {
	point := f.curve.KnownPoint(f.s, k, x)
	f.cert.Point = &point
	return true
}

// noPoints records a claim about the model that change leads to, if there is one.
func (f *proof) noPoints(claim *certificate.NoPoints, change *certificate.Model) bool {
	if claim != nil {
		claim.Model, f.cert.NoPoints = change, claim
	}
	return claim != nil
}

// descend computes the fake Selmer set of y² = g from class groups. It returns
// the set if that is empty, and otherwise gives the reason for being undecided.
func (f *proof) descend(base local.Base, g nf.Poly) *descent.Set {
	p := f.prover
	set := descent.Run(f.s, base, g, descent.Options{PrimeBound: p.PrimeBound, SizeOnly: true, Progress: f.enter, Cache: &p.fields})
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
