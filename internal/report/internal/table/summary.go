package table

import (
	"cmp"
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
	all := slices.Concat([]*Table{Sweeps(s), graphs(s)}, Comparisons(s), []*Table{main}, Rankings(s), []*Table{Failures(s)})
	return collect.Where(all, func(t *Table) bool { return len(t.Rows) > 0 })
}

// Sweeps has a row for each sweep, and notes on the machines and the users' colorers.
func Sweeps(s *stats.Study) *Table {
	t := &Table{Title: s.Title(), Columns: []Column{
		key("sweep"), words("created"), figures("graphs"), figures("repeat"), figures("warm-up"), figures("cores"),
		words("seeds"), words("runs"),
	}}
	for _, sweep := range s.Sweeps {
		plan := sweep.Plan
		// The grids of a study may differ in their options.
		var options []results.RunOptions
		for task := range plan.Len() {
			if o := plan.OptionsOf(task); !slices.Contains(options, o) {
				options = append(options, o)
			}
		}
		each := func(option func(results.RunOptions) string) string {
			return phrase.SomeOf(collect.Distinct(options, option))
		}
		cores := each(func(o results.RunOptions) string {
			return cmp.Or(phrase.When(o.Cores > 0, strconv.Itoa(o.Cores)), "all")
		})
		t.add(plan.ID, plan.Created.UTC().Format("2006-01-02 15:04 UTC"), strconv.Itoa(len(plan.Graphs)),
			each(func(o results.RunOptions) string { return strconv.Itoa(o.Repeat) }), each(func(o results.RunOptions) string { return strconv.Itoa(o.Warmup) }),
			phrase.When(cores != "all", cores), seedsText(sweep.Runs), sweep.Progress())
	}
	t.dropBlankColumns()
	t.Notes = append(s.MachineNotes(), s.Revisions.Notes()...)
	return t
}

func seedsText(runs []*results.Result) string {
	var seeds []string
	seen := map[uint64]bool{}
	for _, r := range runs {
		if r.Seed != nil && !seen[*r.Seed] {
			seeds, seen[*r.Seed] = append(seeds, strconv.FormatUint(*r.Seed, 10)), true
		}
	}
	return phrase.SomeOf(seeds)
}

// graphs gives a matrix's figures columns of their own, which drop out where there is none.
func graphs(s *stats.Study) *Table {
	t := &Table{Title: "Graphs", Columns: []Column{
		key("graph"), figures("vertices"), figures("edges"), figures("max degree"), figures("columns"), figures("rows"), figures("entries"),
		words("sha256"), prose("warnings"),
	}}
	for _, g := range s.Graphs {
		count, links, degree, warnings := phrase.Missing, phrase.Missing, phrase.Missing, ""
		if f := g.Facts; f != nil {
			count, links, degree = humanize.Comma(int64(f.Vertices)), humanize.Comma(f.Edges), humanize.Comma(int64(f.MaxDegree))
			warnings = strings.Join(f.Warnings, "; ")
		}
		isGraph := g.Unit == stats.Vertex
		t.add(g.Name, phrase.When(isGraph, count), phrase.When(isGraph, links), phrase.When(isGraph, degree),
			phrase.When(g.Unit == stats.Column, count), phrase.When(g.Unit == stats.Row, count), phrase.When(!isGraph, links),
			fmt.Sprintf("%.12s", g.SHA256), warnings)
	}
	t.dropBlankColumns()
	t.note(phrase.WarningsNote(s.Warned()))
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

	t := &Table{Title: "Failures", Columns: []Column{
		key("sweep"), key("status"), figures("runs"), words("graph"), words("setting"), prose("cause"),
	}}
	for _, runs := range causes {
		graphs := collect.Distinct(runs, func(r stats.Run) string { return r.Input.Name })
		t.add(s.SweepMark(runs[0].SweepIndex), string(runs[0].Status), strconv.Itoa(len(runs)),
			oneOrCount(graphs, "graph"), oneOrCount(collect.Distinct(runs, func(r stats.Run) string { return s.Label(r.Recipe()) }), "setting"), runs[0].Error)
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
