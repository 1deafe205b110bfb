// Package cache keeps certificates by curve, in a Badger database that any
// number of processes may use at once. It finds a curve over Q under any
// isomorphic model. It is not trusted: each entry is verified as it goes in, and
// again as it comes out. docs/cache.md describes the format.
package cache

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/twocover/twocover/internal/store"
	"github.com/twocover/twocover/verifier"
)

// ErrMiss is the error for a curve that is not in the cache.
var ErrMiss = errors.New("not in the cache")

// Options configure a Cache. The zero value gives the defaults.
type Options struct {
	// Warn, if set, hears of damage that the cache passes over, such as an entry
	// that no longer verifies. It may be called from any goroutine.
	Warn func(error)
	// Jobs is the number of certificates that Import verifies at a time. Zero
	// means one a core.
	Jobs int
	// Limits bound each verification.
	Limits verifier.Limits
}

// A Cache is the cache in one folder. Its methods may be called from any
// goroutine. It holds the folder only for moments, so it may be kept for long.
type Cache struct {
	dir     string
	options Options
	store   *store.Store
	writer  uint32
	ahead   lookahead

	flushing sync.Mutex // held from taking the pending changes until they are stored

	mu      sync.Mutex
	pending map[string][]change // by key
	storing map[string][]change // what a flush has taken from pending
	waiting int                 // bytes in pending, roughly
	timer   *time.Timer         // flushes pending
	failed  error               // the first failure to write
}

// Open returns the cache in dir. The folder is created by the first write, and
// a fault in it is reported by the first method that meets it.
func Open(dir string, options Options) *Cache {
	c := &Cache{dir: dir, options: options, writer: rand.Uint32() | 1,
		pending: map[string][]change{}}
	c.store = store.New(dir, c.warn)
	return c
}

// Close stores what is pending, and gives up the folder.
func (c *Cache) Close() error {
	return cmp.Or(c.Flush(context.Background()), c.describe(c.store.Close()))
}

func (c *Cache) warn(err error) {
	if c.options.Warn != nil {
		c.options.Warn(c.describe(err))
	}
}

// describe names the cache in an error.
func (c *Cache) describe(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cache %s: %w", c.dir, err)
}
