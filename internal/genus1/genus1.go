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
	"github.com/twocover/twocover/prover"
)

// ErrGenus is wrapped by the error for a curve whose genus is not 1.
var ErrGenus = errors.New("not a curve of genus 1")

// A Result is what the two descents show about an elliptic curve E over k.
type Result struct {
	// Curve is E: the curve that was given or, for a quartic, its Jacobian.
	Curve    arith.Curve
	Jacobian bool
	// Classes lists the 2-Selmer group. The first is trivial, and the sum of
	// classes i and j is class i XOR j.
	Classes []Class
	// SelmerRank and TorsionRank are the dimensions over F₂ of the 2-Selmer group
	// and of E(k)[2].
	SelmerRank, TorsionRank int
	// Rank bounds the rank of E(k), and Sha the dimension of Sha(E/k)[2]. The
	// lower bounds assume nothing. The upper bounds rest on Assumes.
	Rank, Sha Bounds
	Assumes   []string
}

// Bounds enclose an integer.
type Bounds struct{ Lower, Upper int }

// A Class is an element of the 2-Selmer group.
type Class struct {
	// Delta is its image in k[θ] modulo squares, as in prover.SelmerClass.
	Delta nf.Poly
	// Quartic is a small model y² = g(x) of its two-cover, of degree 4.
	Quartic arith.Curve
	// Outcome is that of the quartic. It is never Local. For Descent, the class
	// is a non-zero element of Sha, and Certificate shows that the quartic has no
	// point. For Undecided, Reason says why.
	Outcome     prover.Outcome
	Certificate []byte
	Reason      string
	// For the outcome Point, QuarticPoint lies on the quartic, and Point is its
	// image on E.
	QuarticPoint, Point certificate.Point

	model    quartic
	finished bool // more time would not change the outcome
}

// A descent is the work on one curve.
type descent struct {
	Result
	k nf.Field
	r nf.Poly // E is Y² = r(x)
}

// Descend does both descents on an elliptic curve, or on the Jacobian of a
// quartic. A timeout that is not zero bounds all of the work. If it strikes in
// the second descent, the classes that remain are Undecided.
func Descend(ctx context.Context, p *prover.Prover, curve arith.Curve, timeout time.Duration) (Result, error) {
	d, err := newDescent(curve)
	if err != nil {
		return Result{}, err
	}
	timed, cancel := withTimeout(ctx, timeout)
	defer cancel()
	set, err := p.Selmer(timed, d.Curve)
	if err != nil {
		return Result{}, err
	}
	d.Assumes = set.Assumes
	if err := d.inField(timed, func(k field) error { return d.first(k, set.Classes) }); err != nil {
		return Result{}, err
	}
	// Each quartic gets a share of the time first, so that a hard one does not keep
	// the others from their points.
	for _, share := range []time.Duration{timeout / time.Duration(2*len(d.Classes)), 0} {
		for i := range d.Classes {
			slice, cancel := withTimeout(timed, share)
			err := d.second(ctx, slice, p, i)
			if cancel(); err != nil {
				return Result{}, err
			}
		}
	}
	var outcomes []prover.Outcome
	for _, class := range d.Classes {
		outcomes = append(outcomes, class.Outcome)
	}
	d.Rank, d.Sha = bounds(outcomes, d.TorsionRank)
	return d.Result, nil
}

func withTimeout(ctx context.Context, timeout time.Duration) (context.Context, func()) {
	if timeout == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, timeout)
}

func newDescent(curve arith.Curve) (*descent, error) {
	if genus := curve.Genus(); genus != 1 {
		return nil, fmt.Errorf("%w: its genus is %d", ErrGenus, genus)
	}
	k := nf.New(curve.Field)
	d := &descent{Result: Result{Curve: curve}, k: k, r: k.CompleteSquare(curve.F, curve.H)}
	if len(d.r) == 5 {
		ij := invariants(k, d.r)
		d.r = k.PolyScale(nf.Poly{ij[1], ij[0], nil, nf.Rat(big.NewRat(-1, 27))}, nf.Int64(-27))
		d.Curve, d.Jacobian = arith.Curve{Field: curve.Field, F: d.r}, true
	}
	return d, nil
}

func (d *descent) inField(ctx context.Context, work func(field) error) error {
	return pari.Do(ctx, func(s *pari.Session) error { return work(field{parinf.New(s, d.k), s}) })
}

// first writes down the classes with their quartics, and marks those that come
// from the known points or from torsion.
func (d *descent) first(k field, classes []prover.SelmerClass) error {
	classes, err := k.arrange(d.r, classes)
	if err != nil {
		return err
	}
	d.SelmerRank = log2(len(classes))
	d.TorsionRank = (len(k.roots(d.r)) + 1) / 2
	for _, class := range classes {
		var q quartic
		k.s.Scope(func() { q, err = k.newQuartic(d.Curve, class.Delta) })
		if err != nil {
			return err
		}
		d.Classes = append(d.Classes, Class{
			Delta: class.Delta, Quartic: arith.Curve{Field: d.Curve.Field, F: q.g}, Outcome: prover.Undecided, model: q,
		})
	}
	return d.markKnown(k, classes)
}

// second decides the quartic of class i, unless that is done. Only Prove is timed.
func (d *descent) second(ctx, timed context.Context, p *prover.Prover, i int) error {
	class := &d.Classes[i]
	if class.Outcome == prover.Point || class.finished {
		return nil
	}
	result, err := p.Prove(timed, class.Quartic)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		result, err = prover.Result{Outcome: prover.Undecided, Reason: "time ran out", TimedOut: true}, nil
	}
	if err != nil {
		return err
	}
	switch result.Outcome {
	case prover.Local:
		return fmt.Errorf("the quartic %s of a Selmer class has no points at the place %s", class.Quartic, result.Place)
	case prover.Point:
		return d.inField(ctx, func(k field) error { return d.mark(k, i, *result.Point) })
	}
	class.Outcome, class.Certificate, class.Reason = result.Outcome, result.Certificate, result.Reason
	class.finished = !result.TimedOut
	return nil
}
