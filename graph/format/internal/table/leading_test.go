package table

import (
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan/scantest"
)

func TestVerdictsOnTheFirstColumn(t *testing.T) {
	for _, c := range []struct {
		rows           string
		times, numbers verdict
	}{
		{"0 1 7/1 2 3/2 3 9/3 4 2/4 5 6", isEnd, isEnd},
		{"1 0 7/2 0 3/3 1 9/4 1 2/5 2 6", isEnd, isEnd},
		{"0 10 11/1 10 12/2 11 13/3 12 14/4 13 14", isEnd, isNoEnd},
		{"1 0 1/2 0 2/3 0 3/4 1 2/5 1 3/6 2 3", isEnd, undecided},
		{"1400000000 1 2/1400000000 2 3/1400000020 1 3", isNoEnd, isEnd},
		{"1400000000 1400000001 2/1400000000 1400000002 3", isEnd, isEnd},
		{"0 0 1/0 1 2/1 1 3/1 2 3/2 0 2/2 3 0", undecided, isEnd},
	} {
		s, err := Look(scantest.Input(t, strings.ReplaceAll(c.rows, "/", "\n")))
		if err != nil {
			t.Fatal(err)
		}
		first, u, v := s.Column(0), s.Column(1), s.Column(2)
		if times, numbers := judgeTimes(first, u, v), judgeRowNumbers(first, u, v, true); times != c.times || numbers != c.numbers {
			t.Errorf("%s: the verdicts are %d and %d, want %d and %d", c.rows, times, numbers, c.times, c.numbers)
		}
	}
}
