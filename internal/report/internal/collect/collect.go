// Package collect groups, filters and thins out slices.
package collect

import "iter"

// Groups yields the items that share a key, in the order in which the keys first appear.
func Groups[T any, K comparable](items []T, key func(T) K) iter.Seq2[K, []T] {
	return func(yield func(K, []T) bool) {
		var order []K
		members := map[K][]T{}
		for _, item := range items {
			k := key(item)
			if members[k] == nil {
				order = append(order, k)
			}
			members[k] = append(members[k], item)
		}
		for _, k := range order {
			if !yield(k, members[k]) {
				return
			}
		}
	}
}

// Distinct returns the items' keys, in the order in which they first appear.
func Distinct[T any, K comparable](items []T, key func(T) K) []K {
	var keys []K
	for k := range Groups(items, key) {
		keys = append(keys, k)
	}
	return keys
}

// Where returns a new slice of the items that pass.
func Where[T any](items []T, pass func(T) bool) []T {
	var kept []T
	for _, item := range items {
		if pass(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// Sampled keeps at most limit items, evenly spread, the first and the last among them.
func Sampled[T any](items []T, limit int) []T {
	if len(items) <= limit {
		return items
	}
	kept := make([]T, limit)
	for i := range kept {
		kept[i] = items[(i*(len(items)-1)+(limit-1)/2)/(limit-1)]
	}
	return kept
}

// Set returns the items as the keys of a map.
func Set[T comparable](items []T) map[T]bool {
	set := make(map[T]bool, len(items))
	for _, item := range items {
		set[item] = true
	}
	return set
}
