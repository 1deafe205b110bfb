package prover

import (
	"context"
	"errors"
	"fmt"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/verifier"
)

// Certificate builds the encoded certificate of the set, and has the verifier
// check it. That of an empty set claims that there are no points, and assumes
// nothing, whatever Assumes says.
func (set SelmerSet) Certificate(ctx context.Context) ([]byte, error) {
	if set.descent != nil && len(set.descent.Classes) == 0 {
		return set.noPoints(ctx)
	}
	ctx, cancel := set.prover.limited(ctx)
	defer cancel()
	var claim *certificate.Selmer
	err := set.session(ctx, func(s *pari.Session, k *parinf.Field, base local.Base) error {
		set.prover.options.Progress("writing the certificate")
		claim = set.descent.Claim(s, base, func(x descent.X) certificate.Point { return set.curve.knownPoint(s, k, x) })
		return nil
	})
	if err != nil {
		return nil, err
	}
	claim.Scale, claim.Certified = set.curve.scale, !set.descent.GRH
	data, err := certificate.Encode(&certificate.Certificate{Curve: certificate.Curve(set.curve.Curve), Selmer: claim})
	if err == nil {
		set.prover.options.Progress("verifying")
		err = verifyWithin(ctx, data)
	}
	if err != nil {
		return nil, fmt.Errorf("checking the Selmer set: %w", err)
	}
	return data, nil
}

// verifyWithin stops waiting for the verifier when ctx ends. The verifier cannot
// be stopped, but its limit on work soon ends the check that is left behind.
func verifyWithin(ctx context.Context, data []byte) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	verdict := make(chan error, 1)
	go func() {
		_, err := verifier.Verify(data)
		verdict <- err
	}()
	select {
	case err := <-verdict:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// noPoints returns the certificate of an empty set.
func (set SelmerSet) noPoints(ctx context.Context) ([]byte, error) {
	if set.noPointsProof != nil {
		return set.noPointsProof, nil
	}
	result, err := set.prover.Prove(ctx, set.curve.Curve)
	switch {
	case err != nil:
		return nil, err
	case result.TimedOut:
		return nil, fmt.Errorf("%s: %w", result.Reason, context.DeadlineExceeded)
	case result.Outcome == Undecided:
		return nil, fmt.Errorf("no certificate for the empty Selmer set: %s", result.Reason)
	case result.Outcome == Point:
		return nil, errors.New("internal error: the Selmer set is empty, but the curve has a point")
	}
	return result.Certificate, nil
}
