package instance

import (
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/results"
)

func TestPhasesDivideTheMedian(t *testing.T) {
	for median, seconds := range map[float64][]float64{4: {4}, 3: {9, 1, 3}, 2.5: {9, 1, 3, 2}} {
		var phases [][]colorers.Phase
		for _, total := range seconds {
			phases = append(phases, []colorers.Phase{{Name: "order", Time: time.Second}, {Name: "color", Time: time.Duration(total-1) * time.Second}})
		}
		out := Tally{Outcome: results.Outcome{Seconds: seconds}, phases: phases}
		out.recordTimes()
		if out.MedianSeconds != median || out.Phases["order"] != 1 || out.Phases["color"] != median-1 {
			t.Errorf("%v: median %g, phases %v", seconds, out.MedianSeconds, out.Phases)
		}
	}
}
