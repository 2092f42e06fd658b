package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/cmd/internal/cli"
	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/internal/instance"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

func addReadFlags(cmd *cobra.Command, opts *results.ReadOptions) {
	cmd.Flags().StringVar(&opts.InputFormat, "input-format", "", "read graphs as this `format`: "+strings.Join(format.Names(), ", ")+" (default detected)")
	cmd.Flags().StringVar(&opts.Columns, "columns", "", "an edge list's two end columns, by name or by number from 1, as `a,b`")
	completeFlag(cmd, "input-format", cobra.FixedCompletions(format.Names(), cobra.ShellCompDirectiveNoFileComp))
}

func (a *app) verifyCommand() *cobra.Command {
	var read results.ReadOptions
	var distance int
	var problem string
	cmd := &cobra.Command{
		Use:   "verify GRAPH COLORING",
		Short: "Check anyone's coloring of a local graph or matrix",
		Long: `Check anyone's coloring of a local graph or matrix.

COLORING has one color a line in vertex order, or a vertex and its color on each line in
any order. It may be in gzip. Colors are any whole numbers from 0.`,
		Args: takes(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			rule, err := parseRule(problem, distance)
			if err != nil {
				return err
			}
			colors, err := os.Open(args[1])
			if err != nil {
				return err
			}
			defer func() { _ = colors.Close() }()
			in, err := a.openLocal(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			file, err := a.readLocal(cmd.Context(), in, read, rule)
			if err != nil {
				return err
			}
			return a.verify(file, colors)
		},
	}
	cmd.Flags().IntVar(&distance, "distance", 1, "2 also requires vertices that share a neighbor to differ")
	cmd.Flags().StringVar(&problem, "problem", string(colorers.Vertex), "the `kind` of coloring: "+strings.Join(problemNames(), ", "))
	completeFlag(cmd, "problem", cobra.FixedCompletions(problemNames(), cobra.ShellCompDirectiveNoFileComp))
	addReadFlags(cmd, &read)
	return cmd
}

func problemNames() []string { return colorers.ProblemParam(colorers.Problems()...).Choices }

func parseRule(problem string, distance int) (rule instance.Rule, err error) {
	rule = instance.Rule{Problem: colorers.Problem(problem), Distance2: distance == 2}
	switch {
	case distance != 1 && distance != 2:
		err = fmt.Errorf("--distance %d: give 1 or 2", distance)
	case !slices.Contains(problemNames(), problem):
		err = fmt.Errorf("unknown --problem %q: choose from %s", problem, strings.Join(problemNames(), ", "))
	case rule.Distance2 && rule.Problem != colorers.Vertex:
		err = fmt.Errorf("--distance 2 goes with --problem vertex, not %s", problem)
	}
	return rule, err
}

func (a *app) verify(file *instance.File, colors *os.File) error {
	given, err := coloring.ReadForeign(colors, file.Names(), file.Size())
	if err != nil {
		if err = fmt.Errorf("%s: %w", colors.Name(), err); errors.Is(err, coloring.ErrIncomplete) {
			return cli.NotOKError{Err: err}
		}
		return err
	}
	if err := file.Verify(given.Colors); err != nil {
		kind := "proper"
		if file.Problem != colorers.Vertex {
			kind = "valid " + string(file.Problem)
		}
		cause := cmp.Or(file.Explain(err, file.Names(), given.Written), err.Error())
		return cli.NotOKError{Err: fmt.Errorf("%s is not a %s coloring: %s", colors.Name(), kind, cause)}
	}
	kind, size := "valid "+string(file.Problem), fmt.Sprintf("%d vertices, %d edges", file.Facts.Vertices, file.Facts.Edges)
	switch m := file.Matrix; {
	case m != nil:
		size = fmt.Sprintf("%d rows, %d columns, %d entries", m.Rows(), m.Columns(), m.Entries())
	case file.Distance2:
		kind = "proper distance-2"
	case file.Problem == colorers.Vertex:
		kind = "proper distance-1"
	}
	_, err = fmt.Fprintf(a.stdout, "ok: a %s coloring with %s (%s)\n", kind, wording.Counted(given.Count(), "color"), size)
	return err
}
