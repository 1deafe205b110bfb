package question

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/cmd/internal/verdict"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover"
	"github.com/twocover/twocover/verifier"
)

// Points asks for all the rational points.
func Points(r *run.Run, retry bool) run.Question {
	return run.Question{
		Suffix: ".points", KeepsTime: true, Settings: jacobianSettings(r),
		Prefetch: true,
		Recall: func(ctx context.Context, c *cache.Cache, it run.Item) (report.Report, cache.Entry, error) {
			e, err := c.Get(ctx, it.Curve)
			if errors.Is(err, cache.ErrMiss) || err == nil && (e.Statement.Claim != verifier.NoPoints || !serves(r, e)) {
				e, err = c.Find(ctx, it.Curve, cache.Points, r.Options.Certify)
			}
			if err != nil || !stands(r, &e, retry) {
				return nil, e, cmp.Or(err, cache.ErrMiss)
			}
			return StoredPoints(it, e), e, nil
		},
		Solve: func(ctx context.Context, it run.Item) (report.Report, cache.Entry, error) {
			start := time.Now()
			list, err := r.Prover.Points(ctx, it.Curve)
			if err != nil {
				return nil, cache.Entry{}, err
			}
			e := cache.Entry{Certificate: list.Certificate}
			if !list.Complete {
				e = partialEntry(ctx, r, it, list, time.Since(start))
			}
			return newPointsReport(it.Subject(), list), e, nil
		},
	}
}

// partialEntry returns what the cache keeps of a list that is not complete. It takes
// no one's word that there are infinitely many points, so that needs a rank.
func partialEntry(ctx context.Context, r *run.Run, it run.Item, list prover.PointList, took time.Duration) cache.Entry {
	partial := &cache.PartialList{Points: list.Points}
	if list.Infinite && r.Cache() != nil {
		ctx, cancel := context.WithTimeout(ctx, timeForCaching(ctx, took))
		defer cancel()
		var known []certificate.Divisor
		for _, p := range list.Points[:min(len(list.Points), enoughPoints)] {
			if !p.Infinite {
				known = append(known, certificate.Divisor{U: nf.Poly{nf.Neg(p.X), nf.Int64(1)}, V: nf.PolyTrim(nf.Poly{p.Y})})
			}
		}
		bounds, err := r.Prover.Rank(ctx, it.Curve, known...)
		if err != nil || bounds.Lower == 0 {
			return cache.Entry{}
		}
		partial.Infinite = bounds.Certificate
	}
	return cache.Entry{Partial: partial, Searches: search(r, list.Reason, list.TimedOut)}
}

// enoughPoints is more than an elliptic curve over Q has of finite order.
const enoughPoints = 17

// StoredPoints returns the report on a list of the cache, or on a proof that there is no point.
func StoredPoints(it run.Item, e cache.Entry) report.Report {
	s := e.Statement
	list := prover.PointList{Points: s.Points, Complete: true, Method: s.Method, Assumes: s.Assumes}
	if e.Partial != nil {
		list = prover.PointList{Points: e.Partial.Points, Infinite: e.Partial.Infinite != nil, Method: "search", Reason: lastAttempt(e).Reason}
	}
	return newPointsReport(it.Subject(), list)
}

// A pointsReport is the answer of points.
type pointsReport struct {
	report.Subject
	Points   []report.Coordinates `json:"points"`
	Complete bool                 `json:"complete"`
	Infinite bool                 `json:"infinite,omitempty"`
	Method   string               `json:"method"`
	Assumes  []string             `json:"assumes"`
	Reason   string               `json:"reason,omitempty"`
	report.Source
}

func newPointsReport(about report.Subject, list prover.PointList) *pointsReport {
	p := &pointsReport{Subject: about, Points: []report.Coordinates{}, Complete: list.Complete, Infinite: list.Infinite,
		Method: list.Method, Assumes: append([]string{}, list.Assumes...), Reason: verdict.WithRemedy(list.Reason)}
	for _, point := range list.Points {
		p.Points = append(p.Points, report.CoordinatesOf(point))
	}
	return p
}

// methods say in words what proves a list complete.
var methods = map[string]string{
	"local":             "there is no point over some completion",
	"descent":           "the fake 2-Selmer set is empty",
	"sieve":             "the Mordell–Weil sieve leaves no point",
	"rank-0":            "the Jacobian has rank 0",
	"chabauty":          "Chabauty's method, with the Mordell–Weil sieve",
	"elliptic-chabauty": "each class of the fake Selmer set leads to a curve of genus 1, whose points with a rational x are known",
	"quotient":          "all the points of a quotient are known",
}

func (p *pointsReport) Kind() string {
	switch {
	case p.Complete:
		return "complete"
	case p.Infinite:
		return "infinite"
	}
	return "incomplete"
}

func (p *pointsReport) number() string {
	switch len(p.Points) {
	case 0:
		return "no point"
	case 1:
		return "1 point"
	}
	return fmt.Sprint(len(p.Points), " points")
}

func (p *pointsReport) Row() string {
	list := ""
	for i, point := range p.Points {
		if i > 0 {
			list += ", "
		}
		list += point.Short()
	}
	return p.Columns(p.Kind(), p.number(), "{"+list+"}", p.Method, report.Assumption(p.Assumes)+report.Printable(p.Reason))
}

func (p *pointsReport) Text() string {
	var points []string
	for _, point := range p.Points {
		points = append(points, point.String())
	}
	text := p.Heading() + report.Lines("points", points)
	switch {
	case p.Infinite:
		return text + report.Line("complete", "no"+p.CachedNote()) + "No list is complete: " + report.Printable(p.Reason) + ".\n"
	case !p.Complete:
		return text + report.Line("complete", "not proved"+p.CachedNote()) + "There may be points that are not listed: " + report.Printable(p.Reason) + ".\n"
	}
	method, number, field := p.Method, p.number(), "Q"
	if words := methods[method]; words != "" {
		method += ": " + words
	}
	if len(points) > 0 {
		number = "exactly " + number
	}
	if p.Field != "" {
		field = "Q(a)"
	}
	return text + report.Line("complete", "yes"+p.CachedNote()) + report.Line("method", method) + report.AssumesLine(p.Assumes) +
		report.Line("certificate", report.Printable(p.Certificate)) + fmt.Sprintf("%s curve has %s over %s.\n", report.Under(p.Assumes, "The"), number, field)
}
