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
	Assumes       []string
}

// A proof is the work on one curve.
type proof struct {
	*watch
	prover *Prover
	s      *pari.Session
	curve  model.Curve
	// The result is a claim in cert, or else the last reason why there is none.
	cert   certificate.Certificate
	reason string
	// verified is the result of cert, if the verifier has accepted it already.
	verified *Result
	// emptyPlace, if set, hears of each place without points, with its claim in
	// cert, and the work goes on.
	emptyPlace func(local.Place)
}

// attempt checks a curve and runs work on it, in a session, and in the time of w.
func attempt[T any](p *Prover, w *watch, curve arith.Curve, work func(*proof) (T, error)) (T, error) {
	return Within(w.ctx, curve, func() (result T, err error) {
		if err := curve.Check(); err != nil {
			return result, err
		}
		f := &proof{watch: w, prover: p, curve: model.NewCurve(curve), cert: certificate.Certificate{Curve: certificate.Curve(curve)}}
		if !f.curve.K.IsQ() {
			f.enter("the integers of the field")
		}
		err = pari.Do(w.ctx, func(s *pari.Session) (err error) {
			f.s = s
			result, err = work(f)
			return err
		})
		return result, err
	})
}

// Prove is prover.Prover.Prove.
func (p *Prover) Prove(ctx context.Context, curve arith.Curve) (Result, error) {
	w, cancel := p.watch(ctx)
	defer cancel()
	result, err := attempt(p, w, curve, func(f *proof) (Result, error) {
		if f.curve.K.IsQ() && run(f.overQ(p.SearchHeight), stepsOverQ) || !f.curve.K.IsQ() && run(f.overField(), stepsOverField) || f.reason == "" {
			return f.result()
		}
		return Result{Outcome: Undecided, Reason: f.reason}, nil
	})
	switch {
	case errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil:
		stage, sign := w.where()
		return Result{Outcome: Undecided, TimedOut: true, Reason: "time ran out " + stage + sign}, nil
	case errors.Is(err, field.ErrCoverTooLarge):
		return Result{Outcome: Undecided, Reason: err.Error()}, nil
	case ctx.Err() != nil:
		return result, err
	}
	return result, w.explain(err)
}

// result returns what the verifier makes of the claim.
func (f *proof) result() (Result, error) {
	if f.verified != nil {
		return *f.verified, nil
	}
	f.enter("verifying")
	return f.prover.verifiedResult(&f.cert)
}

// obstructed records the claim of a place without points, and reports whether that
// ends the work.
func (f *proof) obstructed(v local.Place, places certificate.Places, change *certificate.Model) bool {
	if f.noPoints(&certificate.NoPoints{Places: places}, change); f.emptyPlace != nil {
		f.emptyPlace(v)
	}
	return f.emptyPlace == nil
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
