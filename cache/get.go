package cache

import (
	"context"
	"fmt"
	"time"

	"github.com/twocover/twocover/arith"
)

// Get returns the verdict on a curve, or ErrMiss: Point, Local, Descent or Undecided.
// A certificate is for the model asked about, and has just been verified. An entry
// that fails is passed over.
func (c *Cache) Get(ctx context.Context, curve arith.Curve) (Entry, error) {
	m := modelOf(curve)
	f, err := c.ahead.take(ctx, curve, m)
	if err != nil {
		return Entry{}, err
	}
	records, err := decodeRecords(f.value)
	if time.Now().After(f.expires) || err != nil {
		records, err = c.read(ctx, curve, f.key)
	}
	if err != nil {
		return Entry{}, err
	}
	// A decision comes before an attempt, and the same model before another.
	for _, decided := range []bool{true, false} {
		for _, same := range []bool{true, false} {
			for _, r := range records {
				if (r.Certificate != nil) != decided || (r.model == m) != same || r.Outcome == Selmer {
					continue
				}
				e, ok, err := c.fetch(ctx, r, curve, same)
				if err != nil || ok && e.Outcome != Selmer && e.shelf() == noShelf {
					return e, err
				}
			}
		}
	}
	return Entry{}, ErrMiss
}

// GetSelmer returns the Selmer set of exactly this model that was computed with
// exactly this effort, or ErrMiss. It is verified as Get's result is.
func (c *Cache) GetSelmer(ctx context.Context, curve arith.Curve, effort Effort) (Entry, error) {
	m := modelOf(curve)
	key, err := classKey(ctx, curve, m)
	if err != nil {
		return Entry{}, err
	}
	records, err := c.read(ctx, curve, selmerKey(key, m))
	if err != nil {
		return Entry{}, err
	}
	for _, r := range records {
		if r.model == m && r.Selmer != nil && r.Selmer.Effort == effort {
			if e, ok, _ := c.fetch(ctx, r, curve, true); ok {
				return e, nil
			}
		}
	}
	return Entry{}, ErrMiss
}

// fetch returns a record as a verified entry on the curve, whose model is the same or
// not. It is not ok if it fails or is of another curve. The error is that of ctx.
func (c *Cache) fetch(ctx context.Context, r record, curve arith.Curve, same bool) (_ Entry, ok bool, _ error) {
	e := r.entry(curve, c.options.Limits)
	if !same {
		if e, ok = r.parsed(c.options.Limits).moveTo(ctx, curve); !ok {
			return Entry{}, false, context.Cause(ctx)
		}
	}
	e.Recent = r.Writer == c.writer
	err := e.check()
	if err != nil {
		c.warn(fmt.Errorf("ignoring the entry for %.200s: %w", e.Curve, err))
	}
	return e, err == nil, nil
}

// read returns the records under one of a curve's keys.
func (c *Cache) read(ctx context.Context, curve arith.Curve, key []byte) ([]record, error) {
	if c.isPending(key) {
		c.Flush(ctx) // a cache that cannot be written may still be read
	}
	pairs, err := c.store.Get(ctx, key)
	if err != nil {
		return nil, c.describe(err)
	}
	records, err := decodeRecords(pairs[0].Value)
	if err != nil {
		c.warn(fmt.Errorf("ignoring the entry for %.200s: %w", curve, err))
	}
	return records, nil
}
