package planner

import (
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/results"
)

func TestAGridsRepeatCannotChangeEvenIfAllItsRunsAreNew(t *testing.T) {
	type grid struct {
		algo, seeds string
		repeat      int
	}
	study := func(grids ...grid) *ledger.Plan {
		spec := DefaultSpec()
		spec.Name = "s"
		whole, err := New(spec, nil)
		check(t, err)
		var planned []Grid
		for _, g := range grids {
			spec.Algorithms, spec.Seeds, spec.Repeat = g.algo, g.seeds, g.repeat
			p, err := New(spec, nil)
			check(t, err)
			planned = append(planned, Grid{p, []Input{{Graph: results.Graph{Bucket: "graphs", Key: "a.graph"}}}})
		}
		plan, _, err := whole.PlanGrids(planned)
		check(t, err)
		return plan
	}
	stored := study(grid{"jp", "1", 3})
	if _, err := grow(stored, study(grid{"jp", "2", 5})); err == nil || !strings.Contains(err.Error(), `jp in sweep s: repeat is "3" there`) {
		t.Errorf("with another repeat and seed: %v", err)
	}
	for _, wanted := range []*ledger.Plan{study(grid{"jp", "2", 3}), study(grid{"bks", "1", 5}), study(grid{"jp", "1", 3}, grid{"jp", "2", 5})} {
		_, err := grow(stored, wanted)
		check(t, err)
	}
}
