package cache

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/twocover/twocover/internal/known"
)

// The key of this model takes dozens of substitutions in a form of degree 256.
const farFromMinimal = "(3^50*x)^255 + 3^50*x + 1"

func TestASlowSearchEndsWithItsContext(t *testing.T) {
	c, curve := open(t, t.TempDir()), known.Curve(farFromMinimal)
	for name, search := range map[string]func(context.Context) error{
		"Get":       func(ctx context.Context) error { _, err := c.Get(ctx, curve); return err },
		"GetSelmer": func(ctx context.Context) error { _, err := c.GetSelmer(ctx, curve, Effort{}); return err },
		"Remove":    func(ctx context.Context) error { _, err := c.Remove(ctx, curve); return err },
		"Put":       func(ctx context.Context) error { return c.Put(ctx, Entry{Curve: curve, Attempts: []Attempt{{}}}) },
	} {
		ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		if err := search(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: %v", name, err)
		}
		cancel()
	}
}
