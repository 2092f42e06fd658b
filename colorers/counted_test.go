//go:build counted

package colorers

import "testing"

// The simulation interleaves 64 threads as no small machine does, and its counts never vary.
func TestSimulatedCores(t *testing.T) {
	const leastSpeedUp = 8 // these graphs have about a tenth of the size of the benchmark's
	for _, spec := range []string{
		"rgg n=2^18", "rmat scale=17", "citation n=2^18", "hubs n=2^20 hubs=2", "road side=700", "grid side=700", "gnp n=3000 p=0.5",
	} {
		g := generated(t, spec, 1)
		for _, name := range []string{"ldf-plus", "speculative"} {
			var alone, crowd *Result
			one := Count(func() { alone = colored(t, g, name, 1, 0) })
			many := Count(func() { crowd = colored(t, g, name, 64, 0) })
			if name == "ldf-plus" {
				wantSameColors(t, spec, crowd.Colors, alone.Colors)
			}
			if int64(one.Edges) < g.Edges() || one.Vertices < g.Vertices() || one.Chain != one.Work {
				t.Errorf("%s on %s: one thread cannot have done just %+v", name, spec, one)
			}
			if 2*many.Work > 3*one.Work || many.Chain*leastSpeedUp > one.Work {
				t.Errorf("%s on %s: work %d at 1 thread, but %d with a chain of %d at 64", name, spec, one.Work, many.Work, many.Chain)
			}
		}
	}
}
