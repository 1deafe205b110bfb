package prover

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nfpoints"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/verifier"
)

// quickFieldSearch is the height of the search that comes before the local tests.
const quickFieldSearch = 200

// A fieldProof is the work on one curve over a number field.
type fieldProof struct {
	prover *Prover
	curve  scaledCurve
	stage  string
	// The result is a claim in cert, or else the reason why there is none.
	cert   certificate.Certificate
	reason string
}

// proveOverField is Prove for a well-formed curve over a field other than Q.
func (p *Prover) proveOverField(ctx context.Context, curve arith.Curve) (Result, error) {
	limited := ctx
	if p.options.Timeout > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, p.options.Timeout)
		defer cancel()
	}
	proof := fieldProof{prover: p, curve: newScaledCurve(curve), cert: certificate.Certificate{Curve: certificate.Curve(curve)}}
	proof.enter("the integers of the field")
	switch err := pari.Do(limited, proof.decide); {
	case errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil:
		return Result{Outcome: Undecided, TimedOut: true, Reason: fmt.Sprintf("time ran out at the stage %q", proof.stage)}, nil
	case err != nil:
		return Result{}, err
	case proof.reason != "":
		return Result{Outcome: Undecided, Reason: proof.reason}, nil
	}
	proof.enter("verifying")
	return verifiedResult(&proof.cert)
}

func (f *fieldProof) enter(stage string) {
	f.stage = stage
	f.prover.options.Progress(stage)
}

// decide goes from cheap tests to costly ones. Nothing is factored until the
// full search has failed.
func (f *fieldProof) decide(s *pari.Session) error {
	k, height := parinf.New(s, f.curve.k), f.prover.options.SearchHeight
	f.curve.shrink(s)
	if f.findPoint(s, k, min(height, quickFieldSearch)) {
		return nil
	}
	w := claimWriter{s, k, local.FieldBase(s, k), f.curve}
	f.enter("local solubility")
	empty := local.SmallFieldObstruction(w.base, f.curve.g)
	if empty == nil {
		if height > quickFieldSearch && f.findPoint(s, k, height) {
			return nil
		}
		f.enter("local solubility at large primes")
		empty = local.LargeFieldObstruction(w.base, f.curve.g)
	}
	if empty != nil {
		f.cert.NoPoints = w.localClaim(empty)
		return nil
	}
	return f.descend(w)
}

func (f *fieldProof) findPoint(s *pari.Session, k *parinf.Field, height int) bool {
	f.enter("searching for points")
	for found := range nfpoints.Search(s, k, f.curve.g, height) {
		point := f.curve.knownPoint(s, k, descent.X{Infinite: found.Infinite, Value: found.X})
		f.cert.Point = &point
		return true
	}
	return false
}

func (f *fieldProof) descend(w claimWriter) (err error) {
	p := f.prover
	set := descent.Run(w.s, w.base, f.curve.g, descent.Options{PrimeBound: p.options.PrimeBound, Progress: f.enter, Cache: &p.fields})
	if len(set.Classes) > 0 {
		f.reason = fmt.Sprintf("the fake 2-Selmer set has size %d, and the search found no point", len(set.Classes))
		if !set.Exact {
			f.reason += fmt.Sprintf("; good primes of norm above %d were not used", set.Bound)
		}
		return nil
	}
	f.enter("writing the certificate")
	f.cert.NoPoints, err = w.descentClaim(set)
	return err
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

// shrink divides the model by the square part of the greatest common divisor of
// its coordinates, as far as that shows without hard factoring.
func (c *scaledCurve) shrink(s *pari.Session) {
	content := new(big.Int)
	for _, coordinate := range slices.Concat(c.g...) {
		content.GCD(nil, nil, content, coordinate.Num())
	}
	root := s.Call("(n)->my(F = factor(n, 10^4)); factorback(F[, 1], F[, 2] \\ 2)", s.Int(content)).Int()
	c.scale = c.k.Div(c.scale, nf.Int(root))
	c.g = c.k.PolyScale(c.r, c.k.Mul(c.scale, c.scale))
}

// model returns the change from the user's model to g.
func (c scaledCurve) model() *certificate.Model {
	if one := nf.Int64(1); !nf.Equal(c.scale, one) {
		return &certificate.Model{A: one, D: one, Scale: c.scale}
	}
	return nil
}
