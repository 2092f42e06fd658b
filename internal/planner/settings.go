package planner

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/internal/catalog"
	"github.com/colorfleet/colorfleet/results"
)

// variant is an algorithm with a value for each parameter, before seeds are crossed in.
type variant struct {
	results.Setting
	parallel, randomized bool
}

// parseVariants crosses the values of --algo and --param.
func parseVariants(known *catalog.Catalog, list string, params []string, note func(string)) (all []variant, err error) {
	algorithms, err := parseAlgorithms(known, list)
	if err != nil {
		return nil, err
	}
	values, err := parseParams(params, algorithms)
	if err != nil {
		return nil, err
	}
	problems := values["problem"]
	if err := checkProblems(known, algorithms, problems, note); err != nil {
		return nil, err
	}
	for _, algorithm := range algorithms {
		values["problem"] = slices.DeleteFunc(slices.Clone(problems), func(p string) bool { return !algorithm.Solves(colorers.Problem(p)) })
		if len(problems) > 0 && len(values["problem"]) == 0 {
			continue
		}
		found, err := variants(algorithm, values, note)
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	return all, nil
}

// checkProblems refuses a problem that none of the chosen algorithms solves, and notes those that sit one out.
func checkProblems(known *catalog.Catalog, chosen []catalog.Algorithm, problems []string, note func(string)) error {
	for _, problem := range problems {
		if valid := colorers.ProblemParam(colorers.Problems()...).Choices; !slices.Contains(valid, problem) {
			return fmt.Errorf("problem must be one of %s, not %q", strings.Join(valid, ", "), problem)
		}
		names := func(algorithms []catalog.Algorithm, solves bool) (names []string) {
			for _, algorithm := range algorithms {
				if algorithm.Solves(colorers.Problem(problem)) == solves {
					names = append(names, algorithm.Name)
				}
			}
			return names
		}
		if others := names(chosen, false); len(others) == len(chosen) {
			return fmt.Errorf("problem=%s is not solved by %s: choose --algo from %s", problem, strings.Join(others, ", "), strings.Join(names(known.Algorithms(), true), ", "))
		} else if len(others) > 0 {
			note(fmt.Sprintf("left out for problem=%s: %s", problem, strings.Join(others, ", ")))
		}
	}
	return nil
}

func parseAlgorithms(known *catalog.Catalog, list string) ([]catalog.Algorithm, error) {
	var chosen []catalog.Algorithm
	add := func(algorithm catalog.Algorithm) {
		if !slices.ContainsFunc(chosen, func(a catalog.Algorithm) bool { return a.Name == algorithm.Name }) {
			chosen = append(chosen, algorithm)
		}
	}
	for _, name := range splitList(list) {
		if name != "all" {
			algorithm, err := known.Lookup(name)
			if err != nil {
				return nil, err
			}
			add(algorithm)
			continue
		}
		for _, algorithm := range known.Algorithms() {
			if algorithm.Program == nil && !algorithm.Slow {
				add(algorithm)
			}
		}
	}
	return chosen, nil
}

// parseParams returns the values to sweep for each parameter.
func parseParams(flags []string, algorithms []catalog.Algorithm) (map[string][]string, error) {
	var names, known []string
	for _, algorithm := range algorithms {
		names = append(names, algorithm.Name)
		for _, param := range algorithm.Params {
			known = append(known, param.Name)
		}
	}
	slices.Sort(known)
	known = slices.Compact(known)
	values := make(map[string][]string)
	for _, flag := range flags {
		name, list, found := strings.Cut(flag, "=")
		if !found {
			return nil, fmt.Errorf("--param %q: write it as name=value, or name=value1,value2", flag)
		}
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("unknown parameter %q for %s; valid ones: %s", name, strings.Join(names, ", "), cmp.Or(strings.Join(known, ", "), "none"))
		}
		values[name] = append(values[name], splitList(list)...)
	}
	return values, nil
}

// variants crosses the values of the parameters that an algorithm takes. It leaves out,
// with a note, combinations that the algorithm refuses, unless it refuses all.
func variants(algorithm catalog.Algorithm, values map[string][]string, note func(string)) ([]variant, error) {
	var names []string
	count := 1
	for _, param := range algorithm.Params {
		if len(values[param.Name]) == 0 {
			continue
		}
		if names, count = append(names, param.Name), count*len(values[param.Name]); count > MaxTasks {
			return nil, fmt.Errorf("--param gives %s at least %d settings, and a sweep holds at most %d tasks", algorithm.Name, count, MaxTasks)
		}
	}

	var found []variant
	var clash error
	seen := make(map[string]bool)
	for _, combination := range Cross(names, values) {
		resolved, err := algorithm.Resolve(combination)
		if errors.Is(err, colorers.ErrIncompatible) {
			clash = err
			continue
		}
		if err != nil {
			return nil, err
		}
		if setting := algorithm.Setting(resolved); !seen[setting.Label] {
			seen[setting.Label] = true
			found = append(found, variant{setting, algorithm.Threaded(resolved), algorithm.Randomized(resolved)})
		}
	}
	if len(found) == 0 {
		return nil, clash
	}
	if clash != nil {
		note("left out some combinations: " + clash.Error())
	}
	return found, nil
}

// Cross returns every choice of one value for each name. The last name varies fastest.
func Cross(names []string, values map[string][]string) []map[string]string {
	combinations := []map[string]string{{}}
	for _, name := range names {
		var crossed []map[string]string
		for _, combination := range combinations {
			for _, value := range values[name] {
				next := maps.Clone(combination)
				next[name] = value
				crossed = append(crossed, next)
			}
		}
		combinations = crossed
	}
	return combinations
}

// DefaultAlgorithm is ldf-plus, or its sequential twin where the parameters ask for what only that can do.
func DefaultAlgorithm(params []string) string {
	for _, param := range params {
		if name, value, _ := strings.Cut(param, "="); name == "distance" || name == "problem" && value != "vertex" {
			return "seq-ldf"
		}
	}
	return "ldf-plus"
}
