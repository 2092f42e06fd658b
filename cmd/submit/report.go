package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/internal/disk"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/report"
	"github.com/colorfleet/colorfleet/internal/sweep"
)

func (a *app) reportCommand() *cobra.Command {
	var format, file string
	formats := strings.Join(report.Formats(), ", ")
	cmd := &cobra.Command{
		Use:   "report SWEEP...",
		Short: "Make tables and charts of sweeps, finished or not",
		Args:  takes(1, math.MaxInt),
		RunE: func(cmd *cobra.Command, ids []string) error {
			if implied := report.FormatOf(file); implied != "" && !cmd.Flags().Changed("format") {
				format = implied
			}
			if !slices.Contains(report.Formats(), format) {
				return fmt.Errorf("unknown --format %q; valid ones: %s", format, formats)
			}
			ctx := cmd.Context()
			fleet, err := a.connect(ctx, storeWillDo)
			if err != nil {
				return err
			}
			var sweeps []report.Sweep
			var plans []*ledger.Plan
			for i, id := range ids {
				if slices.Contains(ids[:i], id) {
					continue
				}
				tracker, err := fleet.Track(ctx, id)
				if err != nil {
					return err
				}
				collection := sweep.Collect(tracker)
				if err := collection.Refresh(ctx); err != nil {
					return err
				}
				sweeps, plans = append(sweeps, report.Sweep{Plan: tracker.Plan.Unpacked(), Runs: collection.Results()}), append(plans, tracker.Plan)
			}
			write := func(w io.Writer) error { return report.Write(w, format, sweeps, fleet.Loader(ctx, plans...)) }
			if file == "" || file == "-" {
				return write(a.stdout)
			}
			return disk.Output(file, func(out *os.File) error { return write(out) })
		},
	}
	cmd.Flags().StringVar(&format, "format", "table", "one of "+formats+"; the extension of -o implies it")
	cmd.Flags().StringVarP(&file, "output", "o", "", "write to this `file` instead of standard output")
	completeFlag(cmd, "format", cobra.FixedCompletions(report.Formats(), cobra.ShellCompDirectiveNoFileComp))
	return cmd
}
