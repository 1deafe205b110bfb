package prover

import (
	"context"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/prover/internal/genus1"
)

// A PointList has the rational points of a curve that are known.
type PointList struct {
	// Points lie on the model that was given, and come by increasing height. Each
	// sign of y is there, and infinity.
	Points []certificate.Point
	// Complete is true if there are no others, by a certificate that the verifier has
	// accepted. Infinite is true if there are infinitely many.
	Complete, Infinite bool
	// Method is that of verifier.Statement, or "search" if the list is not complete.
	Method string
	// Assumes is ["GRH"] or empty, but not nil.
	Assumes []string
	// Reason says what is missing, if the list is not complete.
	Reason string
	// TimedOut is true if more time could complete it.
	TimedOut bool
	// Certificate is the encoded proof of a complete list.
	Certificate []byte
}

// Points lists the rational points of a curve, and proves the list complete where it
// can. If Options.Timeout passes, the list has what was found by then; if ctx ends,
// the error is that of ctx.
func (p *Prover) Points(ctx context.Context, curve arith.Curve) (PointList, error) {
	list, err := p.inner.Points(ctx, curve, genus1.Search)
	return PointList(list), err
}
