package cache

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/twocover/twocover/internal/store"
)

const (
	// Pending changes are stored after flushDelay, or once they fill flushBytes.
	flushDelay = 250 * time.Millisecond
	flushBytes = 1 << 20
)

// A change edits the records under one key. It may be applied more than once,
// if another process changes them meanwhile.
type change func([]record) []record

// Put verifies an entry, and merges it into what is known: labels and attempts
// add up, and a decision replaces attempts, as a better list or rank
// does a worse one. The entry is stored within a moment,
// together with others, and for certain once Flush returns. After one failure
// to write, Put and Flush return that error for good.
func (c *Cache) Put(ctx context.Context, e Entry) error {
	e.limits = c.options.Limits
	if err := e.check(); err != nil {
		return c.describe(fmt.Errorf("refusing the entry for %.200s: %w", e.Curve, err))
	}
	a, err := c.prepare(ctx, e)
	if err != nil {
		return err
	}
	return c.add(ctx, a)
}

// An addition is a verified entry, with its stored form and its key.
type addition struct {
	key    []byte
	record record
	entry  Entry
}

func (c *Cache) prepare(ctx context.Context, e Entry) (addition, error) {
	r := e.record(c.writer)
	f, err := c.ahead.take(ctx, e.Curve, r.model)
	if e.Outcome == Selmer {
		f.key = selmerKey(f.key, r.model)
	} else if s := e.shelf(); s != noShelf {
		f.key = shelfKey(f.key, s)
	}
	return addition{f.key, r, e}, err
}

func (c *Cache) add(ctx context.Context, a addition) error {
	const overhead = 2048 // of a parsed curve and a record in memory
	return c.enqueue(ctx, a.key, overhead+len(a.record.Certificate), a.mergeInto)
}

func (c *Cache) enqueue(ctx context.Context, key []byte, size int, edit change) error {
	c.mu.Lock()
	if c.failed == nil {
		c.pending[string(key)] = append(c.pending[string(key)], edit)
		c.waiting += size
		if c.timer == nil {
			c.timer = time.AfterFunc(flushDelay, func() { c.Flush(context.Background()) })
		}
	}
	err, full := c.failed, c.waiting > flushBytes
	c.mu.Unlock()
	if full {
		return c.Flush(ctx)
	}
	return err
}

// isPending reports whether a change to the key may not be stored yet.
func (c *Cache) isPending(key []byte) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.pending[string(key)] != nil || c.storing[string(key)] != nil
}

// Flush stores all that has been put. From then on it survives the death of the
// process, and after a few seconds that of the machine. If ctx ends first, the
// work goes on.
func (c *Cache) Flush(ctx context.Context) error {
	done := make(chan error, 1)
	go func() { done <- c.flush() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

func (c *Cache) flush() error {
	c.flushing.Lock()
	defer c.flushing.Unlock()
	c.mu.Lock()
	changes := c.pending
	c.storing, c.pending, c.waiting = changes, map[string][]change{}, 0
	if c.timer != nil {
		c.timer.Stop()
		c.timer = nil
	}
	c.mu.Unlock()

	err := c.describe(c.commit(changes))

	c.mu.Lock()
	defer c.mu.Unlock()
	c.storing, c.failed = nil, cmp.Or(c.failed, err)
	return c.failed
}

// commit first supposes that the keys are new, as most are, and then tries
// again on the values of those that were not.
func (c *Cache) commit(changes map[string][]change) (err error) {
	var todo []store.Pair
	for key := range changes {
		todo = append(todo, store.Pair{Key: []byte(key)})
	}
	for len(todo) > 0 && err == nil {
		swaps := make([]store.Swap, len(todo))
		for i, old := range todo {
			records, _ := decodeRecords(old.Value) // what cannot be read is replaced
			for _, edit := range changes[string(old.Key)] {
				records = edit(records)
			}
			swaps[i] = store.Swap{Key: old.Key, Old: old.Value}
			if len(records) > 0 {
				if swaps[i].New, err = encoding.Marshal(records); err != nil {
					return err
				}
			}
		}
		todo, err = c.store.Swap(context.Background(), swaps)
	}
	return err
}
