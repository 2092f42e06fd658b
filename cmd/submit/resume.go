package main

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/internal/wording"
)

func (a *app) resumeCommand() *cobra.Command {
	var follow followFlags
	var failed bool
	var timeout time.Duration
	cmd := &cobra.Command{
		Use:   "resume SWEEP",
		Short: "Run what a sweep still lacks; without --redis, on this machine",
		Args:  takes(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if timeout < 0 {
				return fmt.Errorf("--timeout %s is negative", timeout)
			}
			if err := a.prepareToFollow(&follow); err != nil {
				return err
			}
			fleet, plan, err := a.open(cmd.Context(), args[0])
			if err == nil && cmd.Flags().Changed("timeout") {
				plan, err = a.library(fleet).SetTimeout(cmd.Context(), plan, timeout)
			}
			if err != nil {
				return err
			}
			return a.resume(cmd.Context(), fleet, plan, &follow, failed)
		},
	}
	cmd.Flags().BoolVar(&failed, "failed", false, "also run again what failed, timed out or ran out of memory")
	cmd.Flags().DurationVar(&timeout, "timeout", 0, "a new limit on each run that has yet to start, such as 2h, or 0 for none (default the sweep's)")
	follow.addFlags(cmd, true)
	return cmd
}

// withAdvice adds to an error the command that completes the sweep which it stopped.
func withAdvice(err error, command string) error {
	return fmt.Errorf("%w; to complete the sweep, run: %s", err, command)
}

// resume is how every sweep gets going: a new one merely lacks all its results.
func (a *app) resume(ctx context.Context, fleet *sweep.Fleet, plan *ledger.Plan, follow *followFlags, failed bool) error {
	inFleet := a.settings.Redis != ""
	if !inFleet && !plan.Embedded {
		a.notef("warning: sweep %s was started on a fleet; without --redis, what it lacks runs on this machine", plan.ID)
	}
	if fleet.Redis == nil {
		if err := a.embed(ctx, fleet, plan); err != nil {
			return err
		}
	}
	a.serveMonitor(fleet)
	tracker, err := fleet.TrackPlan(ctx, plan)
	enqueued := 0
	if err == nil {
		enqueued, err = tracker.Resume(ctx, failed)
	}
	if err != nil {
		return withAdvice(err, a.command(follow.words("resume", plan.ID)...))
	}
	if inFleet {
		a.notef("enqueued %s", wording.Counted(enqueued, "task"))
		a.warn(tracker.Hindrances(ctx))
		if !follow.wait {
			_, err := fmt.Fprintln(a.stdout, plan.ID)
			return err
		}
	}
	return a.follow(ctx, fleet, plan, follow)
}
