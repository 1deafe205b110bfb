package main

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/cache"
)

// cacheState is the cache of a command that can do without one. Whatever goes
// wrong with it is a warning, given once.
type cacheState struct {
	open            sync.Once
	opened          atomic.Pointer[cache.Cache] // nil with --no-cache, or if it was never needed
	unreadable      atomic.Bool
	failure, damage sync.Once
}

// usableCache returns the cache of the user or the shard, or nil.
func (r *run) usableCache() *cache.Cache {
	r.cache.open.Do(func() {
		if r.flags.Bool("no-cache") {
			return
		}
		dir, err := r.cacheDir()
		if r.shard.Count > 0 {
			dir, err = r.shardDir()
			dir = shardCache(dir, r.shard)
		}
		if r.warnOfFailure(err); err == nil {
			r.cache.opened.Store(cache.Open(dir, cache.Options{Warn: r.warnOfDamage, Jobs: r.jobs}))
		}
	})
	if r.cache.unreadable.Load() {
		return nil
	}
	return r.cache.opened.Load()
}

// lookUp reports whether get found an entry. After a failure there is no cache.
func (r *run) lookUp(ctx context.Context, get func(*cache.Cache) (cache.Entry, error)) (cache.Entry, bool) {
	c := r.usableCache()
	if c == nil {
		return cache.Entry{}, false
	}
	r.progress.Stage("looking in the cache")
	e, err := get(c)
	if err != nil && !errors.Is(err, cache.ErrMiss) && ctx.Err() == nil {
		r.cache.unreadable.Store(true)
		r.warnOfFailure(err)
	}
	return e, err == nil
}

func (r *run) prefetch(ctx context.Context, curves []arith.Curve) {
	if c := r.usableCache(); c != nil {
		c.Prefetch(ctx, curves)
	}
}

// remember puts an entry in the cache, even if the work is being interrupted.
func (r *run) remember(e cache.Entry) {
	if c := r.usableCache(); c != nil {
		r.progress.Stage("writing to the cache")
		r.warnOfFailure(c.Put(context.Background(), e))
	}
}

// commit returns once all that was remembered would survive a kill.
func (r *run) commit() {
	if c := r.cache.opened.Load(); c != nil {
		r.warnOfFailure(c.Flush(context.Background()))
	}
}

func (r *run) closeCache() {
	if c := r.cache.opened.Load(); c != nil {
		r.warnOfFailure(c.Close())
	}
}

func (r *run) warnOfFailure(err error) {
	if err != nil {
		r.cache.failure.Do(func() { r.notef("warning: results are not being cached: %v", err) })
	}
}

func (r *run) warnOfDamage(err error) {
	r.cache.damage.Do(func() { r.notef("warning: %v", err) })
}

func (r *run) effort() cache.Effort {
	return cache.Effort{SearchHeight: r.options.SearchHeight, PrimeBound: r.options.PrimeBound, Certify: r.options.Certify}
}

// addLabels gives an entry that was found the item's label too.
func (r *run) addLabels(e cache.Entry, it item) {
	if labels := it.labels(); labels != nil && !slices.Contains(e.Labels, labels[0]) {
		e.Labels = labels
		r.remember(e)
	}
}
