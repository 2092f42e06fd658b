package report

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// Sweep is a plan with what has come of it so far.
type Sweep struct {
	Plan *results.Sweep
	// Runs has one result for each planned run, in plan order. An empty Status means not finished yet.
	Runs []*results.Result
}

// study is the runs of one or more sweeps, sorted out for a report.
type study struct {
	sweeps []Sweep
	graphs []*input
	runs   []run
	envs   environments
	// settings numbers the settings in order of appearance.
	settings map[string]int
	// mixedVersions tells for each sweep whether its ok runs are of several versions.
	mixedVersions []bool
}

// run is a result with its place in the plan.
type run struct {
	*results.Result
	sweep int
	graph *input
	// planned is the thread count that was asked for, which may be AutoThreads.
	planned int
}

func newStudy(sweeps []Sweep) (*study, error) {
	if len(sweeps) == 0 {
		return nil, errors.New("no sweep to report on")
	}
	s := &study{settings: map[string]int{}}
	for _, sweep := range sweeps {
		if planned := sweep.Plan.Runs(); len(sweep.Runs) != planned {
			return nil, fmt.Errorf("sweep %s plans %d runs, but %d were given", sweep.Plan.ID, planned, len(sweep.Runs))
		}
		if !slices.ContainsFunc(s.sweeps, func(seen Sweep) bool { return seen.Plan.ID == sweep.Plan.ID }) {
			s.add(sweep)
		}
	}
	s.tellGraphsApart()
	return s, nil
}

func (s *study) add(sweep Sweep) {
	byGraph := make([][]*results.Result, len(sweep.Plan.Graphs))
	rest := sweep.Runs
	for _, task := range sweep.Plan.Tasks {
		byGraph[task.Graph] = append(byGraph[task.Graph], rest[:len(task.Threads)]...)
		rest = rest[len(task.Threads):]
	}
	inputs := s.identifyGraphs(sweep.Plan, byGraph)

	rest = sweep.Runs
	for _, task := range sweep.Plan.Tasks {
		for i, threads := range task.Threads {
			r := run{Result: rest[i], sweep: len(s.sweeps), graph: inputs[task.Graph], planned: threads}
			s.runs = append(s.runs, r)
			if r.Status == results.OK {
				s.envs.include(environmentOf(r.Result))
			}
			if _, seen := s.settings[r.setting()]; !seen {
				s.settings[r.setting()] = len(s.settings)
			}
		}
		rest = rest[len(task.Threads):]
	}
	ok := where(sweep.Runs, func(r *results.Result) bool { return r.Status == results.OK })
	s.mixedVersions = append(s.mixedVersions, len(distinct(ok, func(r *results.Result) string { return r.Version })) > 1)
	s.sweeps = append(s.sweeps, sweep)
}

// setting is the run's label without the seed.
func (r run) setting() string { return without(cmp.Or(r.Label, r.Algo), "seed") }

// without takes one name=value out of a setting's label.
func without(label, name string) string {
	kept := slices.DeleteFunc(strings.Fields(label), func(word string) bool { return strings.HasPrefix(word, name+"=") })
	return strings.Join(kept, " ")
}

// sweepMark returns a sweep's id, or nothing where there is no other to tell it from.
func (s *study) sweepMark(sweep int) string {
	if len(s.sweeps) == 1 {
		return ""
	}
	return s.sweeps[sweep].Plan.ID
}

// name spells out as much of a variant as tells it from the others, with any further details.
func (s *study) name(v variant, details ...string) string {
	details = append(details, s.sweepMark(v.sweep))
	// Where each sweep has one version, on the same hardware as the others, its id says enough.
	if mark := s.envs.mark(v.env); mark != "" && (s.mixedHardware() || s.mixedVersions[v.sweep]) {
		details = append(details, "machine "+mark)
	}
	if text := listed(details...); text != "" {
		return wording.Printable(v.setting + " (" + text + ")")
	}
	return wording.Printable(v.setting)
}

func (s *study) title() string {
	ids := make([]string, len(s.sweeps))
	for i, sweep := range s.sweeps {
		ids[i] = sweep.Plan.ID
	}
	if len(ids) == 1 {
		return "Sweep " + ids[0]
	}
	return "Sweeps " + listed(ids...)
}

func (sweep Sweep) progress() string {
	statuses := make([]results.Status, len(sweep.Runs))
	for i, r := range sweep.Runs {
		statuses[i] = r.Status
	}
	return tally(statuses)
}

func (s *study) machineNotes() []string {
	var mixed []string
	if s.mixedHardware() {
		mixed = append(mixed, "hardware")
	}
	if len(distinct(s.envs, func(e environment) string { return e.version })) > 1 {
		mixed = append(mixed, "versions")
	}
	if len(mixed) == 0 {
		return s.envs.notes()
	}
	return append(s.envs.notes(), "Mixed "+strings.Join(mixed, " and ")+": times from different machines are never pooled, and give no speed-up.")
}
