package tree

import (
	"slices"

	"cliquelab/solver/internal/linalg"
)

// groups holds items by a key from 0 to n-1 in one flat array, each group in the order given.
type groups[T any] struct {
	start []int
	items []T
}

// fill sorts the items by counting. An item whose key is negative is dropped.
func (g *groups[T]) fill(n int, items []T, key func(T) int) {
	g.start = linalg.Zeros(g.start, n+1)
	for _, item := range items {
		if k := key(item); k >= 0 {
			g.start[k]++
		}
	}
	for k := range n {
		g.start[k+1] += g.start[k]
	}
	g.items = linalg.Zeros(g.items, g.start[n])
	for _, item := range slices.Backward(items) {
		if k := key(item); k >= 0 {
			g.start[k]--
			g.items[g.start[k]] = item
		}
	}
}

// indexGroups groups the indices of keys by the key that stands there.
func indexGroups(n int, keys []int32) (g groups[int32]) {
	g.start = make([]int, n+1)
	for _, k := range keys {
		if k >= 0 {
			g.start[k]++
		}
	}
	for k := range n {
		g.start[k+1] += g.start[k]
	}
	g.items = make([]int32, g.start[n])
	for i, k := range slices.Backward(keys) {
		if k >= 0 {
			g.start[k]--
			g.items[g.start[k]] = int32(i)
		}
	}
	return g
}

func (g *groups[T]) of(k int) []T { return slices.Clip(g.items[g.start[k]:g.start[k+1]]) }
