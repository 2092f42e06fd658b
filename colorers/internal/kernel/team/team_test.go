package team

import (
	"sync"
	"testing"
)

func TestEachRunsEveryTaskOnce(t *testing.T) {
	for _, size := range []int{1, 2, 3, 8} {
		team := New(size)
		for step := range 2000 {
			runs := make([]int, step%11)
			team.Each(len(runs), func(task int) { runs[task]++ })
			for task, count := range runs {
				if count != 1 {
					t.Fatalf("%d threads, step %d: task %d ran %d times", size, step, task, count)
				}
			}
		}
		team.Close()
	}
}

// No task ends until all have begun, so this hangs if the team has fewer threads than it was given.
func TestEachUsesEveryThread(t *testing.T) {
	const size = 16
	team := New(size)
	defer team.Close()
	if got := team.Parts(size * MinWork); got != size {
		t.Fatalf("a large step has %d parts, want %d", got, size)
	}
	var begun sync.WaitGroup
	begun.Add(size)
	team.Each(size, func(int) {
		begun.Done()
		begun.Wait()
	})
}
