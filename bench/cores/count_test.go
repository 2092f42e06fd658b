//go:build counted

package main

import (
	"math"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/bench/internal/shapes"
)

func TestOrderParallelism(t *testing.T) {
	for name, want := range map[string]float64{"complete:n=9": 1, "gnp:n=9:p=0": 9, "grid:side=2": 4.0 / 3} {
		g, err := shapes.Load(t.Context(), name, 1)
		if err != nil {
			t.Fatal(err)
		}
		if got := orderParallelism(g); math.Abs(got-want) > 1e-9 {
			t.Errorf("%s: %g, want %g", name, got, want)
		}
	}
}

func TestEveryThreadCountHasARow(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out, []string{"rmat:scale=12"}, 6, 1); err != nil {
		t.Fatal(err)
	}
	for _, row := range []string{"ldf-plus | 1 |", "ldf-plus | 4 |", "speculative | 2 |", "speculative | 6 |"} {
		if !strings.Contains(out.String(), row) {
			t.Errorf("no row with %q in\n%s", row, &out)
		}
	}
}
