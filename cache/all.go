package cache

import (
	"bytes"
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/store"
)

// pairs yields the stored values whose keys start with prefix, or a last error.
// It reads a page at a time, so a slow consumer keeps no one from the database.
func (c *Cache) pairs(ctx context.Context, prefix []byte) iter.Seq2[store.Pair, error] {
	return func(yield func(store.Pair, error) bool) {
		c.Flush(ctx) // a cache that cannot be written may still be read
		for from := prefix; ; {
			page, err := c.store.Scan(ctx, from)
			if err != nil {
				yield(store.Pair{}, c.describe(err))
			}
			if len(page) == 0 {
				return
			}
			for _, pair := range page {
				if !bytes.HasPrefix(pair.Key, prefix) || !yield(pair, nil) {
					return
				}
			}
			from = append(page[len(page)-1].Key, 0)
		}
	}
}

// All yields every entry, on the model for which it was stored, or a last error.
// That includes damage which hides entries. Unlike Get it verifies nothing, and
// sets neither Point nor Place: see Entry.Check. An entry that cannot even be
// read has no Curve.
func (c *Cache) All(ctx context.Context) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		for pair, err := range c.pairs(ctx, nil) {
			if err != nil {
				yield(Entry{}, err)
				return
			}
			records, err := decodeRecords(pair.Value)
			if err != nil && !yield(Entry{fault: err}, nil) {
				return
			}
			for _, r := range records {
				e := r.parsed(c.options.Limits)
				if e.Recent = r.Writer == c.writer; !yield(e, nil) {
					return
				}
			}
		}
		if err := c.store.Check(ctx); err != nil {
			yield(Entry{}, c.describe(err))
		}
	}
}

// Remove deletes the entries of a curve, under every model, and counts them.
func (c *Cache) Remove(ctx context.Context, curve arith.Curve) (int, error) {
	m := modelOf(curve)
	key, err := classKey(ctx, curve, m)
	if err != nil {
		return 0, err
	}
	return c.remove(ctx, key, func(e Entry) bool {
		_, related := isomorphism(ctx, e.Curve, curve)
		return related || e.fault != nil || modelOf(e.Curve) == m
	})
}

// RemoveFunc deletes the entries that match, as All yields them, and counts
// them. It may ask about an entry more than once, from any goroutine.
func (c *Cache) RemoveFunc(ctx context.Context, match func(Entry) bool) (int, error) {
	return c.remove(ctx, nil, match)
}

func (c *Cache) remove(ctx context.Context, prefix []byte, match func(Entry) bool) (removed int, _ error) {
	drop := func(records []record) []record {
		return slices.DeleteFunc(records, func(r record) bool { return match(r.parsed(c.options.Limits)) })
	}
	for pair, err := range c.pairs(ctx, prefix) {
		if err != nil {
			return removed, err
		}
		records, err := decodeRecords(pair.Value)
		n := len(records) - len(drop(records))
		if err != nil && match(Entry{fault: err}) {
			n = 1
		}
		if removed += n; n > 0 {
			if err := c.enqueue(ctx, pair.Key, 256+len(pair.Value), drop); err != nil {
				return removed, err
			}
		}
	}
	c.ahead.clear()
	return removed, cmp.Or(c.Flush(ctx), context.Cause(ctx)) // match may have given up
}

// Clear deletes every entry. It also works on a cache that cannot be opened.
func (c *Cache) Clear(ctx context.Context) error {
	c.Flush(ctx) // so that nothing that was put before comes back
	c.ahead.clear()
	return c.describe(c.store.Clear(ctx))
}
