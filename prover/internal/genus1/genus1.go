// Package genus1 does a 2-descent on an elliptic curve over a number field, after section 9
// of Bruin and Stoll. The Cassels pairing gives the result of their second descent.
package genus1

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/quartic"
	"github.com/twocover/twocover/prover/internal/strategy"
)

// A Result is what the two descents show about an elliptic curve E over k. See
// prover.Genus1Result.
type Result struct {
	Curve                   arith.Curve
	Jacobian                bool
	Classes                 []Class
	SelmerRank, TorsionRank int
	Rank, Sha               Bounds
	Assumes                 []string
	Proof                   *strategy.Bounds
}

// Bounds enclose an integer.
type Bounds struct{ Lower, Upper int }

// A Class is an element of the 2-Selmer group. See prover.Genus1Class.
type Class struct {
	Delta               nf.Poly
	Quartic             arith.Curve
	Outcome             strategy.Outcome
	Certificate         []byte
	Reason              string
	QuarticPoint, Point certificate.Point

	covering quartic.Covering
	small    *certificate.Point // on the quartic, from a search
}

// Options are prover.Genus1Options.
type Options struct {
	Points                               []certificate.Point
	QuarticCertificates, RankCertificate bool
}

// A curve is the work on one elliptic curve.
type curve struct {
	Result
	prover *strategy.Prover
	stage  string
	model  model.Curve
	k      nf.Field
	r      nf.Poly    // E is Y² = r(x)
	primes []*big.Int // some that divide the discriminant
	// generators are points whose classes are a basis of those with points.
	generators []certificate.Point
}

// Descend does both descents on an elliptic curve, or on the Jacobian of a
// quartic. The prover's timeout bounds all of the work. If it strikes in
// the second descent, the classes that remain are Undecided.
func Descend(ctx context.Context, p *strategy.Prover, user arith.Curve, o Options) (Result, error) {
	timed, cancel := strategy.Limit(ctx, p.Timeout)
	defer cancel()
	d, err := strategy.Within(timed, user, func() (*curve, error) {
		d := newCurve(p, user)
		return d, d.first(timed, user, o.Points)
	})
	if err != nil {
		return Result{}, err
	}
	if !d.spans() {
		err = d.inField(timed, func(k field) error { d.second(k); return nil })
	}
	reason, stopped := cutShort(ctx, err)
	if err != nil && !stopped {
		return Result{}, err
	} else if !stopped {
		reason = "the search found no point, and the Cassels pairing does not rule one out"
	}
	var outcomes []strategy.Outcome
	for i, class := range d.Classes {
		if outcomes = append(outcomes, class.Outcome); class.Outcome == strategy.Undecided {
			d.Classes[i].Reason = reason
		}
	}
	d.Rank, d.Sha = bounds(outcomes, d.TorsionRank)
	if o.RankCertificate {
		if err := d.certifyRank(ctx, timed); err != nil {
			return Result{}, err
		}
	}
	if o.QuarticCertificates {
		if err := d.certifyEmpty(ctx, timed); err != nil {
			return Result{}, err
		}
	}
	return d.Result, nil
}

func newCurve(p *strategy.Prover, user arith.Curve) *curve {
	d := &curve{Result: Result{Curve: user}, prover: p, model: model.NewCurve(user), k: nf.New(user.Field), stage: "the integers of the field"}
	if d.r = d.k.CompleteSquare(user.F, user.H); len(d.r) == 5 {
		d.Curve, d.Jacobian = d.model.Jacobian(), true
		d.model, d.r = model.NewCurve(d.Curve), d.Curve.F
	}
	return d
}

// first does the first descent, and marks the classes whose points need no search.
func (d *curve) first(ctx context.Context, user arith.Curve, given []certificate.Point) error {
	var points []certificate.Point
	for _, p := range given {
		if err := d.inField(ctx, func(k field) error {
			p, err := d.given(k, model.NewCurve(user), p)
			points = append(points, p)
			return err
		}); err != nil {
			return d.explain(err)
		}
	}
	write := d.firstOverQ
	if !d.k.IsQ() {
		set, err := d.prover.Selmer(ctx, d.Curve)
		if err != nil {
			return err
		}
		d.Assumes, write = set.Assumes(), func(k field) error { return d.firstOverField(k, set.Classes) }
	}
	err := d.inField(ctx, func(k field) error {
		if err := write(k); err != nil {
			return err
		}
		d.start(k, points)
		return nil
	})
	return d.explain(err)
}

// start marks the classes of the evident points, and of the given ones.
func (d *curve) start(k field, points []certificate.Point) {
	d.SelmerRank, d.TorsionRank = log2(len(d.Classes)), (len(k.Roots(d.r))+1)/2
	d.markKnown(k)
	for _, p := range points {
		d.use(k, p)
	}
}

// A field is the base field in a session.
type field struct {
	*parinf.Field
	s *pari.Session
}

func (d *curve) inField(ctx context.Context, work func(field) error) error {
	return pari.Do(ctx, func(s *pari.Session) error { return work(field{parinf.New(s, d.k), s}) })
}

func (d *curve) enter(stage string) {
	d.stage = stage
	d.prover.Progress(stage)
}

// explain adds the stage to an error of time or of memory.
func (d *curve) explain(err error) error {
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("time ran out at the stage %q: %w", d.stage, err)
	} else if errors.Is(err, pari.ErrMemory) {
		return fmt.Errorf("at the stage %q: %w", d.stage, err)
	}
	return err
}

// cutShort reports whether err is the end of the curve's own time or memory, which
// leaves a part of the result, and gives the reason.
func cutShort(ctx context.Context, err error) (reason string, ok bool) {
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return "time ran out", true
	} else if errors.Is(err, pari.ErrMemory) {
		return err.Error(), true
	}
	return "", false
}
