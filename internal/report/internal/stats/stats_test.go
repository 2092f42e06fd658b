package stats_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/internal/report/internal/fixture"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/results"
)

func study(t *testing.T, sweeps ...stats.Sweep) *stats.Study {
	t.Helper()
	s, err := stats.NewStudy(sweeps)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func checkProfiles(t *testing.T, profiles []*stats.Profile, want string) {
	t.Helper()
	var got strings.Builder
	for _, p := range profiles {
		fmt.Fprintf(&got, "%d graphs:", len(p.Graphs))
		for i, e := range p.Entries {
			fmt.Fprintf(&got, " %s %v", e.Setting, p.Curves[i])
		}
	}
	if got.String() != want {
		t.Errorf("got  %s\nwant %s", &got, want)
	}
}

func TestProfilesCountFailuresButNotUnfinishedRuns(t *testing.T) {
	s := study(t, fixture.Sweep("s",
		fixture.Ran("a", "jp", 1, 10, 1), fixture.Ran("a", "ldf", 1, 5, 4),
		fixture.Ran("b", "jp", 1, 6, 6), fixture.Ran("b", "ldf", 1, 6, 2),
		fixture.Ran("c", "jp", 1, 8, 9), fixture.Ran("c", "ldf", results.AutoThreads, 0, 0, fixture.TimedOut),
		fixture.Ran("hard", "jp", 1, 0, 0, fixture.TimedOut), fixture.Ran("hard", "ldf", 1, 0, 0, fixture.TimedOut),
		fixture.Ran("waiting", "jp", 1, 8, 1), fixture.Ran("waiting", "ldf", 1, 0, 0, fixture.Unfinished),
		fixture.Ran("empty", "jp", 1, 0, 1), fixture.Ran("empty", "ldf", 1, 0, 1)))
	checkProfiles(t, s.TimeProfiles(), "4 graphs: jp [{1 2} {3 3}] ldf [{1 1} {4 2}]")
	checkProfiles(t, s.ColorProfiles(), "4 graphs: jp [{1 2} {2 3}] ldf [{1 2}]")
}

func TestOnlyColorsAreProfiledAcrossHardware(t *testing.T) {
	s := study(t, fixture.Sweep("s", fixture.Ran("a", "jp", 1, 10, 1), fixture.Ran("a", "ldf", 1, 5, 4, fixture.OnSlowCPU)))
	checkProfiles(t, s.TimeProfiles(), "")
	checkProfiles(t, s.ColorProfiles(), "1 graphs: jp [{1 0} {2 1}] ldf [{1 1}]")
}

func TestEveryPlannedGraphHasAnEntry(t *testing.T) {
	s := study(t, fixture.Sweep("s",
		fixture.Ran("a", "jp", 2, 5, 1), fixture.Ran("a", "jp", 4, 5, 1),
		fixture.Ran("failed at 4", "jp", 2, 5, 1), fixture.Ran("failed at 4", "jp", 4, 0, 0, fixture.TimedOut),
		fixture.Ran("only at 2", "jp", 2, 5, 1), fixture.Ran("a", "best", 4, 0, 0, fixture.TimedOut)))
	var got []string
	for _, e := range s.Entries(stats.AcrossSeeds) {
		got = append(got, fmt.Sprintf("%s at %d has %d", e.Setting, e.Threads, len(e.Cells)))
	}
	if want := []string{"jp at 4 has 2", "jp at 2 has 1", "best at 4 has 1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSeedsThatWereTimedInTwoWaysAreNotPooled(t *testing.T) {
	s := study(t, fixture.Sweep("s", fixture.Ran("a", "mine seed=1", 1, 5, 1), fixture.Ran("a", "mine seed=2", 1, 5, 9, fixture.ProcessTimed)))
	if cells := s.Cells(stats.AcrossSeeds); len(cells) != 2 || cells[0].Time() != 1 || cells[0].Complete() {
		t.Errorf("got %d cells, the first %+v", len(cells), cells[0])
	}
}

func TestPhysicalCoresTellHardwareApartWhereTheyAreKnown(t *testing.T) {
	on := func(cores int) *results.Result {
		return fixture.Ran(fmt.Sprint(cores), "jp", 1, 5, 1, func(r *results.Result) { r.HostPhysicalCores = cores })
	}
	if envs := study(t, fixture.Sweep("s", on(0), on(2))).Envs; len(envs) != 1 {
		t.Errorf("an older result is on other hardware: %v", envs)
	}
	if envs := study(t, fixture.Sweep("s", on(4), on(2))).Envs; len(envs) != 2 {
		t.Errorf("hyperthreads count as cores: %v", envs)
	}
}

func TestTheColorerOfTheLaterSweepIsTheNewOne(t *testing.T) {
	earlier := fixture.Sweep("earlier", fixture.Ran("a", "mine", 1, 5, 1, fixture.Revision("a")))
	later := fixture.Sweep("later", fixture.Ran("a", "mine", 1, 5, 1, fixture.Revision("b")))
	later.Plan.Created = later.Plan.Created.Add(time.Hour)
	if got := study(t, later, earlier).Revisions.Label(later.Runs[0].Setting); got != "mine (new bbbbbbbb)" {
		t.Errorf("got %s", got)
	}
}

func TestFrontAgainstItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		all := make([]*stats.Tradeoff, random.IntN(12))
		for i := range all {
			all[i] = &stats.Tradeoff{Time: float64(random.IntN(4)), Colors: float64(random.IntN(4))}
		}
		front := stats.Front(all, func(c *stats.Tradeoff) stats.Tradeoff { return *c })
		for _, c := range all {
			beaten := slices.ContainsFunc(all, func(o *stats.Tradeoff) bool { return o.Time <= c.Time && o.Colors <= c.Colors && *o != *c })
			if slices.Contains(front, c) == beaten {
				t.Fatalf("%v is beaten: %t, and on the front: %[2]t", *c, beaten)
			}
		}
	}
}
