package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/catalog"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/internal/planner"
	"github.com/colorfleet/colorfleet/results"
)

type colorFlags struct {
	algo, threads string
	params        []string
	seed          uint64
	fixed, output string
	json          bool
	read          results.ReadOptions
}

func (f *colorFlags) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.algo, "algo", "", "the `algorithm`; see 'submit algos' (default ldf-plus, or seq-ldf for what that cannot do)")
	flags.StringVar(&f.threads, "threads", "auto", "the `number` of threads; auto is this machine's cores")
	flags.StringArrayVar(&f.params, "param", nil, "a parameter, as `name=value`; repeatable")
	flags.Uint64Var(&f.seed, "seed", 1, "the seed, for a setting that uses randomness")
	flags.StringVar(&f.fixed, "fixed", "", "keep the colors in this `file` of VERTEX and COLOR lines, and color the rest")
	flags.StringVarP(&f.output, "output", "o", standardStream, "the `file` to write")
	flags.BoolVar(&f.json, "json", false, "print the result's fields as JSON; needs -o")
	addReadFlags(cmd, &f.read)
}

// check refuses, before any work is done, what would fail or do harm at the end.
func (f *colorFlags) check(graph string) error {
	if f.output != standardStream {
		if _, err := os.Stat(filepath.Dir(f.output)); err != nil {
			return fmt.Errorf("-o %s: %w", f.output, errors.Unwrap(err))
		}
		input, _ := os.Stdin.Stat()
		if graph != standardStream {
			input, _ = os.Stat(graph)
		}
		if output, err := os.Stat(f.output); err == nil && output.IsDir() {
			return fmt.Errorf("-o %s is a directory: name a file", f.output)
		} else if err == nil && output.Mode().IsRegular() && os.SameFile(input, output) {
			return fmt.Errorf("-o %s would overwrite the graph", f.output)
		}
	} else if f.json {
		return errors.New("--json needs -o FILE, since the coloring would go to standard output too")
	}
	return format.Options{Format: f.read.InputFormat, Columns: f.read.Columns}.Check()
}

func (f *colorFlags) threadCount() (int, error) {
	if f.threads == "auto" {
		return machine.Cores(), nil
	}
	threads, err := strconv.Atoi(f.threads)
	if err != nil || threads < 1 || threads > planner.MaxThreads {
		return 0, fmt.Errorf("--threads %q: give auto or one number from 1 to %d; a sweep takes several", f.threads, planner.MaxThreads)
	}
	return threads, nil
}

// setting returns the one setting that the flags ask for, and whether it uses threads.
func (f *colorFlags) setting() (setting results.Setting, threaded bool, err error) {
	params, err := parseSingleParams(f.params)
	if err != nil {
		return setting, false, err
	}
	if f.algo == "all" || strings.Contains(f.algo, ",") {
		return setting, false, fmt.Errorf("--algo %q: give one algorithm; a sweep takes several", f.algo)
	}
	usual := planner.DefaultAlgorithm(f.params)
	if f.fixed != "" {
		usual = "seq-ldf"
	}
	var builtIn *catalog.Catalog
	algorithm, err := builtIn.Lookup(cmp.Or(f.algo, usual))
	if err != nil {
		return setting, false, fmt.Errorf("%w; your own colorers run in sweeps", err)
	}
	if f.fixed != "" && algorithm.Parallel {
		return setting, false, fmt.Errorf("--fixed needs a sequential algorithm, such as seq-ldf or dsatur, and %s is parallel", algorithm.Name)
	}
	resolved, err := algorithm.Resolve(params)
	if err != nil {
		return setting, false, err
	}
	if setting = algorithm.Setting(resolved); algorithm.Randomized(resolved) {
		setting = ledger.WithSeed(setting, f.seed)
	}
	return setting, algorithm.Threaded(resolved), nil
}

func parseSingleParams(flags []string) (map[string]string, error) {
	params := make(map[string]string)
	for _, param := range flags {
		name, value, found := strings.Cut(param, "=")
		if _, repeated := params[name]; repeated || !found || strings.Contains(value, ",") {
			return nil, fmt.Errorf("--param %q: give each parameter once, as name=value", param)
		}
		params[name] = value
	}
	return params, nil
}
