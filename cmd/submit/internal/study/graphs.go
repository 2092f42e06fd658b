package study

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/graph/gen"
	"github.com/colorfleet/colorfleet/internal/disk"
	"github.com/colorfleet/colorfleet/internal/planner"
	"github.com/colorfleet/colorfleet/internal/yamlfile"
)

// maxGenerated is the most graphs that one entry may generate.
const maxGenerated = 10_000

// graphFinder expands each list of graphs once, however many grids inherit it.
type graphFinder struct {
	library *planner.Library
	study   string
	found   map[*yamlfile.Node][]planner.Input
}

func (f *graphFinder) find(ctx context.Context, list *yamlfile.Node) ([]planner.Input, error) {
	if inputs := f.found[list]; inputs != nil {
		return inputs, nil
	}
	for _, entry := range list.Items() {
		var inputs []planner.Input
		var err error
		if entry.Kind == yamlfile.Map {
			inputs, err = generated(entry)
		} else {
			inputs, err = f.files(ctx, entry)
		}
		if err != nil {
			return nil, err
		}
		f.found[list] = append(f.found[list], inputs...)
	}
	if f.found[list] == nil {
		return nil, list.Errorf("graphs names no graph")
	}
	return f.found[list], nil
}

func (f *graphFinder) files(ctx context.Context, entry *yamlfile.Node) ([]planner.Input, error) {
	pattern, err := entry.Text()
	if err != nil {
		return nil, err
	}
	if pattern == "" {
		return nil, entry.Errorf("a graph's name is empty")
	}
	inputs, err := f.library.FindInputsFrom(ctx, filepath.Dir(f.study), []string{disk.ExpandHome(pattern)})
	if err != nil {
		return nil, entry.Errorf("%w", err)
	}
	// The study may lie among its graphs.
	itself, _ := os.Stat(f.study)
	return slices.DeleteFunc(inputs, func(input planner.Input) bool {
		if filepath.Base(input.Path) != filepath.Base(f.study) {
			return false
		}
		file, err := os.Stat(input.Path)
		return err == nil && os.SameFile(file, itself)
	}), nil
}

// generated crosses the kinds, parameter values and seeds of one entry.
func generated(entry *yamlfile.Node) (inputs []planner.Input, err error) {
	keys, err := entry.Fields("gen", "param", "seed")
	if err != nil {
		return nil, err
	}
	if keys["gen"] == nil {
		return nil, entry.Errorf("a generated graph needs its kind, as in {gen: rgg}")
	}
	params, err := readParams(keys["param"])
	if err != nil {
		return nil, err
	}
	seeds, err := readSeeds(keys["seed"])
	if err != nil {
		return nil, err
	}
	err = eachText(keys["gen"], func(kind string, at *yamlfile.Node) error {
		if err := checkKind(kind, at, params); err != nil {
			return err
		}
		count := float64(len(seeds))
		for _, p := range params {
			count *= float64(len(p.values))
		}
		if count+float64(len(inputs)) > maxGenerated {
			return entry.Errorf("this would generate more than %d graphs", maxGenerated)
		}
		for _, values := range cross(params) {
			for _, seed := range seeds {
				input, err := planner.Generated(kind, gen.Options{Seed: seed, Params: values})
				if err != nil {
					return blame(entry, params, values, err)
				}
				inputs = append(inputs, input)
			}
		}
		return nil
	})
	return inputs, err
}

// blame puts a generator's error on the line of the value that it names.
func blame(entry *yamlfile.Node, params []param, values map[string]string, err error) error {
	for _, p := range params {
		for _, v := range p.values {
			if v.text == values[p.name] && strings.Contains(err.Error(), fmt.Sprintf(" %s=%q", p.name, v.text)) {
				entry = v.at
			}
		}
	}
	return entry.Errorf("%w", err)
}

func checkKind(name string, at *yamlfile.Node, params []param) error {
	var kinds []string
	for _, kind := range append(gen.Kinds(), gen.MatrixKinds()...) {
		if kinds = append(kinds, kind.Name); !strings.EqualFold(kind.Name, name) {
			continue
		}
		var taken []string
		for _, p := range kind.Params {
			taken = append(taken, p.Name)
		}
		return checkTaken(params, taken, kind.Name+" graphs")
	}
	return at.Errorf("unknown kind of graph %q; %s", name, yamlfile.Hint(name, kinds))
}

func cross(params []param) []map[string]string {
	names, values := make([]string, len(params)), make(map[string][]string)
	for i, p := range params {
		names[i] = p.name
		for _, v := range p.values {
			values[p.name] = append(values[p.name], v.text)
		}
	}
	return planner.Cross(names, values)
}

func readSeeds(node *yamlfile.Node) (seeds []uint64, err error) {
	if node == nil {
		return []uint64{1}, nil
	}
	err = eachText(node, func(text string, at *yamlfile.Node) error {
		more, err := planner.ListSeeds(text, maxGenerated-len(seeds))
		if seeds = append(seeds, more...); err != nil {
			return at.Errorf("%s", strings.Replace(err.Error(), "--seeds", "seed", 1))
		}
		return nil
	})
	return seeds, err
}
