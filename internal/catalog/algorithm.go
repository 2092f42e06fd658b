package catalog

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/results"
)

// Algorithm describes a built-in colorer or a user's own.
type Algorithm struct {
	colorers.Algorithm
	// Program is nil for a built-in algorithm.
	Program *Program
}

// Incomplete names a file that the fingerprint needs and that cannot be read, as of a program not yet compiled.
func (a Algorithm) Incomplete() error {
	if a.Program == nil {
		return nil
	}
	return a.Program.incomplete
}

// Threaded reports whether the thread count matters under the given resolved parameters.
func (a Algorithm) Threaded(params map[string]string) bool {
	if a.Program == nil {
		return a.Parallel
	}
	return a.Program.parallel.holds(params)
}

// Randomized reports whether the seed matters under the given resolved parameters.
func (a Algorithm) Randomized(params map[string]string) bool {
	if a.Program == nil {
		return a.Algorithm.Randomized(params)
	}
	return a.Program.random.holds(params)
}

// Resolve checks params and returns a value for every parameter, as [colorers.Algorithm.Resolve] does.
func (a Algorithm) Resolve(params map[string]string) (map[string]string, error) {
	if a.Program == nil {
		return a.Algorithm.Resolve(params)
	}
	if problem := colorers.ProblemOf(params); slices.Contains(colorers.Problems(), problem) && !a.Solves(problem) {
		return nil, fmt.Errorf("%s: %w: the problems of its definition do not include %s; choose one with --param problem=", a.Name, colorers.ErrIncompatible, problem)
	}
	resolved := make(map[string]string)
	for _, p := range a.Program.params {
		resolved[p.Name] = p.Default
	}
	for _, name := range slices.Sorted(maps.Keys(params)) {
		p := a.Program.param(name)
		if p == nil {
			return nil, fmt.Errorf("%s has no parameter %q; valid ones: %s", a.Name, name, cmp.Or(strings.Join(a.Program.paramNames(), ", "), "none"))
		}
		value, err := p.canonical(params[name])
		if err != nil {
			return nil, fmt.Errorf("%s: %w", a.Name, err)
		}
		resolved[name] = value
	}
	return resolved, nil
}

// Setting returns the algorithm under the given resolved parameters as plans and results record it, without a seed.
func (a Algorithm) Setting(resolved map[string]string) results.Setting {
	setting := results.Setting{Algo: a.Name, Params: results.Params{}, Label: a.Name}
	if a.Program != nil {
		setting.ColorerSHA256 = a.Program.Fingerprint
	}
	for _, param := range a.Params {
		text := resolved[param.Name]
		if param.Name == "problem" && text == string(colorers.Vertex) {
			continue // as in the settings that were stored before there were other problems
		}
		literal := param.Kind == colorers.ParamInt || param.Kind == colorers.ParamFloat || param.Kind == colorers.ParamBool
		setting.Params[param.Name] = results.Value{Text: text, Literal: literal}
		if text == param.Default {
			continue
		}
		// Spaces divide a label into its parts.
		if strings.ContainsAny(text, " %") {
			text = strings.NewReplacer(" ", "%20", "%", "%25").Replace(text)
		}
		setting.Label += " " + param.Name + "=" + text
	}
	return setting
}
