package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/cmd/internal/cli"
	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/internal/report"
	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

const (
	causesAtTheEnd = 20
	// longestTable bounds the runs that are printed as a table, which must be held in memory to be sorted.
	longestTable = 100_000
)

type outputFlags struct {
	json bool
	out  string
}

func (f *outputFlags) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.json, "json", false, "print one result a line as JSON, instead of the table")
	cmd.Flags().StringVar(&f.out, "out", "", "write the colorings and results as files in this `directory`")
}

// output passes each result on as it is read, so that no sweep is too large for memory.
type output struct {
	*app
	outputFlags
	tracker   *sweep.Tracker
	colorings sweep.Colorings
	brief     report.Brief
	warned    map[string]bool
	// lost counts the ok results whose colorings the store no longer has whole.
	lost int
}

func (a *app) newOutput(fleet *sweep.Fleet, tracker *sweep.Tracker, flags outputFlags) *output {
	o := &output{app: a, outputFlags: flags, tracker: tracker, colorings: sweep.Colorings{Fleet: fleet}, warned: make(map[string]bool)}
	if !o.json {
		o.brief.Expect(tracker.Plan.Runs())
	}
	tracker.OnResult = o.add
	return o
}

func (o *output) add(ctx context.Context, run sweep.Run, result *results.Result) error {
	if len(result.Warnings) > 0 && !o.warned[result.Graph] {
		o.warned[result.Graph] = true
		for _, warning := range result.Warnings {
			o.notef("warning: %s: %s", result.Graph, warning)
		}
	}
	if o.out != "" {
		err := o.colorings.Fetch(ctx, o.out, o.tracker.Plan, run, result)
		if errors.Is(err, objstore.ErrNotFound) || errors.Is(err, coloring.ErrDamaged) {
			o.lost++
			o.notef("warning: %v; to do the run again, delete %s from the store and resume", err, o.tracker.ResultKey(run))
		} else if err != nil {
			return err
		}
	}
	if !o.json {
		if o.tracker.Plan.Runs() <= longestTable {
			o.brief.Add(run.Task, result)
		}
		return nil
	}
	line, err := result.Encode()
	if err == nil {
		o.console.Above(func() { _, err = o.stdout.Write(line) })
	}
	return err
}

// finish prints the table and the failures, and returns an error unless every run is ok.
func (o *output) finish(ctx context.Context, summary *sweep.Summary) error {
	for run, placeholder := range o.tracker.WithoutResult() {
		if placeholder.Status != "" {
			if err := o.add(ctx, run, placeholder); err != nil {
				return err
			}
		}
	}
	id := summary.Sweep
	if !o.json && summary.Runs > longestTable {
		o.notef("the sweep has too many runs for a table; for one line each, run: %s", o.command("wait", id, "--json"))
	} else if err := o.brief.Write(o.stdout); err != nil {
		return err
	}
	for i, cause := range summary.Failures {
		if i == causesAtTheEnd {
			o.notef("for %d more causes, run: %s", len(summary.Failures)-i, o.command("status", id))
			break
		}
		o.console.Note(describeCause(cause))
	}
	o.notef("results are in %s/%s", o.colorings.Fleet.Store, results.SweepFolder(id))
	if o.out != "" {
		o.notef("colorings are in %s", filepath.Join(o.out, id))
	} else if summary.OK > 0 {
		o.notef("for the colorings, run: %s", o.command("fetch", id, "--out", "colorings"))
	}
	if summary.OK < summary.Runs {
		err := fmt.Errorf("%d of %s did not end ok: %s", summary.Runs-summary.OK, wording.Counted(summary.Runs, "run"), tally(summary))
		if !o.onlyOutdatedRunsFailed() {
			return cli.NotOKError{Err: err}
		}
		o.notef("%v; but all that this command asks for did", err)
	}
	if o.lost > 0 {
		return cli.NotOKError{Err: fmt.Errorf("could not fetch %s", wording.Counted(o.lost, "coloring"))}
	}
	return nil
}

// onlyOutdatedRunsFailed lets a study succeed once its graph or colorer is mended, though the sweep keeps the old failures.
func (o *output) onlyOutdatedRunsFailed() bool {
	if o.extension == nil {
		return false
	}
	for run := range o.tracker.NotOK() {
		if !o.extension.Outdated(run.Task, run.Slot) {
			return false
		}
	}
	return true
}
