package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/internal/catalog"
	"github.com/colorfleet/colorfleet/internal/wording"
)

// catalog returns the built-in algorithms and those of --colorers.
func (a *app) catalog() (*catalog.Catalog, error) { return catalog.Load(a.settings.Colorers) }

// ownColorers returns the fingerprints of the colorers that can run here, by name.
func (a *app) ownColorers() map[string]string {
	known, err := a.catalog()
	if err != nil {
		return nil
	}
	fingerprints, _ := known.Offered()
	return fingerprints
}

func (a *app) algosCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "algos",
		Short: "List the algorithms and their parameters, with those of --colorers",
		Args:  takes(0, 0),
		RunE: func(*cobra.Command, []string) error {
			known, err := a.catalog()
			if err != nil {
				return err
			}
			_, warnings := known.Offered()
			for _, warning := range warnings {
				a.notef("warning: %v", warning)
			}
			out, finish := table(a.stdout)
			fmt.Fprintln(out, "algorithm\tthreads\tparameters\tmethod")
			for _, algorithm := range known.Algorithms() {
				threads, method := "1", wording.Printable(algorithm.Summary)
				if algorithm.Parallel {
					threads = "any"
				}
				if algorithm.Program != nil && algorithm.Incomplete() == nil {
					method += fmt.Sprintf(" (version %.12s)", algorithm.Program.Fingerprint)
				}
				var names []string
				for _, param := range algorithm.Params {
					names = append(names, param.Name)
				}
				fmt.Fprintf(out, "%s\t%s\t%s\t%s\n", algorithm.Name, threads, cmp.Or(strings.Join(names, ","), "-"), method)
			}
			fmt.Fprintln(out, "\nparameter\tdefault\tmeaning")
			for _, param := range allParams(known) {
				name := param.Name
				if len(param.Choices) > 0 {
					name += "=" + strings.Join(param.Choices, "|")
				}
				fmt.Fprintf(out, "%s\t%s\t%s\n", name, param.Default, param.Summary)
			}
			return finish()
		},
	}
}

// allParams lists the built-in parameters, each once, and then those of each of the user's colorers.
func allParams(known *catalog.Catalog) []colorers.Param {
	var builtIn, own []colorers.Param
	for _, algorithm := range known.Algorithms() {
		if algorithm.Program == nil {
			builtIn = append(builtIn, algorithm.Params...)
			continue
		}
		// A list of choices goes with the meaning, since it may be too long for the first column.
		for _, param := range algorithm.Params {
			own = append(own, colorers.Param{Name: param.Name, Default: param.Default, Summary: "for " + algorithm.Name + ": " + param.Summary})
		}
	}
	slices.SortStableFunc(builtIn, func(a, b colorers.Param) int { return strings.Compare(a.Name, b.Name) })
	return append(slices.CompactFunc(builtIn, func(a, b colorers.Param) bool { return a.Name == b.Name }), own...)
}
