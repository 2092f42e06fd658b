package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/planner"
	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/objstore"
)

func (a *app) startCommand() *cobra.Command {
	var flags sweepFlags
	cmd := &cobra.Command{
		Use:   "submit [flags] GRAPH...",
		Short: "Color graphs, here or on a fleet",
		Long: `Start a sweep: color each graph with each algorithm, parameter value, seed and thread count.

A GRAPH is a local file, directory or glob, or s3://bucket/key-or-glob. Without --redis
the sweep runs on this machine. The flags for Redis, storage, cache and memory can also
be set as COLORFLEET_<FLAG>, such as COLORFLEET_REDIS.`,
		Example:                    "  submit --algo ldf-plus --threads 2,4,8 graphs/*\n  submit --algo bks --param bias=0,0.3,1 --seeds 1..20 --name bias graphs/",
		SuggestionsMinimumDistance: 2,
		Args:                       checkGraphArguments,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			ctx := cmd.Context()
			if flags.spec.Catalog, err = a.catalog(); err != nil {
				return err
			}
			if !cmd.Flags().Changed("algo") {
				flags.spec.Algorithms = planner.DefaultAlgorithm(flags.spec.Params)
			}
			if flags.extend {
				if err := a.prepareToExtend(ctx, &flags, cmd.Flags().Changed); err != nil {
					return err
				}
			}
			p, err := planner.New(flags.spec, a.console.Note)
			if err != nil {
				return err
			}
			inputs, err := a.library(a.offline()).FindInputs(ctx, args)
			if err != nil {
				return err
			}
			plan, err := p.Plan(inputs)
			if err != nil {
				return err
			}
			return a.start(ctx, plan, inputs, &flags)
		},
	}
	flags.addFlags(cmd)
	cmd.Flags().BoolVar(&flags.extend, "extend", false, "add to the sweep of --name the runs that it lacks")
	return cmd
}

func (a *app) prepareToExtend(ctx context.Context, flags *sweepFlags, given func(string) bool) error {
	if flags.spec.Name == "" {
		return errors.New("--extend needs the --name of a sweep")
	}
	fleet, err := a.connect(ctx, storeWillDo)
	if err != nil {
		return err
	}
	plan, err := fleet.Sweep(ctx, flags.spec.Name)
	if errors.Is(err, objstore.ErrNotFound) {
		return nil
	}
	if err == nil {
		flags.inherit(plan, given)
	}
	return err
}

// checkGraphArguments keeps bare words for subcommands, so that adding one never changes what a script does.
func checkGraphArguments(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return errors.New("no graph given; see `submit --help`")
	}
	word := args[0]
	if strings.ContainsAny(word, `./\*?[{`) {
		return nil
	}
	if _, err := os.Stat(word); err == nil {
		return fmt.Errorf("a bare word is kept for subcommands: write %q as ./%s", word, word)
	}
	if similar := cmd.SuggestionsFor(word); len(similar) > 0 {
		return fmt.Errorf("unknown command %q; did you mean %q?", word, similar[0])
	}
	return fmt.Errorf("unknown command %q, and no such file; see `submit --help`", word)
}

func (a *app) start(ctx context.Context, plan *ledger.Plan, inputs []planner.Input, flags *sweepFlags) error {
	if flags.dryRun {
		return a.dryRun(ctx, plan, inputs, flags)
	}
	if err := a.prepareToFollow(&flags.follow); err != nil {
		return err
	}
	fleet, err := a.connect(ctx, needsRedis)
	if err != nil {
		return err
	}
	if plan.Embedded = fleet.Redis == nil; plan.Embedded {
		if err := a.settings.PrepareCache(); err != nil {
			return err
		}
	}
	stored, err := a.save(ctx, fleet, plan, inputs, flags.extend)
	if ctx.Err() != nil {
		again := a.args
		if flags.spec.Name == "" && !flags.extend {
			again = slices.Concat([]string{"--name", plan.ID}, again)
		}
		return withAdvice(ctx.Err(), commandLine(again))
	}
	if err != nil {
		return err
	}
	if flags.extend && plan.Embedded {
		// Another submit that is running the sweep takes up the new runs too.
		if err := a.embedWhenFree(ctx, fleet, stored); err != nil {
			return err
		}
	}
	return a.resume(ctx, fleet, stored, &flags.follow, false)
}

func (a *app) save(ctx context.Context, fleet *sweep.Fleet, plan *ledger.Plan, inputs []planner.Input, extend bool) (*ledger.Plan, error) {
	if !extend {
		stored, err := a.library(fleet).Save(ctx, plan, inputs, a.console.Bytes)
		if stored == plan {
			a.notef("sweep %s: %s", plan.ID, planSize(plan))
		} else if err == nil {
			a.notef("sweep %s exists with this plan; resuming it", plan.ID)
		}
		return stored, err
	}
	saved, err := a.library(fleet).SaveOrExtend(ctx, plan, inputs, a.console.Bytes)
	switch {
	case err != nil:
		return nil, err
	case saved.Before == nil:
		a.notef("sweep %s: %s", plan.ID, planSize(plan))
	default:
		a.notef("sweep %s: %s; in all %s", plan.ID, wording.Counted(saved.NewRuns, "new run"), planSize(saved.Plan))
	}
	if a.extension = saved; saved.Retimed {
		a.notef("the new timeout holds for the runs that have yet to start; to repeat those that timed out, run: %s", a.command("resume", "--failed", plan.ID))
	}
	return saved.Plan, nil
}
