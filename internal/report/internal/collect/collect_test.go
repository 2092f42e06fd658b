package collect

import (
	"fmt"
	"testing"
)

func TestGroupsKeepTheOrderOfAppearance(t *testing.T) {
	got := ""
	for remainder, members := range Groups([]int{5, 3, 2, 4, 6}, func(n int) int { return n % 3 }) {
		got += fmt.Sprint(remainder, members, " ")
	}
	if want := "2 [5 2] 0 [3 6] 1 [4] "; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSampledKeepsBothEnds(t *testing.T) {
	for limit, want := range map[int]string{2: "[1 7]", 3: "[1 4 7]", 9: "[1 2 3 4 5 6 7]"} {
		if got := fmt.Sprint(Sampled([]int{1, 2, 3, 4, 5, 6, 7}, limit)); got != want {
			t.Errorf("%d of 7 are %s, want %s", limit, got, want)
		}
	}
}
