package report

import (
	"fmt"
	"io"
	"testing"

	"github.com/colorfleet/colorfleet/internal/report/internal/fixture"
	"github.com/colorfleet/colorfleet/results"
)

// BenchmarkWrite shows that the time for a run does not grow with the sweep, whatever its shape.
func BenchmarkWrite(b *testing.B) {
	for _, shape := range []struct{ graphs, settings int }{{500, 10}, {5000, 10}, {1, 5000}, {1, 50000}} {
		var runs []*results.Result
		for i := range shape.graphs * shape.settings {
			graph, setting := i/shape.settings, i%shape.settings
			runs = append(runs, fixture.Ran(fmt.Sprint("graph", graph), fmt.Sprint("bks bias=", setting), 1, 5+i%7, float64(1+i%13), fixture.Detailed(1000+graph)))
		}
		sweeps := []Sweep{fixture.Sweep("s", runs...)}
		for _, format := range []string{"table", "html"} {
			b.Run(fmt.Sprintf("graphs=%d/settings=%d/%s", shape.graphs, shape.settings, format), func(b *testing.B) {
				for b.Loop() {
					if err := Write(io.Discard, format, sweeps, nil); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*len(runs)), "µs/run")
			})
		}
	}
}
