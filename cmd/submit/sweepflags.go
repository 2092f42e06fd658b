package main

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/planner"
)

// sweepFlags are the flags of the commands that start a sweep.
type sweepFlags struct {
	spec   planner.Spec
	follow followFlags
	dryRun bool
	// extend lets a sweep of the same name grow.
	extend bool
}

func (f *sweepFlags) addFlags(cmd *cobra.Command) {
	f.spec = planner.DefaultSpec()
	flags, spec := cmd.Flags(), &f.spec
	flags.StringVar(&spec.Algorithms, "algo", spec.Algorithms, "algorithms, with commas between, or all; see 'submit algos'")
	flags.StringVar(&spec.Threads, "threads", spec.Threads, "thread counts, such as 2,4,8 or 1..40; auto is the worker's cores")
	flags.StringArrayVar(&spec.Params, "param", nil, "a parameter's values, as `name=v1,v2`; repeatable, and crossed")
	flags.StringVar(&spec.Seeds, "seeds", spec.Seeds, "seeds, such as 1,2 or 1..20, for the settings that use randomness")
	flags.IntVar(&spec.Repeat, "repeat", spec.Repeat, "timed repetitions in each run")
	flags.IntVar(&spec.Warmup, "warmup", 0, "untimed repetitions before those")
	flags.IntVar(&spec.Cores, "cores", 0, "confine each run to so many processors")
	flags.DurationVar(&spec.Timeout, "timeout", 0, "limit on each run, such as 90s or 2h (default none)")
	flags.StringVar(&spec.Name, "name", "", "the sweep's id; the same name and plan resumes (default generated, or the study's)")
	flags.StringVar(&spec.Queue, "queue", spec.Queue, "the queue that workers must serve")
	flags.IntVar(&spec.Retries, "retries", spec.Retries, "further attempts at a task after trouble that may pass")
	flags.BoolVar(&spec.AnyWorker, "any-worker", false, "let any worker take a task, even one with fewer cores than its threads")
	flags.BoolVar(&f.dryRun, "dry-run", false, "show the plan, and start nothing")
	addReadFlags(cmd, &spec.ReadOptions)
	f.follow.addFlags(cmd, true)
	completeFlag(cmd, "algo", completeAlgorithms)
	completeFlag(cmd, "param", completeParams)
}

// inherit gives the flags that hold for a whole sweep, and were left out, the values of the sweep that is extended.
func (f *sweepFlags) inherit(plan *ledger.Plan, given func(flag string) bool) {
	spec := &f.spec
	for flag, take := range map[string]func(){
		"repeat": func() { spec.Repeat = plan.Repeat },
		"warmup": func() { spec.Warmup = plan.Warmup },
		"cores":  func() { spec.Cores = plan.Cores },
		"timeout": func() {
			spec.Timeout = time.Duration(plan.TimeoutSeconds * float64(time.Second)).Round(time.Microsecond)
		},
		"queue":        func() { spec.Queue = plan.Queue },
		"retries":      func() { spec.Retries = plan.Retries },
		"any-worker":   func() { spec.AnyWorker = plan.AnyWorker },
		"input-format": func() { spec.InputFormat = plan.InputFormat },
		"columns":      func() { spec.Columns = plan.Columns },
	} {
		if !given(flag) {
			take()
		}
	}
}
