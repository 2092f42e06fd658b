//go:build counted

package team

import "testing"

func TestSimulationFindsTheLongestChain(t *testing.T) {
	const size, tasks, steps, each = 8, 32, 1000, 1000 * 100
	spend := func() {
		for range steps {
			Count(Cost{Edges: 60, Vertices: 20, Bytes: 160})
		}
	}
	team := New(size)
	defer team.Close()
	for wantTasks, run := range map[int64]func(){
		tasks / size: func() { team.Each(tasks, func(int) { spend() }) },
		tasks: func() {
			var relay Relay
			ended := 0
			relay.Run(t.Context(), team, size, tasks, func(_, task int) {
				relay.Await(func() bool { return ended == task })
				spend()
				ended++
			})
		},
	} {
		_, work, chain := Measure(run)
		if want := wantTasks * each; work != tasks*each || chain <= want || chain > want+want/50 {
			t.Errorf("work %d with a chain of %d, want %d with just over %d", work, chain, tasks*each, want)
		}
	}
}
