package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/cmd/submit/internal/embedded"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/internal/monitor"
	"github.com/colorfleet/colorfleet/internal/sweep"
)

// followFlags say what to do while a sweep runs, and when it has ended.
type followFlags struct {
	outputFlags
	wait            bool
	notify, monitor string
}

func (f *followFlags) addFlags(cmd *cobra.Command, optional bool) {
	f.outputFlags.addFlags(cmd)
	if f.wait = !optional; optional {
		cmd.Flags().BoolVar(&f.wait, "wait", false, "wait for the sweep, then print its table (always on without --redis)")
	}
	cmd.Flags().StringVar(&f.notify, "notify", "", "post a JSON summary to this `URL` when the sweep ends")
	cmd.Flags().StringVar(&f.monitor, "monitor", "", "serve the web monitor on this `address` while waiting, such as 127.0.0.1:8080")
}

// prepareToFollow finds, before a sweep starts, what would otherwise fail later.
func (a *app) prepareToFollow(f *followFlags) error {
	if !f.wait && a.settings.Redis != "" && *f != (followFlags{}) {
		return errors.New("--json, --out, --notify and --monitor need --wait")
	}
	if f.out != "" {
		if err := os.MkdirAll(f.out, 0o777); err != nil {
			return fmt.Errorf("--out: %w", err)
		}
	}
	if f.notify != "" {
		if err := sweep.CheckNotifyURL(f.notify); err != nil {
			return err
		}
	}
	return a.listen(monitor.Options{Address: f.monitor})
}

// words returns a command's words with the flags that shape its output.
func (f *followFlags) words(subcommand, id string) []string {
	words := []string{subcommand, id}
	if f.wait && subcommand != "wait" {
		words = append(words, "--wait")
	}
	if f.json {
		words = append(words, "--json")
	}
	if f.out != "" {
		words = append(words, "--out", f.out)
	}
	if f.monitor != "" {
		words = append(words, "--monitor", f.monitor)
	}
	if f.notify != "" {
		words = append(words, "--notify", f.notify)
	}
	return words
}

func (a *app) waitCommand() *cobra.Command {
	var follow followFlags
	cmd := &cobra.Command{
		Use:   "wait SWEEP",
		Short: "Wait for a sweep, enqueue any task that was lost, and print the table",
		Args:  takes(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := a.prepareToFollow(&follow); err != nil {
				return err
			}
			ctx := cmd.Context()
			fleet, plan, err := a.open(ctx, args[0])
			if err != nil {
				return err
			}
			switch {
			case fleet.Redis != nil:
			case !plan.Embedded:
				a.notef("without --redis, only the store is watched, and lost tasks are not enqueued again")
			default:
				if err := a.embedWhenFree(ctx, fleet, plan); err != nil {
					return err
				}
			}
			a.serveMonitor(fleet)
			return a.follow(ctx, fleet, plan, &follow)
		},
	}
	follow.addFlags(cmd, false)
	return cmd
}

// embedWhenFree lets another submit that is running the sweep end first, and then runs whatever it left.
func (a *app) embedWhenFree(ctx context.Context, fleet *sweep.Fleet, plan *ledger.Plan) error {
	for first := true; ; first = false {
		err := a.embed(ctx, fleet, plan)
		if !errors.Is(err, embedded.ErrBusy) {
			return err
		}
		if first {
			a.notef("%v; waiting for it", err)
		}
		if !machine.Sleep(ctx, time.Second) {
			return ctx.Err()
		}
	}
}

func (a *app) follow(ctx context.Context, fleet *sweep.Fleet, plan *ledger.Plan, flags *followFlags) error {
	tracker, err := fleet.TrackPlan(ctx, plan)
	if err != nil {
		return err
	}
	out := a.newOutput(fleet, tracker, flags.outputFlags)
	summary, err := a.waitFor(ctx, fleet, tracker, flags.out != "")
	if errors.Is(err, sweep.ErrDeleted) {
		return err
	}
	if err != nil && a.settings.Redis != "" {
		return fmt.Errorf("%w; the sweep goes on; to wait again, run: %s", err, a.command(flags.words("wait", plan.ID)...))
	}
	if err != nil {
		return withAdvice(err, a.command(flags.words("resume", plan.ID)...))
	}
	err = out.finish(ctx, summary)
	if flags.notify != "" {
		if err := sweep.Notify(ctx, flags.notify, summary); err != nil {
			a.notef("warning: --notify: %v", err)
		}
	}
	return err
}

func (a *app) waitFor(ctx context.Context, fleet *sweep.Fleet, tracker *sweep.Tracker, fetching bool) (*sweep.Summary, error) {
	runs := tracker.Plan.Runs()
	progress := a.console.Count(int64(runs), "runs")
	defer func() { progress.End() }()
	show := func(s *sweep.Summary) {
		// The sweep may have grown.
		if s.Runs != runs {
			progress.End()
			runs, progress = s.Runs, a.console.Count(int64(s.Runs), "runs")
		}
		progress.Set(int64(s.Ended()), progressWords(s))
	}
	if a.embedded != nil {
		var err error
		if fleet.Drained, err = a.embedded.Work(); err != nil {
			return nil, err
		}
	}
	if a.embedded != nil && fetching {
		// Writing colorings beside a run would disturb its time, so they wait for the last.
		first, err := fleet.TrackPlan(ctx, tracker.Plan)
		if err == nil {
			_, err = first.Wait(ctx, show)
		}
		if err != nil {
			return nil, err
		}
	}
	return tracker.Wait(ctx, show)
}

func progressWords(s *sweep.Summary) string {
	words := []string{string(s.State)}
	if s.Failed > 0 {
		words = append(words, fmt.Sprintf("%d failed", s.Failed))
	}
	if left := s.TimeLeft(); left > 0 {
		words = append(words, "about "+left.String()+" left")
	}
	return strings.Join(words, ", ")
}
