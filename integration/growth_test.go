//go:build linux

package integration

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/colorfleet/colorfleet/internal/testbed"
)

func (b *bench) writeStudy(text string) {
	b.check(os.WriteFile(filepath.Join(b.dir, "night.yaml"), []byte(text), 0o666))
}

func TestASweepGrowsWhileItRuns(t *testing.T) {
	f := newFleet(t)
	worker := f.faultyWorker()
	f.path("graphs/held.graph", testbed.Blocking)
	f.writeStudy("graphs: graphs\nthreads: [1, 2]\n")
	waiting := f.startSubmit("run", "night.yaml", "--wait", "--json")
	f.blocked(1)
	f.wantText(f.submit(2, "rm", "--yes", "night").Stderr.String(), "is running")
	f.wantText(f.submit(2, "rm", "--yes", "night", "--redis=").Stderr.String(), "is running")

	f.path("graphs/new.graph", 10)
	f.writeStudy("graphs: graphs\nthreads: [1, 2, 3]\n")
	edited, other := f.startSubmit("run", "night.yaml"), f.startSubmit("--name", "night", "--extend", "--threads", "1", f.path("other.graph", 11))
	f.wantText(f.ends(edited, 0).Stderr.String(), "4 new runs")
	f.wantText(f.ends(other, 0).Stderr.String(), "1 new run")
	f.openGate()
	f.wantOutcomes(f.results(f.ends(waiting, 0)),
		"held.graph/1=ok", "held.graph/2=ok", "held.graph/3=ok", "new.graph/1=ok", "new.graph/2=ok", "new.graph/3=ok", "other.graph/1=ok")
	f.wantText(f.submit(0, "run", "night.yaml", "--dry-run").Stdout.String(), "0 new runs, 7 done")

	f.until("the sweep can be deleted", func() bool { return f.startSubmit("rm", "--yes", "night").Wait() == 0 })
	f.wantText(f.submit(0, "gc").Stdout.String(), "3 graphs")
	if left := f.glob(f.stored("graphs/*/*")); len(left) > 0 || worker.Ended() {
		t.Errorf("the store still has %v, or the worker ended", left)
	}
}

func TestAStudySucceedsOnceItIsMended(t *testing.T) {
	b := newBench(t)
	b.check(os.WriteFile(filepath.Join(b.dir, "a.graph"), []byte("3 2\n2\n1 7\n2\n"), 0o666))
	b.writeStudy("graphs: a.graph\nthreads: [1, 2]\n")
	b.submit(1, "run", "night.yaml")
	b.writeStudy("graphs: a.graph\nthreads: 2\n")
	b.submit(1, "run", "night.yaml")

	b.path("a.graph", 10)
	mended := b.submit(0, "run", "night.yaml", "--json")
	b.wantOutcomes(b.results(mended), "a.graph/1=failed", "a.graph/2=failed", "v2/a.graph/2=ok")
	b.wantText(mended.Stderr.String(), "2 of 3 runs did not end ok")
	b.submit(0, "run", "night.yaml")
	b.submit(1, "wait", "night")
}

func TestResumeGivesTimedOutRunsMoreTime(t *testing.T) {
	f := newFleet(t)
	f.worker()
	first := f.submit(1, "--name", "s", "--threads", "1", "--timeout", "1ns", "--wait", "--json", f.path("a.graph", 10))
	f.wantOutcomes(f.results(first), "a.graph/1=timeout")
	f.archived(1)
	f.wantOutcomes(f.results(f.submit(0, "resume", "s", "--failed", "--timeout", "2h", "--wait", "--json")), "a.graph/1=ok")
}

func TestGCBesideSubmitsOnS3(t *testing.T) {
	f := newFleet(t)
	f.worker()
	f.check(os.WriteFile(filepath.Join(f.dir, "words.csv"), []byte("from,to\nAda,Grace\n"), 0o666))
	f.submit(0, "--name", "0", "--wait", "words.csv")
	for round := range 4 {
		last, next := strconv.Itoa(round), strconv.Itoa(round+1)
		f.until("the sweep can be deleted", func() bool { return f.startSubmit("rm", "--yes", last).Wait() == 0 })
		collecting := f.startSubmit("gc")
		f.submit(0, "--name", next, "--wait", "words.csv")
		f.ends(collecting, 0)
		f.submit(0, "fetch", next, "--out", "out")
		if graphs := f.glob(f.stored("graphs/*/*")); len(graphs) == 0 {
			t.Fatal("the graph is gone")
		}
	}
}
