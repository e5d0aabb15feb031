// Package memo remembers solved cliques, under keys that spell out all that their solving read.
package memo

import (
	"container/list"
	"sync"
)

// Cache holds values up to a number of bytes, and then forgets what was used longest ago. It is safe
// for concurrent use, so a value must not change once it is added.
type Cache struct {
	capacity int

	mu     sync.Mutex
	bytes  int
	byKey  map[string]*list.Element
	recent list.List // of entry, the last used first
}

type entry struct {
	key   string
	value any
	bytes int
}

// New returns an empty Cache.
func New(bytes int) *Cache { return &Cache{capacity: bytes, byKey: map[string]*list.Element{}} }

// Capacity is the most bytes that c holds.
func (c *Cache) Capacity() int { return c.capacity }

// Bytes is what c holds now.
func (c *Cache) Bytes() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.bytes
}

// Find returns the value of type V under the key, or nil.
func Find[V any](c *Cache, key Key) *V {
	c.mu.Lock()
	defer c.mu.Unlock()
	element := c.byKey[string(key)]
	if element == nil {
		return nil
	}
	c.recent.MoveToFront(element)
	value, _ := element.Value.(entry).value.(*V)
	return value
}

// Add keeps a value that holds so many bytes, apart from its key.
func Add[V any](c *Cache, key Key, value *V, bytes int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if bytes += len(key); bytes > c.capacity || c.byKey[string(key)] != nil {
		return
	}
	added := entry{string(key), value, bytes}
	c.byKey[added.key] = c.recent.PushFront(added)
	for c.bytes += bytes; c.bytes > c.capacity; {
		oldest := c.recent.Remove(c.recent.Back()).(entry)
		delete(c.byKey, oldest.key)
		c.bytes -= oldest.bytes
	}
}
