// Package stats sorts the runs of sweeps into what may be pooled and compared, and computes the figures of a report.
package stats

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// Sweep is a plan with what has come of it so far.
type Sweep struct {
	Plan *ledger.Plan
	// Runs has one result for each planned run, in plan order. An empty Status means not finished yet.
	// The plan says which graph a result is of, so runs that are alike in all else may share one.
	Runs []*results.Result
}

// Study is the runs of one or more sweeps, sorted out for a report.
type Study struct {
	Sweeps    []Sweep
	Graphs    []*Input
	Runs      []Run
	Envs      Environments
	Revisions Revisions
	// settings numbers the settings in order of appearance.
	settings map[string]int
	// MixedVersions tells for each sweep whether its ok runs are of several versions.
	MixedVersions []bool
	physical      physicalCores
	rankings      []*Ranking
	cells         [EachRun + 1][]*Cell
}

// Run is a result with its place in the plan.
type Run struct {
	*results.Result
	SweepIndex int
	Input      *Input
	// planned is the thread count that was asked for, which may be AutoThreads.
	planned int
}

// NewStudy sorts out the runs of the sweeps. One that is given twice counts once.
func NewStudy(sweeps []Sweep) (*Study, error) { return newStudy(sweeps, everyGraph) }

// NewStudyOfBegun is NewStudy without the graphs on which nothing has run yet, which may be nearly all of a vast plan.
func NewStudyOfBegun(sweeps []Sweep) (*Study, error) { return newStudy(sweeps, begunGraphs) }

// graphChoice says for each graph of a sweep whether a study has it.
type graphChoice func(Sweep) []bool

func everyGraph(sweep Sweep) []bool { return slices.Repeat([]bool{true}, len(sweep.Plan.Graphs)) }

func begunGraphs(sweep Sweep) []bool {
	begun := make([]bool, len(sweep.Plan.Graphs))
	for graph, r := range sweep.all() {
		begun[graph] = begun[graph] || r.Status != "" && r.Status != results.Canceled
	}
	return begun
}

// all yields each run with the index of its graph.
func (sweep Sweep) all() iter.Seq2[int, Run] {
	return func(yield func(int, Run) bool) {
		rest := sweep.Runs
		for task := range sweep.Plan.Len() {
			for _, threads := range sweep.Plan.Threads(task) {
				if !yield(sweep.Plan.GraphOf(task), Run{Result: rest[0], planned: threads}) {
					return
				}
				rest = rest[1:]
			}
		}
	}
}

func newStudy(sweeps []Sweep, choose graphChoice) (*Study, error) {
	if len(sweeps) == 0 {
		return nil, errors.New("no sweep to report on")
	}
	s := &Study{Revisions: Revisions{}, settings: map[string]int{}, physical: physicalCores{}}
	for _, sweep := range slices.SortedStableFunc(slices.Values(sweeps), func(a, b Sweep) int { return a.Plan.Created.Compare(b.Plan.Created) }) {
		for _, r := range sweep.Runs {
			s.Revisions.Include(r.Setting)
			s.physical.include(r)
		}
	}
	for _, sweep := range sweeps {
		if planned := sweep.Plan.Runs(); len(sweep.Runs) != planned {
			return nil, fmt.Errorf("sweep %s plans %d runs, but %d were given", sweep.Plan.ID, planned, len(sweep.Runs))
		}
		if !slices.ContainsFunc(s.Sweeps, func(seen Sweep) bool { return seen.Plan.ID == sweep.Plan.ID }) {
			s.add(sweep, choose(sweep))
		}
	}
	s.tellGraphsApart()
	return s, nil
}

