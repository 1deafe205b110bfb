package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/cmd/internal/codeout"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/prover"
)

func init() { register(selmerCommand) }

func selmerCommand() *cli.Command {
	return &cli.Command{
		Name:      "selmer",
		Usage:     "compute the fake 2-Selmer set",
		ArgsUsage: "CURVE | --input FILE",
		Description: "Lists the classes as polynomials in t, a root of f (of 4f + h^2 for [f,h]), each\n" +
			"with its known points. Every rational point gives one of the classes.\n\n" +
			"Example:\n" +
			"   twocover selmer '2x^6 + x^4 + 3x^2 - 2' -o s.cbor\n" +
			"   twocover selmer '2x^6 + x^4 + 3x^2 - 2' --point '(-1, 2)' --certify",
		Flags: slices.Concat(certificateFlags(), []cli.Flag{
			&cli.StringSliceFlag{Name: "point", Usage: "give the class of `POINT`: x, (x, y) or infinity; may be repeated"},
			certifyFlag(),
			formatFlag(),
		}, batchFlags()),
		Action: action(selmer),
	}
}

func selmer(ctx context.Context, r *run) error {
	language, err := r.language()
	if err != nil {
		return err
	}
	points := r.flags.StringSlice("point")
	if len(points) > 0 && r.isBatch() {
		return usagef("--point goes with one curve, not with a batch")
	}
	if err := r.prepareCertificates(); err != nil {
		return err
	}
	p := prover.New(r.options)
	answer := func(ctx context.Context, it item) (report, error) {
		limited, cancel := r.withTimeout(ctx)
		defer cancel()
		result, err := r.selmerReport(limited, p, it, points, language)
		if result == nil && errors.Is(limited.Err(), context.DeadlineExceeded) && statusOf(err) != statusUsage {
			return r.timedOut(it, err).in(language), nil
		}
		return result, err
	}
	return r.eachCurve(ctx, task{answer: answer, settings: fmt.Sprintf("--certify=%t --format=%s", r.options.Certify, language)})
}

func (r *run) selmerReport(ctx context.Context, p *prover.Prover, it item, texts []string, language codeout.Language) (report, error) {
	points, err := parsePoints(texts, it.curve)
	if err != nil {
		return nil, err
	}
	// Only a set that has just been computed can place a point.
	if len(points) == 0 {
		e, ok := r.lookUp(ctx, func(c *cache.Cache) (cache.Entry, error) { return c.GetSelmer(ctx, it.curve, r.effort()) })
		if ok {
			r.addLabels(e, it)
			s := newSelmerReport(it, selmerSetOf(e.Selmer), !e.Recent)
			s.Certificate, err = r.saveCertificate(it, ".selmer", e.Certificate)
			return s.in(language), err
		}
	}
	start := time.Now()
	set, err := p.Selmer(ctx, it.curve)
	if err != nil {
		return nil, err
	}
	placed, err := placePoints(ctx, set, points)
	if err != nil {
		return nil, err
	}
	s := newSelmerReport(it, set, false)
	s.addAsked(placed)
	s.Certificate, err = r.certifySet(ctx, it, set, time.Since(start))
	return s.in(language), err
}

// certifySet builds a set's certificate if the user or the cache wants it, and
// returns the path to which it was written.
func (r *run) certifySet(ctx context.Context, it item, set prover.SelmerSet, took time.Duration) (string, error) {
	wanted := r.wantsCertificates()
	if !wanted && r.usableCache() == nil {
		return "", nil
	}
	limited := ctx
	if !wanted {
		var cancel func()
		limited, cancel = context.WithTimeout(ctx, timeForCaching(ctx, took))
		defer cancel()
	}
	data, err := set.Certificate(limited)
	switch {
	case err == nil:
		r.remember(cache.Entry{Curve: it.curve, Labels: it.labels(), Certificate: data, Selmer: storedSet(set, r.effort())})
		if len(set.Classes) == 0 { // the certificate decides the curve too
			r.remember(cache.Entry{Curve: it.curve, Labels: it.labels(), Certificate: data})
		}
		return r.saveCertificate(it, ".selmer", data)
	case errors.Is(err, context.DeadlineExceeded):
		err = errors.New("time ran out")
	}
	if wanted || errors.Is(ctx.Err(), context.Canceled) {
		return "", fmt.Errorf("the set has no certificate: %w", err)
	}
	r.notef("warning: the set of %.200s is not cached, for want of a certificate: %v", it.curve, err)
	return "", nil
}

// timeForCaching bounds the time for a certificate that only the cache wants,
// which is not worth a much longer wait than the descent took. The cache checks
// it once more, and the command may have other work to do before its deadline.
func timeForCaching(ctx context.Context, took time.Duration) time.Duration {
	wait := 5*time.Second + 3*took
	if deadline, ok := ctx.Deadline(); ok {
		return min(wait, time.Until(deadline)/3)
	}
	return wait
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

// An askedPoint is a value of --point. Without its y, it stands for either of
// the points with its x.
type askedPoint struct {
	syntax.Point
	text string
}

func parsePoints(texts []string, curve arith.Curve) (points []askedPoint, _ error) {
	for _, text := range texts {
		point, err := syntax.ParsePoint(text, nf.New(curve.Field), curve.Genus())
		if err != nil {
			return nil, usagef("--point %s: %w", syntax.Quote(text), err)
		}
		points = append(points, askedPoint{point, text})
	}
	return points, nil
}

func placePoints(ctx context.Context, set prover.SelmerSet, points []askedPoint) (placed []placedPoint, _ error) {
	for _, asked := range points {
		point, class, err := asked.place(ctx, set)
		if errors.Is(err, prover.ErrNoPoint) {
			return nil, usagef("--point %s: %w", syntax.Quote(asked.text), err)
		} else if err != nil {
			return nil, err
		}
		placed = append(placed, placedPoint{coordinatesOf(point), class, nf.FormatPoly(set.Classes[class].Delta, "t")})
	}
	return placed, nil
}

func (asked askedPoint) place(ctx context.Context, set prover.SelmerSet) (point certificate.Point, class int, err error) {
	point = certificate.Point{Infinite: asked.Infinite, X: asked.X, Y: asked.Y}
	if !asked.HasY {
		if point, err = set.PointAt(ctx, asked.X, asked.Infinite); err != nil {
			return point, 0, err
		}
	}
	class, err = set.ClassOf(ctx, point)
	return point, class, err
}
