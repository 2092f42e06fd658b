// Package study reads a study file: several grids of runs that make up one sweep.
package study

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"github.com/colorfleet/colorfleet/internal/disk"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/planner"
	"github.com/colorfleet/colorfleet/internal/yamlfile"
	"github.com/colorfleet/colorfleet/results"
)

// fields are the keys of the top level or of a grid, with their values.
type fields map[string]*yamlfile.Node

// Study is a file whose keys are known. Its values are checked when it is planned.
type Study struct {
	path string
	root *yamlfile.Node
	top  fields
	// grids is never empty: a file without any has one that overrides nothing.
	grids []fields
}

// Flags is the command line, which wins over the file.
type Flags struct {
	// Spec has the flags' values, given or default.
	planner.Spec
	Given func(flag string) bool
}

// Read reads a study file.
func Read(path string) (*Study, error) {
	root, err := yamlfile.Read(path)
	if err != nil {
		return nil, err
	}
	s := &Study{path: path, root: root, grids: []fields{{}}}
	if s.top, err = readFields(root, topLevel); err != nil {
		return nil, err
	}
	if list := s.top["grids"]; list != nil {
		if s.grids = nil; len(list.Items()) == 0 {
			return nil, list.Errorf("grids is empty")
		}
		for _, item := range list.Items() {
			grid, err := readFields(item, inGrid)
			if err != nil {
				return nil, err
			}
			s.grids = append(s.grids, grid)
		}
	}
	return s, nil
}

// Colorers returns the folder of colorers that the file names, or "".
func (s *Study) Colorers() (string, error) {
	node := s.top["colorers"]
	if node == nil {
		return "", nil
	}
	dir, err := node.Text()
	if err != nil {
		return "", err
	}
	if dir = disk.ExpandHome(dir); !filepath.IsAbs(dir) {
		dir = filepath.Join(filepath.Dir(s.path), dir)
	}
	if _, err := os.ReadDir(dir); err != nil {
		return "", node.Errorf("colorers: %w", err)
	}
	return dir, nil
}

// Plan expands the study, and returns the input of each of the plan's graphs. It checks every value before it looks for a graph.
func (s *Study) Plan(ctx context.Context, library *planner.Library, flags Flags) (*ledger.Plan, []planner.Input, error) {
	if s.top["name"] == nil && !flags.Given("name") {
		flags.Name = strings.TrimSuffix(filepath.Base(s.path), filepath.Ext(s.path))
		if err := results.CheckSweepID(flags.Name); err != nil {
			return nil, nil, s.root.Errorf("the file has no name key, and %w", err)
		}
	}
	specs, err := s.top.specs(flags)
	if err != nil {
		return nil, nil, err
	}
	// The sweep's own options are those of the top level. Where that has several cores, each grid names its own.
	whole := specs[0]
	if whole.Params, whole.Algorithms = nil, planner.DefaultSpec().Algorithms; len(specs) > 1 {
		whole.Cores = 0
	}
	sweepPlanner, err := planner.New(whole, library.Note)
	if err != nil {
		return nil, nil, err
	}
	planners, err := s.planners(flags, library.Note)
	if err != nil {
		return nil, nil, err
	}
	graphs := graphFinder{library: library, study: s.path, found: make(map[*yamlfile.Node][]planner.Input)}
	var grids []planner.Grid
	for i, grid := range s.grids {
		node := s.inherited(grid)["graphs"]
		if node == nil {
			return nil, nil, s.placeOf(i).Errorf("no graphs are named; add a graphs key")
		}
		inputs, err := graphs.find(ctx, node)
		if err != nil {
			return nil, nil, err
		}
		for _, p := range planners[i] {
			grids = append(grids, planner.Grid{Planner: p, Inputs: inputs})
		}
	}
	return sweepPlanner.PlanGrids(grids)
}

func (s *Study) inherited(grid fields) fields {
	all := maps.Clone(s.top)
	maps.Copy(all, grid)
	return all
}

func (s *Study) placeOf(grid int) *yamlfile.Node {
	if list := s.top["grids"]; list != nil {
		return list.Items()[grid]
	}
	return s.root
}

// planners returns those of each grid: one for each of its values of cores.
func (s *Study) planners(flags Flags, note func(string)) ([][]*planner.Planner, error) {
	params, err := newParamPool(s.top["param"], flags)
	if err != nil {
		return nil, err
	}
	planners := make([][]*planner.Planner, len(s.grids))
	for i, grid := range s.grids {
		own, err := readParams(grid["param"])
		if err != nil {
			return nil, err
		}
		if !flags.Given("algo") {
			flags.Algorithms = params.defaultAlgorithm(own)
		}
		specs, err := s.inherited(grid).specs(flags)
		if err != nil {
			return nil, err
		}
		values, err := params.forGrid(own, specs[0])
		if err != nil {
			return nil, err
		}
		for _, spec := range specs {
			spec.Params = values
			p, err := planner.New(spec, note)
			if err != nil {
				return nil, s.placeOf(i).Errorf("%w", err)
			}
			planners[i] = append(planners[i], p)
		}
	}
	return planners, params.checkAllUsed()
}
