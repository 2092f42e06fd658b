package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/internal/disk"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/report"
	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/internal/wording"
)

func (a *app) reportCommand() *cobra.Command {
	var format, file, figures string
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
			sweeps, load, err := collectSweeps(ctx, fleet, ids)
			if err != nil {
				return err
			}
			if figures != "" {
				count, err := report.WriteFigures(ctx, figures, sweeps, load)
				if err != nil {
					return fmt.Errorf("--figures: %w", err)
				}
				a.notef("wrote %s to %s, as PDF, SVG and CSV", wording.Counted(count, "figure"), figures)
				if file == "" && !cmd.Flags().Changed("format") {
					return nil
				}
			}
			if file == "" || file == "-" {
				return report.Write(a.stdout, format, sweeps, load)
			}
			return disk.Output(file, func(out *os.File) error { return report.Write(out, format, sweeps, load) })
		},
	}
	cmd.Flags().StringVar(&format, "format", "table", "one of "+formats+"; the extension of -o implies it")
	cmd.Flags().StringVarP(&file, "output", "o", "", "write to this `file` instead of standard output")
	cmd.Flags().StringVar(&figures, "figures", "", "write every chart into this `directory`, as a PDF and an SVG with its numbers as CSV")
	completeFlag(cmd, "format", cobra.FixedCompletions(report.Formats(), cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

// collectSweeps reads all the results of some sweeps.
func collectSweeps(ctx context.Context, fleet *sweep.Fleet, ids []string) ([]report.Sweep, report.Loader, error) {
	var sweeps []report.Sweep
	var plans []*ledger.Plan
	for i, id := range ids {
		if slices.Contains(ids[:i], id) {
			continue
		}
		tracker, err := fleet.Track(ctx, id)
		if err != nil {
			return nil, nil, err
		}
		collection := sweep.Collect(tracker)
		if err := collection.Refresh(ctx); err != nil {
			return nil, nil, err
		}
		sweeps, plans = append(sweeps, report.Sweep{Plan: tracker.Plan, Runs: collection.Results()}), append(plans, tracker.Plan)
	}
	return sweeps, fleet.Loader(ctx, plans...), nil
}
