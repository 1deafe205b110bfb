package cache

import (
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
)

// Prefetch reads the verdicts on many curves at once, to spare the next Get of
// each its own turn at the database. That Get may miss what was put in the few
// seconds between. Errors are left for it to meet.
func (c *Cache) Prefetch(ctx context.Context, curves []arith.Curve) {
	models, keys := make([]model, len(curves)), make([][]byte, len(curves))
	for i, curve := range curves {
		models[i] = modelOf(curve)
		keys[i] = classKey(curve, models[i])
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

// take returns the class key of a curve and, once, a fresh value for it.
func (l *lookahead) take(curve arith.Curve, m model) (key, value []byte, ok bool) {
	l.mu.Lock()
	f := l.young[m]
	if f == nil {
		f = l.old[m]
	}
	if f != nil {
		key, value, ok = f.key, f.value, time.Now().Before(f.expires)
		*f = fetched{key: key}
	}
	l.mu.Unlock()
	if key == nil {
		key = classKey(curve, m)
	}
	return key, value, ok
}

func (l *lookahead) clear() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.young, l.old = nil, nil
}
