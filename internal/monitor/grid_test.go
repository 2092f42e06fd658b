package monitor

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/results"
)

// viewOf is a view of a plan whose tasks are all ok, with the given colors for the first few.
func viewOf(plan *ledger.Plan, colors ...int32) *view {
	v := &view{Plan: plan, Outline: newOutline(plan), found: make([]found, plan.Len()), states: []sweep.State{sweep.State(results.OK)}}
	for task, n := range colors {
		v.found[task].Colors = n
	}
	return v
}

func TestGridPagesHoldEveryTaskOnce(t *testing.T) {
	for _, settings := range []int{3, 700, 9000} {
		plan := ledger.NewPlan(results.Sweep{Graphs: make([]results.Graph, 7)})
		for i := range 7 * settings {
			plan.Add(results.Task{Graph: i / settings})
		}
		v, next := viewOf(plan), 0
		for page := 1; page != 0; {
			g, first := newGrid(v, page), next
			for _, row := range g.Rows {
				for _, c := range slices.Concat(row.Places...) {
					if c.Task != next {
						t.Fatalf("%d settings: got task %d, want %d", settings, c.Task, next)
					}
					next++
				}
			}
			if next-first > tasksPerPage || settings <= tasksPerPage && next%settings != 0 {
				t.Errorf("%d settings: page %d has the tasks from %d to %d", settings, page, first, next)
			}
			page = g.Next
		}
		if next != plan.Len() {
			t.Errorf("%d settings: %d of %d tasks are shown", settings, next, plan.Len())
		}
	}
}

func TestGridOfARaggedPlan(t *testing.T) {
	jp := results.Setting{Algo: "jp", Label: "jp"}
	columns := results.Setting{Algo: "ido", Label: "ido problem=column", Params: results.Params{"problem": {Text: "column"}}}
	mine := func(fingerprint string) results.Setting {
		return results.Setting{Algo: "mine", Label: "mine", ColorerSHA256: fingerprint}
	}
	plan := ledger.NewPlan(results.Sweep{Graphs: []results.Graph{{Name: "a"}, {Name: "b"}}, Tasks: []results.Task{
		{Graph: 1, Setting: jp}, {Graph: 0, Setting: mine("ff")}, {Graph: 0, Setting: columns},
		{Graph: 1, Setting: mine("11")}, {Graph: 0, Setting: mine("11")}, {Graph: 1, Setting: jp, Threads: []int{8}},
	}})
	g := newGrid(viewOf(plan, 7, 6, 30, 9, 5, 8), 1)
	got := strings.Join(g.Columns, "|")
	for _, row := range g.Rows {
		got += "\n" + row.Graph
		for _, place := range row.Places {
			got += "|"
			for _, c := range place {
				got += fmt.Sprint("(", c.Colors, map[bool]string{true: "*"}[c.Fewest], ")")
			}
		}
	}
	if want := "jp|mine (old ff)|ido problem=column|mine (new 11)\na||(6)|(30*)|(5*)\nb|(7*)(8)|||(9)"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// grow gives the site's sweep a task of a user's colorer on the columns of its graph, with a result that has every mark.
func (s *site) grow() {
	s.Helper()
	plan, err := s.fleet.Sweep(s.Context(), "s")
	s.check(err)
	task := results.Task{Threads: []int{1}, Setting: results.Setting{
		Algo: "mine", Label: "mine problem=column", Params: results.Params{"problem": {Text: "column"}}, ColorerSHA256: strings.Repeat("ab", 32),
	}}
	task.Key = ledger.TaskKey(plan.Folder(0), &task.Setting)
	draft := plan.Draft()
	draft.Add(task)
	plan, err = s.fleet.Extend(s.Context(), plan, draft, nil)
	s.check(err)
	r := plan.NewResult(&task, 1)
	r.Status, r.Coloring, r.Machine = results.OK, task.ColoringKey("0"), results.Machine{HostCores: 8, HostPhysicalCores: 4}
	r.GraphFacts = results.GraphFacts{Vertices: 9, Edges: 20, InputFormat: "mtx"}
	r.Outcome = results.Outcome{Colors: 3, Verified: true, Seconds: []float64{1}, MedianSeconds: 1, CPUSeconds: 0.25, Disturbed: true, Timing: results.ProcessTiming}
	s.check(s.fleet.PutResult(s.Context(), task.ResultKey(1), r))
	s.server.sweeps.changed(s.Context(), "s")
}

func TestASweepGrowsWhileItIsShown(t *testing.T) {
	s := newSite(t, Options{}, false)
	s.shows("GET /sweeps/s", "1 graph was read with warnings")
	s.shows("GET /sweeps/s/report/latex", `\begin{tabular}`)
	s.grow()
	for _, text := range []string{"4 runs: 2 ok", ">3!</a>", "disturbed the timing of 1 run."} {
		s.shows("GET /sweeps/s", text)
	}
	for _, text := range []string{"9 columns, 20 entries", ">process time<", ">disturbed<", "250ms", "8 cores (4 physical)", strings.Repeat("ab", 32)} {
		s.shows("GET /sweeps/s/tasks/1", text)
	}
	s.shows("GET /sweeps/s/charts", "Colors and time, for column coloring")
}

func TestADeletedSweepIsGoneAndStaysSo(t *testing.T) {
	s := newSite(t, Options{}, true)
	s.shows("GET /sweeps/s/charts", "<svg")
	s.check(s.fleet.Store.Delete(t.Context(), results.SweepKey("s")))
	s.ask("POST /sweeps/s/cancel", http.StatusNotFound)
	if canceled, _ := s.fleet.Canceled(t.Context(), "s"); canceled {
		t.Error("a button wrote into the folder of a deleted sweep")
	}
	s.server.sweeps.changed(t.Context(), "s")
	s.ask("GET /sweeps/s", http.StatusNotFound)
	s.shows("GET /", "No sweeps in this store")
}

func TestASweepThatIsStillBeingReadSaysSo(t *testing.T) {
	s := newSite(t, Options{}, false)
	impatient := *s.server
	impatient.patience = time.Millisecond
	for range refreshesAtOnce {
		s.server.sweeps.turns <- struct{}{}
	}
	page := httptest.NewRecorder()
	impatient.routes().ServeHTTP(page, httptest.NewRequest(http.MethodGet, "/sweeps/s", nil))
	if body := page.Body.String(); !strings.Contains(body, "is reading this sweep") || !strings.Contains(body, `id="live"`) {
		t.Errorf("got %s", body)
	}
	<-s.server.sweeps.turns
	s.shows("GET /sweeps/s", "3 runs: 1 ok")
}
