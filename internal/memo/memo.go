// Package memo keeps the results of a function that is asked the same thing many times.
package memo

import (
	"sync"
	"sync/atomic"
)

// Memo holds a limited number of results, so that a server that runs for months stays small.
// It is safe for concurrent use.
type Memo[K comparable, V any] struct {
	most    int64
	count   atomic.Int64
	results sync.Map
}

type result[V any] struct {
	once  sync.Once
	value V
}

// New returns a memo that starts afresh when it holds more than most results.
func New[K comparable, V any](most int) *Memo[K, V] { return &Memo[K, V]{most: int64(most)} }

// Get returns what work gives for a key. Callers that ask at the same time wait for one of them to do it.
func (m *Memo[K, V]) Get(key K, work func(K) V) V {
	stored, found := m.results.Load(key)
	if !found {
		if m.count.Add(1) > m.most {
			m.results.Clear()
			m.count.Store(1)
		}
		stored, _ = m.results.LoadOrStore(key, &result[V]{})
	}
	r, _ := stored.(*result[V])
	r.once.Do(func() { r.value = work(key) })
	return r.value
}