func (s *Study) add(sweep Sweep, chosen []bool) {
	byGraph := make([][]int, len(sweep.Plan.Graphs))
	for graph, r := range sweep.all() {
		if !chosen[graph] {
			continue
		}
		r.SweepIndex = len(s.Sweeps)
		byGraph[graph], s.Runs = append(byGraph[graph], len(s.Runs)), append(s.Runs, r)
		if r.Status == results.OK {
			s.Envs.Include(s.environmentOf(r.Result))
		}
		if _, seen := s.settings[r.SettingName()]; !seen {
			s.settings[r.SettingName()] = len(s.settings)
		}
	}
	s.identifyGraphs(sweep.Plan, byGraph)
	ok := collect.Where(sweep.Runs, func(r *results.Result) bool { return r.Status == results.OK })
	s.MixedVersions = append(s.MixedVersions, len(collect.Distinct(ok, func(r *results.Result) string { return r.Version })) > 1)
	s.Sweeps = append(s.Sweeps, sweep)
}

// SettingName is the run's label without the seed.
func (r Run) SettingName() string { return Without(cmp.Or(r.Label, r.Algo), "seed") }

// Recipe returns what the run shares with its other seeds.
func (r Run) Recipe() Recipe {
	return Recipe{Sweep: r.SweepIndex, Algo: r.Algo, Setting: r.SettingName(), Fingerprint: r.ColorerSHA256, Problem: ProblemOf(r.Setting)}
}

// Without takes one name=value out of a setting's label.
func Without(label, name string) string {
	if !strings.Contains(label, name) {
		return label
	}
	kept := slices.DeleteFunc(strings.Fields(label), func(word string) bool { return strings.HasPrefix(word, name+"=") })
	return strings.Join(kept, " ")
}

// SweepMark returns a sweep's id, or nothing where there is no other to tell it from.
func (s *Study) SweepMark(sweep int) string {
	if len(s.Sweeps) == 1 {
		return ""
	}
	return s.Sweeps[sweep].Plan.ID
}

// Label is a recipe's setting, with the revision of its colorer if there are several.
func (s *Study) Label(r Recipe) string {
	return phrase.Detailed(r.Setting, s.Revisions.Mark(r.Algo, r.Fingerprint))
}

// Details lists what tells a variant from others of its setting, with any further details.
func (s *Study) Details(v Variant, further ...string) string {
	// Where each sweep has one version, on the same hardware as the others, its id says enough.
	machine := s.Envs.Mark(v.Env)
	return wording.Printable(phrase.Listed(
		s.Revisions.Mark(v.Algo, v.Fingerprint), phrase.Listed(further...), s.SweepMark(v.Sweep),
		phrase.When(machine != "" && (s.mixedHardware() || s.MixedVersions[v.Sweep]), "machine "+machine),
		phrase.When(!v.OwnTime(), phrase.ProcessTime)))
}

// Name spells out as much of a variant as tells it from the others, with any further details.
func (s *Study) Name(v Variant, further ...string) string {
	return phrase.Detailed(wording.Printable(v.Setting), s.Details(v, further...))
}

// Title names the sweeps.
func (s *Study) Title() string {
	ids := make([]string, len(s.Sweeps))
	for i, sweep := range s.Sweeps {
		ids[i] = sweep.Plan.ID
	}
	if len(ids) == 1 {
		return "Sweep " + ids[0]
	}
	return "Sweeps " + phrase.Listed(ids...)
}

// Progress counts the runs by status.
func (sweep Sweep) Progress() string {
	statuses := make([]results.Status, len(sweep.Runs))
	for i, r := range sweep.Runs {
		statuses[i] = r.Status
	}
	return phrase.Tally(statuses)
}

// MachineNotes describes the environments, and says what follows if they are mixed.
func (s *Study) MachineNotes() []string {
	var mixed []string
	if s.mixedHardware() {
		mixed = append(mixed, "hardware")
	}
	if len(collect.Distinct(s.Envs, func(e Environment) string { return e.version })) > 1 {
		mixed = append(mixed, "versions")
	}
	if len(mixed) == 0 {
		return s.Envs.Notes()
	}
	return append(s.Envs.Notes(), "Mixed "+strings.Join(mixed, " and ")+": times from different machines are never pooled, and give no speed-up.")
}
