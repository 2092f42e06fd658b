package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/cli"
	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/internal/machine"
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
	cmd := &cobra.Command{
		Use:   "verify GRAPH COLORING",
		Short: "Check anyone's coloring of a local graph",
		Long: `Check anyone's coloring of a local graph.

COLORING has one color a line in vertex order, or a vertex and its color on each line in
any order. It may be in gzip. Colors are any whole numbers from 0.`,
		Args: takes(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if distance != 1 && distance != 2 {
				return fmt.Errorf("--distance %d: give 1 or 2", distance)
			}
			colors, err := os.Open(args[1])
			if err != nil {
				return err
			}
			defer func() { _ = colors.Close() }()
			file, err := format.ReadFile(cmd.Context(), args[0], format.Options{
				Format: read.InputFormat, Columns: read.Columns, MemoryLimit: cmp.Or(a.settings.MemoryLimit, machine.Memory()),
			})
			if err != nil {
				return err
			}
			for _, warning := range file.Warnings {
				a.notef("warning: %s: %s", args[0], warning)
			}
			return a.verify(file, colors, distance)
		},
	}
	cmd.Flags().IntVar(&distance, "distance", 1, "2 also requires vertices that share a neighbor to differ")
	addReadFlags(cmd, &read)
	return cmd
}

func (a *app) verify(file *format.File, colors *os.File, distance int) error {
	g, names := file.Graph, coloring.NamesOf(file)
	given, err := coloring.ReadForeign(colors, names, g.Vertices())
	if err != nil {
		if err = fmt.Errorf("%s: %w", colors.Name(), err); errors.Is(err, coloring.ErrIncomplete) {
			return cli.NotOKError{Err: err}
		}
		return err
	}
	relation := "are neighbors"
	if err = colorers.Verify(g, given.Colors); err == nil && distance == 2 {
		relation, err = "share a neighbor", colorers.VerifyDistance2(g, given.Colors)
	}
	if clash, ok := errors.AsType[*colorers.ConflictError](err); ok {
		err = fmt.Errorf("vertices %s and %s %s, and both have color %d", names(nil, clash.U), names(nil, clash.V), relation, given.Written(clash.Color))
	}
	if err != nil {
		return cli.NotOKError{Err: fmt.Errorf("%s is not a proper coloring: %w", colors.Name(), err)}
	}
	_, err = fmt.Fprintf(a.stdout, "ok: a proper distance-%d coloring with %s (%d vertices, %d edges)\n", distance, wording.Counted(given.Count(), "color"), g.Vertices(), g.Edges())
	return err
}
