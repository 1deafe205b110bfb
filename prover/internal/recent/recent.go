// Package recent remembers the work that the twists of a curve share.
package recent

import (
	"slices"
	"sync"

	"github.com/twocover/twocover/internal/arith/pari"
)

// A Map keeps the values of the keys that were used last. It is safe for
// concurrent use, and the zero Map is empty.
type Map[V any] struct {
	mu      sync.Mutex
	entries []*entry[V] // most recent last
}

type entry[V any] struct {
	key   string
	turn  chan struct{} // held while value is read or computed
	value *V
}

// Get returns the value under a key, and forgets all but the last size keys. Of the
// sessions that miss a key at once, one computes it and the others wait.
func (m *Map[V]) Get(s *pari.Session, key string, size int, compute func() *V) *V {
	e := m.entry(key, size)
	select {
	case e.turn <- struct{}{}:
		defer func() { <-e.turn }()
	case <-s.Context().Done():
		s.Fail(s.Context().Err())
	}
	if e.value == nil {
		e.value = compute()
	}
	return e.value
}

func (m *Map[V]) entry(key string, size int) *entry[V] {
	m.mu.Lock()
	defer m.mu.Unlock()
	e := &entry[V]{key: key, turn: make(chan struct{}, 1)}
	if i := slices.IndexFunc(m.entries, func(e *entry[V]) bool { return e.key == key }); i >= 0 {
		e = m.entries[i]
		m.entries = slices.Delete(m.entries, i, i+1)
	} else if len(m.entries) == size {
		m.entries = slices.Delete(m.entries, 0, 1)
	}
	m.entries = append(m.entries, e)
	return e
}
