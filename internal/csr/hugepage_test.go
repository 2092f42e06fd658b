package csr

import (
	"slices"
	"testing"
)

func TestMake(t *testing.T) {
	const perPage = pageSize / 4
	for _, n := range []int{0, 1, perPage/4 - 1, perPage / 4, perPage, 3*perPage + 1} {
		s := Make[uint32](n)
		if len(s) != n || cap(s) != n || len(Memory(s)) != 4*n || slices.ContainsFunc(s, func(x uint32) bool { return x != 0 }) {
			t.Errorf("Make(%d) has length %d and capacity %d, or is not zero", n, len(s), cap(s))
		}
	}
}
