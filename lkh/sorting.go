package lkh

import (
	"cmp"
	"iter"
	"slices"
)

// cheapestFirst yields items by rising key, and in their own order where keys are
// equal. It sorts the rest only if the caller goes past the first few.
func cheapestFirst[T any](items []T, key func(T) float64) iter.Seq[T] {
	type entry struct {
		key   float64
		index int
	}
	compare := func(a, b entry) int { return cmp.Or(cmp.Compare(a.key, b.key), a.index-b.index) }
	return func(yield func(T) bool) {
		const firstBatch = 16
		entries, first := make([]entry, len(items)), make([]entry, 0, firstBatch+1)
		for i, item := range items {
			entries[i] = entry{key(item), i}
			if len(first) < firstBatch || compare(entries[i], first[firstBatch-1]) < 0 {
				at, _ := slices.BinarySearchFunc(first, entries[i], compare)
				first = slices.Insert(first, at, entries[i])[:min(len(first)+1, firstBatch)]
			}
		}
		for _, e := range first {
			if !yield(items[e.index]) {
				return
			}
		}
		slices.SortFunc(entries, compare)
		for _, e := range entries[len(first):] {
			if !yield(items[e.index]) {
				return
			}
		}
	}
}
