package strategy

import (
	"context"
	"errors"
	"fmt"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier"
)

// ErrOutOfReach is prover.ErrOutOfReach.
var ErrOutOfReach = errors.New("out of reach")

// outOfReach is an ErrOutOfReach in the words of its cause.
type outOfReach struct{ error }

func (outOfReach) Is(target error) bool { return target == ErrOutOfReach }

// verified encodes a claim, and returns what the verifier makes of it.
func (p *Prover) verified(cert *certificate.Certificate) (data []byte, statement verifier.Statement, err error) {
	if data, err = certificate.Encode(cert); err == nil {
		statement, err = verifier.Limits{Work: p.WorkLimit}.Verify(data)
	}
	switch {
	case isPastLimit(err):
		err = outOfReach{fmt.Errorf("a proof was found, but is too large to check: %w", err)}
	case err != nil:
		err = fmt.Errorf("internal error: the verifier rejects the prover's certificate: %w", err)
	}
	return data, statement, err
}

// verifiedResult reads the result of Prove from the verifier's statement. A proof
// past the limits of the format leaves the curve undecided.
func (p *Prover) verifiedResult(cert *certificate.Certificate) (Result, error) {
	data, statement, err := p.verified(cert)
	switch {
	case errors.Is(err, ErrOutOfReach):
		return Result{Outcome: Undecided, Reason: err.Error()}, nil
	case err != nil:
		return Result{}, err
	case statement.Point != nil:
		return Result{Outcome: Point, Point: statement.Point, Certificate: data}, nil
	}
	return Result{Outcome: Outcome(statement.Method), Place: statement.Place, Assumes: statement.Assumes, Certificate: data}, nil
}

func isPastLimit(err error) bool {
	if e, ok := errors.AsType[*certificate.Error](err); ok {
		return e.Kind == string(verifier.KindLimit)
	}
	e, ok := errors.AsType[*verifier.Error](err)
	return ok && e.Kind == verifier.KindLimit
}

// VerifyWithin stops waiting for the verifier when ctx ends. The verifier cannot
// be stopped, but its limit on work soon ends the check that is left behind.
func (p *Prover) VerifyWithin(ctx context.Context, data []byte) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	_, err := await(ctx, func() (verifier.Statement, error) { return verifier.Limits{Work: p.WorkLimit}.Verify(data) })
	return err
}
