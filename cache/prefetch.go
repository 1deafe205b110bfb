package cache

import (
	"cmp"
	"context"
	"sync"
	"time"

	"github.com/twocover/twocover/arith"
)

const (
	// shelfLife is how long a value that was read ahead stands for the stored one.
	shelfLife = 10 * time.Second
	// generation is the least number of curves that a lookahead remembers.
	generation = 2048
	// A key that takes longer than keyTime is left to Get, and holds up no other.
	keyTime = 10 * time.Millisecond
)

// Prefetch reads the verdicts on many curves at once, to spare the next Get of
// each its own turn at the database. That Get may miss what was put in the few
// seconds between. Errors are left for it to meet.
func (c *Cache) Prefetch(ctx context.Context, curves []arith.Curve) {
	var models []model
	var keys [][]byte
	for _, curve := range curves {
		m := modelOf(curve)
		brief, cancel := context.WithTimeout(ctx, keyTime)
		if key, err := classKey(brief, curve, m); err == nil {
			models, keys = append(models, m), append(keys, key)
		}
		cancel()
	}
	pairs, _ := c.store.Get(ctx, keys...)
	expires := time.Now().Add(shelfLife)
	for i, pair := range pairs {
		c.ahead.add(models[i], &fetched{keys[i], pair.Value, expires})
	}
}

// A lookahead holds the latest values that were read ahead, and their keys,
// which cost as much to compute as a value does to read.
type lookahead struct {
	mu         sync.Mutex
	young, old map[model]*fetched
}

type fetched struct {
	key, value []byte
	expires    time.Time
}

func (l *lookahead) add(m model, f *fetched) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.young == nil || len(l.young) == generation {
		l.young, l.old = map[model]*fetched{}, l.young
	}
	l.young[m] = f
}

// take returns the class key of a curve and, once, the value that was read for it.
func (l *lookahead) take(ctx context.Context, curve arith.Curve, m model) (taken fetched, err error) {
	l.mu.Lock()
	if f := cmp.Or(l.young[m], l.old[m]); f != nil {
		taken, *f = *f, fetched{key: f.key}
	}
	l.mu.Unlock()
	if taken.key == nil {
		taken.key, err = classKey(ctx, curve, m)
	}
	return taken, err
}

// key is take for a caller that has no use for the value, and leaves it.
func (l *lookahead) key(ctx context.Context, curve arith.Curve, m model) ([]byte, error) {
	l.mu.Lock()
	known := *cmp.Or(l.young[m], l.old[m], new(fetched))
	l.mu.Unlock()
	if known.key != nil {
		return known.key, nil
	}
	return classKey(ctx, curve, m)
}

func (l *lookahead) clear() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.young, l.old = nil, nil
}
