package strategy

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/local/field"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/search"
)

// A List is a prover.PointList.
type List struct {
	Points             []certificate.Point
	Complete, Infinite bool
	Method             string
	Assumes            []string
	Reason             string
	TimedOut           bool
	Certificate        []byte
}

// Points is prover.Prover.Points. On a cubic over Q it also searches by quartics.
func (p *Prover) Points(ctx context.Context, curve arith.Curve, quartics QuarticSearch) (List, error) {
	w, cancel := p.watch(ctx)
	defer cancel()
	var found atomic.Pointer[[]certificate.Point] // for when the work is cut short
	var missing atomic.Pointer[string]
	found.Store(&[]certificate.Point{})
	missing.Store(new(""))
	list, err := attempt(p, w, curve, func(f *proof) (List, error) {
		if !f.curve.K.IsQ() {
			return f.pointsOverField(&found)
		}
		l := &listing{jacobian: f.jacobian()}
		l.quartics = quartics
		publish := func() { found.Store(new(l.points())); missing.Store(new(l.sieveLacks())) }
		publish()
		defer publish()
		l.list(listingSteps())
		return l.result()
	})
	switch stage, _ := w.where(); {
	case errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil:
		list = incomplete(*found.Load(), "time is missing: it ran out "+stage+*missing.Load())
		list.TimedOut = true
		return list, nil
	case errors.Is(err, pari.ErrMemory), errors.Is(err, field.ErrCoverTooLarge):
		return incomplete(*found.Load(), w.explain(err).Error()), nil
	}
	return list, w.explain(err)
}

func incomplete(points []certificate.Point, reason string) List {
	return List{Points: points, Method: "search", Assumes: []string{}, Reason: reason}
}

// points returns the known points on the user's model, by increasing height.
func (l *listing) points() []certificate.Point {
	xs := make([]model.X, len(l.xs))
	for i, x := range l.xs {
		xs[i] = l.even.There(x)
	}
	return l.curve.PointsAt(model.Rationals{}, xs)
}

// result says no more of the list than the verifier accepts.
func (l *listing) result() (List, error) {
	list := incomplete(l.points(), l.missing)
	if l.covering != nil {
		list.Reason += "; for elliptic Chabauty, " + l.covering.missing
	}
	cert := certificate.Certificate{Curve: l.cert.Curve}
	switch {
	case l.complete != nil && len(l.complete.Maps) == 0 && l.complete.NoPoints != nil:
		cert.NoPoints = l.complete.NoPoints
	case l.complete != nil:
		cert.Points, l.complete.List = l.complete, list.Points
	case l.infinite():
		cert.Rank = &certificate.Rank{Descent: l.claim(false)}
		cert.Rank.Lower, cert.Rank.Upper = l.descent.Bounds()
	default:
		return list, nil
	}
	l.enter("verifying")
	data, statement, err := l.prover.verified(&cert)
	switch {
	case errors.Is(err, ErrOutOfReach):
		list.Reason = err.Error()
	case err != nil:
		return List{}, err
	case cert.Rank != nil:
		list.Infinite = true
		list.Reason = fmt.Sprintf("there are infinitely many points: the curve has genus 1, and a rank of at least %d", statement.RankLower)
	default:
		list = List{Points: list.Points, Complete: true, Method: statement.Method, Assumes: append([]string{}, statement.Assumes...), Certificate: data}
	}
	return list, nil
}

// bySieve is the last step of Prove, if Options.Sieve asks for it.
func (q *overQ) bySieve() bool {
	if !q.prover.Sieve {
		return false
	}
	l := &listing{jacobian: q.jacobian()}
	l.searched = q.height
	l.list([]step[*listing]{{"", func(l *listing) bool { return len(l.xs) > 0 || l.bySieve() || len(l.xs) > 0 }}})
	switch {
	case len(l.xs) > 0:
		return q.point(model.Rationals{}, l.even.There(l.xs[0]))
	case l.complete == nil:
		q.reason += l.sieveLacks()
		return false
	}
	q.cert.Points = l.complete
	return true
}

// pointsOverField can prove a list complete only if it is empty.
func (f *proof) pointsOverField(found *atomic.Pointer[[]certificate.Point]) (List, error) {
	if !run(f.overField(), stepsOverField) && f.reason != "" {
		return incomplete(*found.Load(), f.reason), nil
	}
	verdict, err := f.result()
	switch {
	case err != nil || verdict.Outcome == Undecided:
		return incomplete(*found.Load(), verdict.Reason), err
	case verdict.Outcome != Point:
		return List{Points: *found.Load(), Complete: true, Method: string(verdict.Outcome), Assumes: []string{}, Certificate: verdict.Certificate}, nil
	}
	k := parinf.New(f.s, f.curve.K)
	xs := []model.X{{Infinite: verdict.Point.Infinite, Value: verdict.Point.X}, {Infinite: true}}
	for _, root := range k.Roots(f.curve.G) {
		xs = append(xs, model.X{Value: root})
	}
	found.Store(new(f.curve.PointsAt(k, xs)))
	f.enter("searching for points")
	xs = append(xs, search.All(f.s, k, f.curve, f.prover.SearchHeight)...)
	return incomplete(f.curve.PointsAt(k, xs), "over a number field, only an empty list is proved complete"), nil
}
