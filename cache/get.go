package cache

import (
	"context"
	"fmt"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/iso"
)

// Get returns the verdict on a curve, or ErrMiss. A certificate is for the model
// asked about, and has just been verified. An entry that fails is passed over.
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
				e, found := r.entry(curve), true
				if !same {
					e, found = r.parsed().moveTo(ctx, curve)
				}
				if !found && ctx.Err() != nil {
					return Entry{}, context.Cause(ctx)
				}
				if e.Recent = r.Writer == c.writer; found && c.accept(&e) && e.Outcome != Selmer {
					return e, nil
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
			e := r.entry(curve)
			if e.Recent = r.Writer == c.writer; c.accept(&e) {
				return e, nil
			}
		}
	}
	return Entry{}, ErrMiss
}

func (c *Cache) accept(e *Entry) bool {
	err := e.check()
	if err != nil {
		c.warn(fmt.Errorf("ignoring the entry for %.200s: %w", e.Curve, err))
	}
	return err == nil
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

// isomorphism returns a map between two curves over Q, if it finds one before ctx ends.
func isomorphism(ctx context.Context, from, to arith.Curve) (iso.Isomorphism, bool) {
	if len(from.Field) > 0 || len(to.Field) > 0 || len(from.F)+len(from.H) == 0 {
		return iso.Isomorphism{}, false
	}
	return iso.FindContext(ctx, iso.Curve{F: from.F, H: from.H}, iso.Curve{F: to.F, H: to.H})
}

// moveTo carries a verdict over to another model, if that is of the same curve.
// The result has yet to be checked.
func (e Entry) moveTo(ctx context.Context, curve arith.Curve) (Entry, bool) {
	change, ok := isomorphism(ctx, e.Curve, curve)
	if !ok {
		return Entry{}, false
	}
	// The arithmetic of the move is only safe on a valid claim.
	if e.fault = e.check(); e.fault == nil && e.Certificate != nil {
		e.Certificate, e.fault = moveCertificate(e.Certificate, change, curve)
	}
	e.Curve, e.Moved = curve, true
	return e, true
}

func moveCertificate(data []byte, change iso.Isomorphism, to arith.Curve) ([]byte, error) {
	c, err := certificate.Decode(data)
	if err != nil {
		return nil, err
	}
	c.Curve = certificate.Curve(to)
	if c.Point != nil {
		*c.Point = certificate.Point(change.Point(iso.Point(*c.Point)))
	}
	if c.NoPoints != nil {
		c.NoPoints.Model = (*certificate.Model)(change.Model((*iso.Model)(c.NoPoints.Model)))
	}
	return certificate.Encode(c)
}
