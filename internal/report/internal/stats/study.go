// Package stats sorts the runs of sweeps into what may be pooled and compared, and computes the figures of a report.
package stats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// Sweep is a plan with what has come of it so far.
type Sweep struct {
	Plan *results.Sweep
	// Runs has one result for each planned run, in plan order. An empty Status means not finished yet.
	Runs []*results.Result
}

// Study is the runs of one or more sweeps, sorted out for a report.
type Study struct {
	Sweeps []Sweep
	Graphs []*Input
	Runs   []Run
	Envs   Environments
	// settings numbers the settings in order of appearance.
	settings map[string]int
	// MixedVersions tells for each sweep whether its ok runs are of several versions.
	MixedVersions []bool
}

// Run is a result with its place in the plan.
type Run struct {
	*results.Result
	SweepIndex int
	Input      *Input
	// planned is the thread count that was asked for, which may be AutoThreads.
	planned int
}

func NewStudy(sweeps []Sweep) (*Study, error) {
	if len(sweeps) == 0 {
		return nil, errors.New("no sweep to report on")
	}
	s := &Study{settings: map[string]int{}}
	for _, sweep := range sweeps {
		if planned := sweep.Plan.Runs(); len(sweep.Runs) != planned {
			return nil, fmt.Errorf("sweep %s plans %d runs, but %d were given", sweep.Plan.ID, planned, len(sweep.Runs))
		}
		if !slices.ContainsFunc(s.Sweeps, func(seen Sweep) bool { return seen.Plan.ID == sweep.Plan.ID }) {
			s.add(sweep)
		}
	}
	s.tellGraphsApart()
	return s, nil
}

func (s *Study) add(sweep Sweep) {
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
			r := Run{Result: rest[i], SweepIndex: len(s.Sweeps), Input: inputs[task.Graph], planned: threads}
			s.Runs = append(s.Runs, r)
			if r.Status == results.OK {
				s.Envs.Include(EnvironmentOf(r.Result))
			}
			if _, seen := s.settings[r.SettingName()]; !seen {
				s.settings[r.SettingName()] = len(s.settings)
			}
		}
		rest = rest[len(task.Threads):]
	}
	ok := collect.Where(sweep.Runs, func(r *results.Result) bool { return r.Status == results.OK })
	s.MixedVersions = append(s.MixedVersions, len(collect.Distinct(ok, func(r *results.Result) string { return r.Version })) > 1)
	s.Sweeps = append(s.Sweeps, sweep)
}

// SettingName is the run's label without the seed.
func (r Run) SettingName() string { return Without(cmp.Or(r.Label, r.Algo), "seed") }

// Without takes one name=value out of a setting's label.
func Without(label, name string) string {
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

// Name spells out as much of a variant as tells it from the others, with any further details.
func (s *Study) Name(v Variant, details ...string) string {
	details = append(details, s.SweepMark(v.Sweep))
	// Where each sweep has one version, on the same hardware as the others, its id says enough.
	if mark := s.Envs.Mark(v.Env); mark != "" && (s.mixedHardware() || s.MixedVersions[v.Sweep]) {
		details = append(details, "machine "+mark)
	}
	if text := phrase.Listed(details...); text != "" {
		return wording.Printable(v.Setting + " (" + text + ")")
	}
	return wording.Printable(v.Setting)
}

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

func (sweep Sweep) Progress() string {
	statuses := make([]results.Status, len(sweep.Runs))
	for i, r := range sweep.Runs {
		statuses[i] = r.Status
	}
	return phrase.Tally(statuses)
}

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
