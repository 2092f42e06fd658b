package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// All returns the whole report for the formats that have no charts.
func All(s *stats.Study) []*Table {
	cells := s.Cells(stats.AcrossSeeds)
	main := Results(s, cells)
	main.Notes = ResultsNotes(s, cells)
	all := []*Table{Sweeps(s), graphsTable(s), main}
	for _, r := range s.Rankings(cells) {
		all = append(all, RankingTable(s, r))
	}
	return collect.Where(append(all, Failures(s)), func(t *Table) bool { return len(t.Rows) > 0 })
}

func Sweeps(s *stats.Study) *Table {
	t := &Table{Title: s.Title(), Columns: []column{
		words("sweep"), words("created"), figures("graphs"), figures("repeat"), figures("warm-up"), figures("cores"),
		words("seeds"), words("runs"),
	}}
	for _, sweep := range s.Sweeps {
		plan := sweep.Plan
		t.add(plan.ID, plan.Created.UTC().Format("2006-01-02 15:04 UTC"), strconv.Itoa(len(plan.Graphs)),
			strconv.Itoa(plan.Repeat), strconv.Itoa(plan.Warmup), phrase.When(plan.Cores > 0, strconv.Itoa(plan.Cores)),
			seedsText(plan), sweep.Progress())
	}
	t.dropBlankColumns()
	t.Notes = s.MachineNotes()
	return t
}

func seedsText(plan *results.Sweep) string {
	seeded := collect.Where(plan.Tasks, func(t results.Task) bool { return t.Seed != nil })
	return phrase.SomeOf(collect.Distinct(seeded, func(t results.Task) string { return strconv.FormatUint(*t.Seed, 10) }))
}

func graphsTable(s *stats.Study) *Table {
	t := &Table{Title: "Graphs", Columns: []column{
		words("graph"), figures("vertices"), figures("edges"), figures("max degree"), words("sha256"), prose("warnings"),
	}}
	for _, g := range s.Graphs {
		digest := fmt.Sprintf("%.12s", g.SHA256)
		if f := g.Facts; f != nil {
			t.add(g.Name, humanize.Comma(int64(f.Vertices)), humanize.Comma(f.Edges), humanize.Comma(int64(f.MaxDegree)),
				digest, strings.Join(f.Warnings, "; "))
		} else {
			t.add(g.Name, phrase.Missing, phrase.Missing, phrase.Missing, digest, "")
		}
	}
	t.dropBlankColumns()
	return t
}

// Failures groups the runs that ended badly by cause, the commonest first.
func Failures(s *stats.Study) *Table {
	type cause struct {
		sweep  int
		status results.Status
		text   string
	}
	var causes [][]stats.Run
	failed := collect.Where(s.Runs, func(r stats.Run) bool { return r.Status != results.OK && r.Status != "" })
	for _, runs := range collect.Groups(failed, func(r stats.Run) cause { return cause{r.SweepIndex, r.Status, r.Error} }) {
		causes = append(causes, runs)
	}
	slices.SortStableFunc(causes, func(a, b []stats.Run) int { return len(b) - len(a) })

	t := &Table{Title: "Failures", Columns: []column{
		words("sweep"), words("status"), figures("runs"), words("graph"), words("setting"), prose("cause"),
	}}
	for _, runs := range causes {
		graphs := collect.Distinct(runs, func(r stats.Run) string { return r.Input.Name })
		t.add(s.SweepMark(runs[0].SweepIndex), string(runs[0].Status), strconv.Itoa(len(runs)),
			oneOrCount(graphs, "graph"), oneOrCount(collect.Distinct(runs, stats.Run.SettingName), "setting"), runs[0].Error)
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
