package strategy

import (
	"context"
	"errors"
	"fmt"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier"
)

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

// VerifyWithin stops waiting for the verifier when ctx ends. The verifier cannot
// be stopped, but its limit on work soon ends the check that is left behind.
func VerifyWithin(ctx context.Context, data []byte) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	_, err := await(ctx, func() (verifier.Statement, error) { return verifier.Verify(data) })
	return err
}
