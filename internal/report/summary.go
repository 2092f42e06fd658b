package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// tables returns the whole report for the formats that have no charts.
func (s *study) tables() []*table {
	cells := s.cells(acrossSeeds)
	main := s.resultsTable(cells)
	main.Notes = s.resultsNotes(cells)
	all := []*table{s.sweepsTable(), s.graphsTable(), main}
	for _, r := range s.rankings(cells) {
		all = append(all, s.rankingTable(r))
	}
	return where(append(all, s.failuresTable()), func(t *table) bool { return len(t.Rows) > 0 })
}

func (s *study) sweepsTable() *table {
	t := &table{Title: s.title(), Columns: []column{
		words("sweep"), words("created"), figures("graphs"), figures("repeat"), figures("warm-up"), figures("cores"),
		words("seeds"), words("runs"),
	}}
	for _, sweep := range s.sweeps {
		plan := sweep.Plan
		t.add(plan.ID, plan.Created.UTC().Format("2006-01-02 15:04 UTC"), strconv.Itoa(len(plan.Graphs)),
			strconv.Itoa(plan.Repeat), strconv.Itoa(plan.Warmup), when(plan.Cores > 0, strconv.Itoa(plan.Cores)),
			seedsText(plan), sweep.progress())
	}
	t.dropBlankColumns()
	t.Notes = s.machineNotes()
	return t
}

func seedsText(plan *results.Sweep) string {
	seeded := where(plan.Tasks, func(t results.Task) bool { return t.Seed != nil })
	return someOf(distinct(seeded, func(t results.Task) string { return strconv.FormatUint(*t.Seed, 10) }))
}

func (s *study) graphsTable() *table {
	t := &table{Title: "Graphs", Columns: []column{
		words("graph"), figures("vertices"), figures("edges"), figures("max degree"), words("sha256"), prose("warnings"),
	}}
	for _, g := range s.graphs {
		digest := fmt.Sprintf("%.12s", g.sha256)
		if f := g.facts; f != nil {
			t.add(g.name, humanize.Comma(int64(f.Vertices)), humanize.Comma(f.Edges), humanize.Comma(int64(f.MaxDegree)),
				digest, strings.Join(f.Warnings, "; "))
		} else {
			t.add(g.name, missing, missing, missing, digest, "")
		}
	}
	t.dropBlankColumns()
	return t
}

// failuresTable groups the runs that ended badly by cause, the commonest first.
func (s *study) failuresTable() *table {
	type cause struct {
		sweep  int
		status results.Status
		text   string
	}
	var causes [][]run
	failed := where(s.runs, func(r run) bool { return r.Status != results.OK && r.Status != "" })
	for _, runs := range groups(failed, func(r run) cause { return cause{r.sweep, r.Status, r.Error} }) {
		causes = append(causes, runs)
	}
	slices.SortStableFunc(causes, func(a, b []run) int { return len(b) - len(a) })

	t := &table{Title: "Failures", Columns: []column{
		words("sweep"), words("status"), figures("runs"), words("graph"), words("setting"), prose("cause"),
	}}
	for _, runs := range causes {
		graphs := distinct(runs, func(r run) string { return r.graph.name })
		t.add(s.sweepMark(runs[0].sweep), string(runs[0].Status), strconv.Itoa(len(runs)),
			oneOrCount(graphs, "graph"), oneOrCount(distinct(runs, run.setting), "setting"), runs[0].Error)
	}
	t.dropBlankColumns()
	return t
}

func oneOrCount(names []string, noun string) string {
	if len(names) == 1 {
		return names[0]
	}
	return wording.Counted(len(names), noun)
}
