package run

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/shard"
)

// cacheState is the cache of a command that can do without one. Whatever goes
// wrong with it is a warning, given once.
type cacheState struct {
	open            sync.Once
	opened          atomic.Pointer[cache.Cache] // nil with --no-cache, or if it was never needed
	unreadable      atomic.Bool
	used, lost      atomic.Bool // it holds a result of this run; it lacks one
	failure, damage sync.Once
	closing         sync.Mutex
	closed          bool
}

// Cache returns the cache of the user or the shard, or nil.
func (r *Run) Cache() *cache.Cache {
	r.cache.open.Do(func() {
		if r.Flags.Bool("no-cache") {
			return
		}
		dir, err := r.CacheDir()
		if r.Shard.Count > 0 {
			dir, err = r.shardDir()
			dir = shardCache(dir, r.Shard)
		}
		if r.warnOfFailure(err); err == nil {
			r.cache.opened.Store(r.OpenCache(dir))
		}
	})
	if r.cache.unreadable.Load() {
		return nil
	}
	return r.cache.opened.Load()
}

// OpenCache returns the cache in a folder, for the caller to close.
func (r *Run) OpenCache(dir string) *cache.Cache {
	return cache.Open(dir, cache.Options{Jobs: r.Jobs, Limits: r.Limits, Warn: func(err error) {
		r.cache.damage.Do(func() { r.Notef("warning: %v", err) })
	}})
}

// CacheDir returns the folder of the user's cache, which no shard opens.
func (r *Run) CacheDir() (string, error) {
	if dir := r.Flags.String("cache"); dir != "" {
		return dir, nil
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("%w; name a folder with --cache", err)
	}
	return filepath.Join(dir, "twocover"), nil
}

// LookUpTime is what a search of the cache is given, however short --timeout is.
const LookUpTime = time.Second

// recall reports whether the cache has the answer, and gives its entry the item's
// label too. After a failure there is no cache.
func (r *Run) recall(ctx context.Context, q Question, it Item) (_ report.Report, _ cache.Entry, found bool) {
	if q.Recall == nil || r.Cache() == nil {
		return nil, cache.Entry{}, false
	}
	r.Progress.Stage("looking in the cache")
	if r.Options.Timeout > 0 { // the rest of the time may suffice to solve the curve
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, max(r.Options.Timeout/2, LookUpTime))
		defer cancel()
	}
	result, e, err := q.Recall(ctx, r.cache.opened.Load(), it)
	if err != nil {
		if !errors.Is(err, cache.ErrMiss) && ctx.Err() == nil {
			r.cache.unreadable.Store(true)
			r.warnOfFailure(err)
		}
		return nil, e, false
	}
	r.cache.used.Store(true)
	if labels := it.Labels(); labels != nil && !slices.Contains(e.Labels, labels[0]) {
		e.Labels = labels
		r.Remember(ctx, e)
	}
	if source := report.SourceOf(result); source != nil {
		source.Cached = !e.Recent || r.serving()
	}
	return result, e, true
}

// Prefetcher returns the Prepare of a batch.Stream, which reads ahead the verdict
// on each input that has a curve.
func Prefetcher[In any](r *Run, curveOf func(In) (arith.Curve, bool)) func(context.Context, []In) {
	return func(ctx context.Context, group []In) {
		var curves []arith.Curve
		for _, in := range group {
			if curve, ok := curveOf(in); ok {
				curves = append(curves, curve)
			}
		}
		if c := r.Cache(); c != nil {
			c.Prefetch(ctx, curves)
		}
	}
}

// Remember puts an entry in the cache. It goes on for a moment after ctx has ended,
// which is enough for all but vast models, so an interrupt loses no result.
func (r *Run) Remember(ctx context.Context, e cache.Entry) {
	c := r.Cache()
	if c == nil {
		return
	}
	r.Progress.Stage("writing to the cache")
	lingering, cancel := context.WithCancel(context.Background())
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(250*time.Millisecond, cancel) })()
	if err := c.Put(lingering, e); errors.Is(err, context.Canceled) {
		r.cache.lost.Store(true)
		r.Notef("warning: the result for %.200s may not be cached: time ran out", e.Curve)
	} else {
		r.cache.used.Store(true)
		r.warnOfFailure(err)
	}
}

// Cached says what the cache holds of the results that have been committed.
func (r *Run) Cached() shard.Cached {
	switch {
	case r.Flags.Bool("no-cache"):
		return shard.CachedOff
	case r.cache.lost.Load():
		return shard.CachedPart
	case r.cache.used.Load():
		return shard.CachedAll
	}
	return shard.CachedNothing
}

// Commit returns once all that was remembered would survive a kill.
func (r *Run) Commit() {
	if c := r.cache.opened.Load(); c != nil {
		r.warnOfFailure(c.Flush(context.Background()))
	}
}

// commitUnlessClosed is Commit for a timer, which may fire as the command ends.
func (r *Run) commitUnlessClosed() {
	r.cache.closing.Lock()
	defer r.cache.closing.Unlock()
	if !r.cache.closed {
		r.Commit()
	}
}

func (r *Run) closeCache() {
	r.cache.closing.Lock()
	defer r.cache.closing.Unlock()
	r.cache.closed = true
	if c := r.cache.opened.Load(); c != nil {
		r.warnOfFailure(c.Close())
	}
}

func (r *Run) warnOfFailure(err error) {
	if err != nil {
		r.cache.lost.Store(true)
		r.cache.failure.Do(func() { r.Notef("warning: results are not being cached: %v", err) })
	}
}

// Effort returns how hard the run tries, in the terms of the cache.
func (r *Run) Effort() cache.Effort {
	return cache.Effort{SearchHeight: r.Options.SearchHeight, PrimeBound: r.Options.PrimeBound, Certify: r.Options.Certify}
}
