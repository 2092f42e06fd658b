package graph

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// lineOf lists the k below n for which has holds.
func lineOf(n int, has func(k int) bool) (line []uint32) {
	for k := range n {
		if has(k) {
			line = append(line, uint32(k))
		}
	}
	return line
}

func wantPattern(t *testing.T, p *Pattern, rows, columns int, has func(i, j int) bool) {
	t.Helper()
	if p.Rows() != rows || p.Columns() != columns {
		t.Fatalf("the size is %d by %d, want %d by %d", p.Rows(), p.Columns(), rows, columns)
	}
	entries, densest := 0, 0
	for i := range rows {
		want := lineOf(columns, func(j int) bool { return has(i, j) })
		if !slices.Equal(p.Row(i), want) || !slices.Equal(p.Transpose().Column(i), want) {
			t.Fatalf("row %d is %v, want %v", i, p.Row(i), want)
		}
		entries, densest = entries+len(want), max(densest, len(want))
	}
	for j := range columns {
		if want := lineOf(rows, func(i int) bool { return has(i, j) }); !slices.Equal(p.Column(j), want) {
			t.Fatalf("column %d is %v, want %v", j, p.Column(j), want)
		}
	}
	if p.Entries() != int64(entries) || p.DensestRow() != densest || p.Transpose().DensestColumn() != densest {
		t.Fatalf("%d entries and at most %d in a row, want %d and %d", p.Entries(), p.DensestRow(), entries, densest)
	}
}

func TestPatternsHoldWhatWasAdded(t *testing.T) {
	wantPattern(t, &Pattern{}, 0, 0, nil)
	random := rand.New(rand.NewPCG(1, 1))
	for _, size := range [][2]int{{1, 1}, {7, 7}, {3, 40}, {600, 9}, {300, 300}} {
		rows, columns := size[0], size[1]
		b, added := NewPatternBuilder(rows, columns), make([]bool, rows*columns)
		has := func(i, j int) bool { return added[i*columns+j] }
		for range 2 { // a builder goes on after Build
			for range rows*columns/3 + 1 {
				i, j := random.IntN(rows), random.IntN(columns)
				b.Add(i, j)
				added[i*columns+j] = true
			}
			p, err := b.Build()
			if err != nil {
				t.Fatal(err)
			}
			wantPattern(t, p, rows, columns, has)
			if g, err := p.Graph(); (err == nil) != (rows == columns) {
				t.Fatalf("the graph of a %d by %d matrix: error %v", rows, columns, err)
			} else if err == nil {
				wantPattern(t, g.Pattern(), rows, rows, func(i, j int) bool { return i == j || has(i, j) || has(j, i) })
			}
		}
	}
}

func TestPatternBuilderRefusesWhatDoesNotFit(t *testing.T) {
	outside := NewPatternBuilder(2, 3)
	outside.Add(2, 0)
	for want, b := range map[string]*PatternBuilder{"entry (2, 0) is out of range": outside, "not -1 by 3": NewPatternBuilder(-1, 3)} {
		if _, err := b.Build(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}
