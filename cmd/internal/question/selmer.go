package question

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/cmd/internal/codeout"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/prover"
)

// Selmer asks for the fake 2-Selmer set, and for the classes of the points. Its
// report is a *report.Selmer.
func Selmer(r *run.Run, language codeout.Language, points []string) run.Question {
	q := run.Question{Suffix: ".selmer", Language: language, Settings: fmt.Sprintf("--certify=%t --format=%s", r.Options.Certify, language)}
	if len(points) == 0 { // only a set that has just been computed can place a point
		q.Recall = func(ctx context.Context, c *cache.Cache, it run.Item) (report.Report, cache.Entry, error) {
			e, err := c.GetSelmer(ctx, it.Curve, r.Effort())
			return Stored(it, e), e, err
		}
	}
	q.Solve = func(ctx context.Context, it run.Item) (_ report.Report, e cache.Entry, err error) {
		asked := make([]syntax.Point, len(points))
		for i, text := range points {
			if asked[i], err = syntax.ParsePoint(text, nf.New(it.Curve.Field), it.Curve.Genus()); err != nil {
				return nil, e, exit.Usagef("--point %s: %w", syntax.Quote(text), err)
			}
		}
		start := time.Now()
		set, err := r.Prover.Selmer(ctx, it.Curve)
		if err != nil {
			return nil, e, err
		}
		s := report.NewSelmer(it.Subject(), set)
		for i, text := range points {
			if err := place(ctx, s, asked[i]); errors.Is(err, prover.ErrNoPoint) {
				return nil, e, exit.Usagef("--point %s: %w", syntax.Quote(text), err)
			} else if err != nil {
				return nil, e, err
			}
		}
		e.Selmer = storedSet(set, r.Effort())
		e.Certificate, err = certify(ctx, r, it, "set", time.Since(start), set.Certificate)
		if e.Certificate != nil && len(set.Classes) == 0 { // the certificate decides the curve too
			r.Remember(cache.Entry{Curve: it.Curve, Labels: it.Labels(), Certificate: e.Certificate})
		}
		return s, e, err
	}
	return q
}

// place adds a point to the report. Without its y, it stands for either of the
// points with its x.
func place(ctx context.Context, s *report.Selmer, asked syntax.Point) (err error) {
	point := certificate.Point{Infinite: asked.Infinite, X: asked.X, Y: asked.Y}
	if !asked.HasY {
		if point, err = s.Set.PointAt(ctx, asked.X, asked.Infinite); err != nil {
			return err
		}
	}
	class, err := s.Set.ClassOf(ctx, point)
	if err == nil {
		s.AddAsked(point, class)
	}
	return err
}

func storedSet(set prover.SelmerSet, effort cache.Effort) *cache.SelmerSet {
	stored := &cache.SelmerSet{Effort: effort, Exact: set.Exact, PrimeBound: set.PrimeBound, Assumes: set.Assumes}
	for _, class := range set.Classes {
		stored.Classes = append(stored.Classes, cache.SelmerClass(class))
	}
	return stored
}

// selmerSetOf returns a set that can be printed, but whose methods do not work.
func selmerSetOf(stored *cache.SelmerSet) prover.SelmerSet {
	set := prover.SelmerSet{Exact: stored.Exact, PrimeBound: stored.PrimeBound, Assumes: stored.Assumes}
	for _, class := range stored.Classes {
		set.Classes = append(set.Classes, prover.SelmerClass(class))
	}
	return set
}
