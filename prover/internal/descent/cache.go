package descent

import (
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/recent"
)

// cacheSize bounds the entries of a Cache. A curve uses at most five.
const cacheSize = 32

// A Cache keeps the most recently used number fields, which the twists of a
// curve share. It is safe for concurrent use, and the zero Cache is empty.
type Cache struct{ values recent.Map[pari.Saved] }

// get returns the value under a key.
func (c *Cache) get(s *pari.Session, key string, compute func() pari.Gen) *pari.Saved {
	value := c.values.Get(s, key, cacheSize, func() (saved *pari.Saved) {
		s.Scope(func() {
			reseed(s)
			saved = s.Save(compute())
		})
		return saved
	})
	reseed(s)
	return value
}

// reseed resets PARI's random numbers, so that results do not depend on what
// was in the cache.
func reseed(s *pari.Session) { s.Call("()->setrand(1); 0") }
