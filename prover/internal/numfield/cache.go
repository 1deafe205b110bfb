package numfield

import (
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/recent"
)

// The numbers of entries of each kind in a Cache. A curve uses one for each of its
// fields, and at most two others.
const (
	keptFields = 8
	keptValues = 16
)

// A Cache keeps the most recently used number fields, which the twists of a
// curve share. It is safe for concurrent use, and the zero Cache is empty.
type Cache struct {
	fields recent.Map[Shared]
	values recent.Map[pari.Saved]
}

// Value returns the value under a key.
func (c *Cache) Value(s *pari.Session, key string, compute func() pari.Gen) *pari.Saved {
	return get(s, &c.values, key, keptValues, func() *pari.Saved { return s.Save(compute()) })
}

func get[V any](s *pari.Session, m *recent.Map[V], key string, size int, compute func() *V) *V {
	return m.Get(s, key, size, func() (value *V) {
		s.Scope(func() { reseeded(s, func() { value = compute() }) })
		return value
	})
}

// reseeded runs work that another session may have done already, on random numbers of
// its own. So no result depends on what was in the cache.
func reseeded(s *pari.Session, work func()) {
	state := s.Call("()->my(r = getrand()); setrand(1); r")
	work()
	s.Call("(r)->setrand(r); 0", state)
}
