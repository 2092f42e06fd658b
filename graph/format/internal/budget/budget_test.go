package budget

import (
	"errors"
	"slices"
	"testing"
)

func TestAfford(t *testing.T) {
	if err := errors.Join(New(100).Afford(100, "all"), New(0).Afford(1<<20, "a little")); err != nil {
		t.Error(err)
	}
	if got, ok := errors.AsType[*Exceeded](New(100).Afford(101, "more")); !ok || *got != (Exceeded{"more", 101, 100}) {
		t.Errorf("got %v", got)
	}
}

func TestGrowDoubles(t *testing.T) {
	var numbers, want []uint32
	moves := 0
	for i := range uint32(1 << 12) {
		if len(numbers) == cap(numbers) {
			moves++
		}
		numbers, want = append(Grow(numbers, 1), i), append(want, i)
	}
	if !slices.Equal(numbers, want) || moves > 12 {
		t.Errorf("%d numbers were moved %d times", len(numbers), moves)
	}
}
