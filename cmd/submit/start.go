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
	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/internal/sweep"
)

func (a *app) startCommand() *cobra.Command {
	var spec sweep.Spec
	var follow followFlags
	var dryRun bool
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
			if spec.Catalog, err = a.catalog(); err != nil {
				return err
			}
			planner, err := sweep.NewPlanner(spec, a.console.Note)
			if err != nil {
				return err
			}
			inputs, err := a.offline().FindInputs(cmd.Context(), args)
			if err != nil {
				return err
			}
			plan, err := planner.Plan(inputs)
			if err != nil {
				return err
			}
			if dryRun {
				return printPlan(a.stdout, plan, follow.json)
			}
			if err := a.prepareToFollow(&follow); err != nil {
				return err
			}
			return a.start(cmd.Context(), plan, inputs, &follow, spec.Name != "")
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&spec.Algorithms, "algo", "ldf-plus", "algorithms, with commas between, or all; see 'submit algos'")
	flags.StringVar(&spec.Threads, "threads", "auto", "thread counts, such as 2,4,8 or 1..40; auto is the worker's cores")
	flags.StringArrayVar(&spec.Params, "param", nil, "a parameter's values, as `name=v1,v2`; repeatable, and crossed")
	flags.StringVar(&spec.Seeds, "seeds", "1", "seeds, such as 1,2 or 1..20, for the settings that use randomness")
	flags.IntVar(&spec.Repeat, "repeat", 1, "timed repetitions in each run")
	flags.IntVar(&spec.Warmup, "warmup", 0, "untimed repetitions before those")
	flags.IntVar(&spec.Cores, "cores", 0, "confine each run to so many processors")
	flags.DurationVar(&spec.Timeout, "timeout", 0, "limit on each run, such as 90s or 2h (default none)")
	flags.StringVar(&spec.Name, "name", "", "the sweep's id; the same name and plan resumes (default generated)")
	flags.StringVar(&spec.Queue, "queue", queue.Default, "the queue that workers must serve")
	flags.IntVar(&spec.Retries, "retries", 5, "further attempts at a task after trouble that may pass")
	flags.BoolVar(&spec.AnyWorker, "any-worker", false, "let any worker take a task, even one with fewer cores than its threads")
	flags.BoolVar(&dryRun, "dry-run", false, "show the plan, and start nothing")
	addReadFlags(cmd, &spec.ReadOptions)
	follow.addFlags(cmd, true)
	completeFlag(cmd, "algo", completeAlgorithms)
	completeFlag(cmd, "param", completeParams)
	return cmd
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

func (a *app) start(ctx context.Context, plan *ledger.Plan, inputs []sweep.Input, follow *followFlags, named bool) error {
	fleet, err := a.connect(ctx, needsRedis)
	if err != nil {
		return err
	}
	if plan.Embedded = fleet.Redis == nil; plan.Embedded {
		if err := a.settings.PrepareCache(); err != nil {
			return err
		}
	}
	stored, err := fleet.Save(ctx, plan, inputs, a.console.Bytes)
	if ctx.Err() != nil {
		again := a.args
		if !named {
			again = slices.Concat([]string{"--name", plan.ID}, again)
		}
		return withAdvice(ctx.Err(), commandLine(again))
	}
	if err != nil {
		return err
	}
	if stored == plan {
		a.notef("sweep %s: %s", plan.ID, planSize(plan))
	} else {
		a.notef("sweep %s exists with this plan; resuming it", plan.ID)
	}
	return a.resume(ctx, fleet, stored, follow, false)
}
