package descent

import (
	"slices"
	"sync"

	"github.com/twocover/twocover/internal/arith/pari"
)

// cacheSize bounds the entries of a Cache. A curve uses at most five.
const cacheSize = 32

// A Cache keeps the most recently used number fields, which the twists of a
// curve share. It is safe for concurrent use, and the zero Cache is empty.
type Cache struct {
	mu      sync.Mutex
	entries []*entry // most recent last
}

type entry struct {
	key   string
	turn  chan struct{} // held while value is read or computed
	value *pari.Saved
}

func (c *Cache) entry(key string) *entry {
	c.mu.Lock()
	defer c.mu.Unlock()
	e := &entry{key: key, turn: make(chan struct{}, 1)}
	if i := slices.IndexFunc(c.entries, func(e *entry) bool { return e.key == key }); i >= 0 {
		e = c.entries[i]
		c.entries = slices.Delete(c.entries, i, i+1)
	} else if len(c.entries) == cacheSize {
		c.entries = slices.Delete(c.entries, 0, 1)
	}
	c.entries = append(c.entries, e)
	return e
}

// get returns the value under a key. Of the sessions that miss it at once, one
// computes it and the others wait.
func (c *Cache) get(s *pari.Session, key string, compute func() pari.Gen) *pari.Saved {
	e := c.entry(key)
	select {
	case e.turn <- struct{}{}:
		defer func() { <-e.turn }()
	case <-s.Context().Done():
		s.Fail(s.Context().Err())
	}
	if e.value == nil {
		s.Scope(func() {
			reseed(s)
			e.value = s.Save(compute())
		})
	}
	reseed(s)
	return e.value
}

// reseed resets PARI's random numbers, so that results do not depend on what
// was in the cache.
func reseed(s *pari.Session) { s.Call("()->setrand(1); 0") }
