// Package genus1 does a first and a second 2-descent on an elliptic curve over
// a number field, after section 9 of Bruin and Stoll.
package genus1

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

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

	model    quartic.Quartic
	finished bool // more time would not change the outcome
}

// A descent is the work on one curve.
type descent struct {
	Result
	k nf.Field
	r nf.Poly // E is Y² = r(x)
}

// Descend does both descents on an elliptic curve, or on the Jacobian of a
// quartic. The prover's timeout bounds all of the work. If it strikes in
// the second descent, the classes that remain are Undecided.
func Descend(ctx context.Context, p *strategy.Prover, curve arith.Curve) (Result, error) {
	d := newDescent(curve)
	timed, cancel := strategy.Limit(ctx, p.Timeout)
	defer cancel()
	set, err := p.Selmer(timed, d.Curve)
	if err != nil {
		return Result{}, err
	}
	d.Assumes = set.Assumes()
	if err := d.inField(timed, func(k field) error { return d.first(k, set.Classes) }); err != nil {
		return Result{}, err
	}
	// Each quartic gets a share of the time first, so that a hard one does not keep
	// the others from their points.
	for _, share := range []time.Duration{p.Timeout / time.Duration(2*len(d.Classes)), 0} {
		for i := range d.Classes {
			slice, cancel := strategy.Limit(timed, share)
			err := d.second(ctx, slice, p, i)
			if cancel(); err != nil {
				return Result{}, err
			}
		}
	}
	var outcomes []strategy.Outcome
	for _, class := range d.Classes {
		outcomes = append(outcomes, class.Outcome)
	}
	d.Rank, d.Sha = bounds(outcomes, d.TorsionRank)
	return d.Result, nil
}

func newDescent(curve arith.Curve) *descent {
	k := nf.New(curve.Field)
	d := &descent{Result: Result{Curve: curve}, k: k, r: k.CompleteSquare(curve.F, curve.H)}
	if len(d.r) == 5 {
		ij := model.Invariants(k, d.r)
		d.r = k.PolyScale(nf.Poly{ij[1], ij[0], nil, nf.Rat(big.NewRat(-1, 27))}, nf.Int64(-27))
		d.Curve, d.Jacobian = arith.Curve{Field: curve.Field, F: d.r}, true
	}
	return d
}

// A field is the base field in a session.
type field struct {
	*parinf.Field
	s *pari.Session
}

func (d *descent) inField(ctx context.Context, work func(field) error) error {
	return pari.Do(ctx, func(s *pari.Session) error { return work(field{parinf.New(s, d.k), s}) })
}

// first writes down the classes with their quartics, and marks those that come
// from the known points or from torsion.
func (d *descent) first(k field, classes []strategy.SelmerClass) error {
	classes, err := k.arrange(d.r, classes)
	if err != nil {
		return err
	}
	d.SelmerRank = log2(len(classes))
	d.TorsionRank = (len(k.Roots(d.r)) + 1) / 2
	for _, class := range classes {
		var q quartic.Quartic
		k.s.Scope(func() { q, err = quartic.New(k.s, k.Field, d.Curve, class.Delta) })
		if err != nil {
			return err
		}
		d.Classes = append(d.Classes, Class{
			Delta: class.Delta, Quartic: arith.Curve{Field: d.Curve.Field, F: q.G}, Outcome: strategy.Undecided, model: q,
		})
	}
	return d.markKnown(k, classes)
}

// second decides the quartic of class i, unless that is done. Only Prove is timed.
func (d *descent) second(ctx, timed context.Context, p *strategy.Prover, i int) error {
	class := &d.Classes[i]
	if class.Outcome == strategy.Point || class.finished {
		return nil
	}
	result, err := p.Prove(timed, class.Quartic)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		result, err = strategy.Result{Outcome: strategy.Undecided, Reason: "time ran out", TimedOut: true}, nil
	} else if errors.Is(err, pari.ErrMemory) {
		result, err = strategy.Result{Outcome: strategy.Undecided, Reason: err.Error()}, nil
	}
	if err != nil {
		return err
	}
	switch result.Outcome {
	case strategy.Point:
		return d.inField(ctx, func(k field) error { return d.mark(k, i, *result.Point) })
	case strategy.Local:
		return fmt.Errorf("the quartic %s of a Selmer class has no points at the place %s", class.Quartic, result.Place)
	}
	class.Outcome, class.Certificate, class.Reason = result.Outcome, result.Certificate, result.Reason
	class.finished = !result.TimedOut
	return nil
}
