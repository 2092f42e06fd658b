package report

import (
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/internal/report/internal/fixture"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/results"
)

func checkBrief(t *testing.T, b *Brief, want string) {
	t.Helper()
	var out strings.Builder
	if err := b.Write(&out); err != nil {
		t.Fatal(err)
	}
	if want = strings.TrimPrefix(want, "\n"); out.String() != want {
		t.Errorf("got\n%s\nwant\n%s", &out, want)
	}
}

func TestBriefSortsAndMarks(t *testing.T) {
	var b Brief
	checkBrief(t, &b, "")
	optimal, failed := fixture.Ran("图\n.col", "ldf-plus", 4, 7, 0.5), fixture.Ran("bad.mtx", "ldf-plus", results.AutoThreads, 7, 0)
	optimal.Optimal = new(true)
	failed.Status = results.Timeout
	b.Add(2, failed)
	b.Add(0, fixture.Ran("a.graph", "ldf-plus", 8, 7, 0.04))
	b.Add(1, optimal)
	b.Add(0, fixture.Ran("a.graph", "ldf-plus", 2, 7, 0.1))
	checkBrief(t, &b, `
graph     algorithm  threads  colors    time  speed-up   memory  verified  notes
a.graph   ldf-plus         2       7   100ms     1.00x  20.0MiB  yes
a.graph   ldf-plus         8       7  40.0ms     2.50x  20.0MiB  yes       oversubscribed
图\n.col  ldf-plus         4       7   500ms         -  20.0MiB  yes       optimal
bad.mtx   ldf-plus      auto       -       -         -        -  timeout

Speed-up is against the same graph and setting at 2 threads, on the same hardware.
An oversubscribed run had more threads than cores.
`)
}

func TestBriefKeepsHardwareApart(t *testing.T) {
	var b Brief
	b.Add(0, fixture.Ran("a", "ldf-plus", 1, 7, 9, fixture.OnSlowCPU))
	b.Add(0, fixture.Ran("a", "ldf-plus", 2, 7, 2))
	b.Add(0, fixture.Ran("a", "ldf-plus", 4, 7, 1))
	checkBrief(t, &b, `
graph  algorithm  threads  colors   time  speed-up   memory  verified  machine
a      ldf-plus         1       7  9.00s         -  20.0MiB  yes       A
a      ldf-plus         2       7  2.00s     1.00x  20.0MiB  yes       B
a      ldf-plus         4       7  1.00s     2.00x  20.0MiB  yes       B

Speed-up is against the same graph and setting at 2 threads, on the same hardware.
Machine A: Slow, 4 cores, colorfleet v1.
Machine B: Fast, 4 cores, colorfleet v1.
`)
}

func TestBriefOfASweepThatHasGrown(t *testing.T) {
	var b Brief
	warned := func(r *results.Result) { r.Warnings = []string{"odd"} }
	b.Add(4, fixture.Ran("a", "mine", 2, 6, 1, fixture.Revision("1"), fixture.ProcessTimed, warned))
	b.Add(3, fixture.Ran("a", "jp", 2, 7, 2, warned))
	b.Add(2, fixture.Ran("b", "jp", 1, 7, 1, warned))
	b.Add(1, fixture.Ran("a", "mine", 1, 8, 3, fixture.Revision("f"), fixture.ProcessTimed, warned))
	b.Add(0, fixture.Ran("a", "jp", 1, 7, 5, fixture.Disturbed, warned))
	checkBrief(t, &b, `
graph  algorithm            threads  colors   time  speed-up   memory  verified  notes
a      jp                         1       7  5.00s     1.00x  20.0MiB  yes       disturbed
a      jp                         2       7  2.00s     2.50x  20.0MiB  yes       disturbed baseline
a      mine (old ffffffff)        1       8  3.00s         -  20.0MiB  yes       process time
a      mine (new 11111111)        2       6  1.00s         -  20.0MiB  yes       process time
b      jp                         1       7  1.00s         -  20.0MiB  yes

Speed-up is against the same graph and setting at 1 thread, on the same hardware.
`+phrase.DisturbedNote+"\n"+phrase.ProcessNote+`
2 graphs were read with warnings.
`)
}
