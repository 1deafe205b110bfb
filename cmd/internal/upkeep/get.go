package upkeep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/question"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/verifier"
)

// Get prints what the cache knows of a curve.
func Get(ctx context.Context, r *run.Run, c *cache.Cache) error {
	kinds := slices.DeleteFunc([]string{"selmer", "points", "rank"}, func(name string) bool { return !r.Flags.Bool(name) })
	if len(kinds) > 1 {
		return exit.Usagef("--%s does not go with --%s", kinds[0], kinds[1])
	}
	it, err := r.TheCurve(ctx)
	if err := cmp.Or(err, r.PrepareCertificates()); err != nil {
		return err
	}
	ctx, cancel := forOneCurve(ctx, r)
	defer cancel()
	e, err := find(ctx, r, c, it, cmp.Or(kinds...))
	if err != nil {
		return err
	}
	result := question.Stored(it, e)
	if r.Flags.Bool("points") {
		result = question.StoredPoints(it, e)
	} else if v, ok := result.(*report.Verdict); ok {
		v.Labels = e.Labels
	}
	source := report.SourceOf(result)
	source.Cached = true
	source.Certificate, err = r.SaveCertificate(it, "", e.Certificate)
	return errors.Join(r.Print(result), err)
}

// A lookUp returns one kind of entry, or cache.ErrMiss.
type lookUp func() (cache.Entry, error)

// only turns the entries that do not match into misses.
func (l lookUp) only(match func(cache.Entry) bool) lookUp {
	return func() (cache.Entry, error) {
		e, err := l()
		if err == nil && !match(e) {
			err = cache.ErrMiss
		}
		return e, err
	}
}

// find returns the entry of the kind that a flag names, or else the one that says most.
func find(ctx context.Context, r *run.Run, c *cache.Cache, it run.Item, kind string) (cache.Entry, error) {
	certified := r.Effort()
	certified.Certify = true
	var (
		verdict      lookUp = func() (cache.Entry, error) { return c.Get(ctx, it.Curve) }
		list         lookUp = func() (cache.Entry, error) { return c.Find(ctx, it.Curve, cache.Points, r.Options.Certify) }
		sieve        lookUp = func() (cache.Entry, error) { return c.Find(ctx, it.Curve, cache.Sieve, r.Options.Certify) }
		rank         lookUp = func() (cache.Entry, error) { return c.Find(ctx, it.Curve, cache.Rank, r.Options.Certify) }
		set          lookUp = func() (cache.Entry, error) { return c.GetSelmer(ctx, it.Curve, r.Effort()) }
		certifiedSet lookUp = func() (cache.Entry, error) { return c.GetSelmer(ctx, it.Curve, certified) }
	)
	proved := func(e cache.Entry) bool { return e.Certificate != nil }
	order, miss := []lookUp{verdict.only(proved), list.only(proved), sieve, verdict, set, certifiedSet, list, rank}, "%s is %w"
	switch kind {
	case "selmer":
		order, miss = []lookUp{set, certifiedSet}, "the Selmer set of %s is %w, for this model, --prime-bound and --search-height"
	case "points":
		empty := func(e cache.Entry) bool { return e.Statement.Claim == verifier.NoPoints }
		order, miss = []lookUp{verdict.only(empty), list}, "the list of the points of %s is %w"
	case "rank":
		order, miss = []lookUp{rank}, "the rank of %s is %w"
	}
	for _, try := range order {
		if e, err := try(); !errors.Is(err, cache.ErrMiss) {
			return e, err
		}
	}
	return cache.Entry{}, fmt.Errorf(miss, it.Curve, cache.ErrMiss)
}
