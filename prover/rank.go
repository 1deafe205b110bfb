package prover

import (
	"context"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/prover/internal/genus1"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/strategy"
)

// ErrNoDivisor is wrapped by the error for a pair that is no divisor on the curve.
var ErrNoDivisor = model.ErrNoDivisor

// ErrOutOfReach is wrapped by the error for a question that has no answer because
// its proof is too large to find or to check.
var ErrOutOfReach = strategy.ErrOutOfReach

// RankBounds are certified bounds on the rank of a curve's Jacobian.
type RankBounds struct {
	Lower, Upper int
	// SelmerRank is the dimension of the Jacobian's 2-Selmer group, or −1 if the
	// descent does not give it. The certificate does not vouch for it.
	SelmerRank int
	// Divisors give the lower bound, together with the 2-torsion that the factors of
	// the curve's polynomial give. Each is the points with U(x) = 0 and y = V(x), on
	// the model that was given, and U is monic. Some may have finite order.
	Divisors []certificate.Divisor
	// Jacobian is set if the curve is a quartic. The Divisors then lie on that curve.
	Jacobian *arith.Curve
	// Assumes is ["GRH"] or empty, but not nil.
	Assumes []string
	// Reason says why the bounds differ, if they do.
	Reason string
	// TimedOut is true if more time could raise the lower bound.
	TimedOut bool
	// Certificate is the encoded proof of both bounds.
	Certificate []byte
}

// Rank bounds the rank of the Jacobian of a curve, by 2-descent and a search for
// divisors, which starts from those that are known. Over a number field the genus must
// be 1, or the error wraps errors.ErrUnsupported. If Options.Timeout passes
// before there is an upper bound, the error wraps context.DeadlineExceeded.
func (p *Prover) Rank(ctx context.Context, curve arith.Curve, known ...certificate.Divisor) (RankBounds, error) {
	bounds, err := p.inner.Rank(ctx, curve, known, genus1.Search)
	return RankBounds(bounds), err
}
