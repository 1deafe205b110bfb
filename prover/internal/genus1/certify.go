package genus1

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/strategy"
)

var errTwoSizes = errors.New("internal error: two descents give Selmer groups of different sizes")

// certifyEmpty proves by a descent of its own that each empty quartic has no point. One
// that gets no certificate becomes Undecided. Each gets a share of the time first, so that a
// hard one does not keep the others from theirs.
func (d *curve) certifyEmpty(ctx, timed context.Context) error {
	var open []*Class
	for i := range d.Classes {
		if d.Classes[i].Outcome == strategy.Descent {
			open = append(open, &d.Classes[i])
		}
	}
	p := d.prover.WithoutSearch()
	for _, share := range []time.Duration{p.Timeout / time.Duration(2*len(open)+1), 0} {
		var late []*Class
		for _, class := range open {
			slice, cancel := strategy.Limit(timed, share)
			result, err := p.Prove(slice, class.Quartic)
			cancel()
			switch reason, stopped := cutShort(ctx, err); {
			case stopped:
				result = strategy.Result{Outcome: strategy.Undecided, Reason: reason, TimedOut: !errors.Is(err, pari.ErrMemory)}
			case err != nil:
				return err
			case result.Outcome == strategy.Point || result.Outcome == strategy.Local:
				return fmt.Errorf("internal error: the quartic %s of an element of Sha has the outcome %s", class.Quartic, result.Outcome)
			}
			if class.Outcome, class.Certificate, class.Reason = result.Outcome, result.Certificate, ""; result.Outcome == strategy.Undecided {
				class.Reason = "the Cassels pairing shows that there is no point, but no certificate was found: " + result.Reason
			}
			if result.TimedOut {
				late = append(late, class)
			}
		}
		open = late
	}
	return nil
}

// certifyRank proves bounds on the rank, from the points that are known.
func (d *curve) certifyRank(ctx, timed context.Context) error {
	var known []certificate.Divisor
	for _, p := range d.generators {
		known = append(known, certificate.Divisor{U: nf.Poly{nf.Neg(p.X), nf.Int64(1)}, V: nf.PolyTrim(nf.Poly{p.Y})})
	}
	proof, err := d.prover.WithoutSearch().Rank(timed, d.Curve, known, nil)
	switch reason, stopped := cutShort(ctx, err); {
	case stopped:
		proof.Reason = reason
	case errors.Is(err, strategy.ErrOutOfReach):
		proof.Reason = err.Error()
	case err != nil:
		return err
	case proof.SelmerRank != d.SelmerRank:
		return errTwoSizes
	case proof.Upper > d.Rank.Upper:
		proof.Reason = "the certificate lacks some of what the Cassels pairing shows"
	case proof.Lower < proof.Upper:
		proof.Reason = "the search found no point in some classes of the Selmer group"
	}
	d.Proof = &proof
	return nil
}
