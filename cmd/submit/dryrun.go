package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/dustin/go-humanize"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/planner"
	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

func planSize(plan *ledger.Plan) string {
	return fmt.Sprintf("%s, %s, %s", wording.Counted(len(plan.Graphs), "graph"), wording.Counted(plan.Len(), "task"), wording.Counted(plan.Runs(), "run"))
}

// table returns a writer that aligns tab-separated columns, and the function that finishes it.
func table(w io.Writer) (io.Writer, func() error) {
	buffered := bufio.NewWriter(w)
	columns := tabwriter.NewWriter(buffered, 0, 0, 2, ' ', 0)
	return columns, func() error {
		if err := columns.Flush(); err != nil {
			return err
		}
		return buffered.Flush()
	}
}

// dryRun shows a plan. Only one that may extend a sweep looks into the store, to count what is new.
func (a *app) dryRun(ctx context.Context, plan *ledger.Plan, inputs []planner.Input, flags *sweepFlags) (err error) {
	var progress string
	if flags.extend {
		if progress, err = a.previewGrowth(ctx, plan, inputs); err != nil {
			return err
		}
	}
	if flags.follow.json {
		if progress != "" {
			a.console.Note(progress)
		}
		return plan.WriteJSON(a.stdout)
	}
	out, finish := table(a.stdout)
	printGraphs(out, plan, inputs)
	printSettings(out, plan)
	fmt.Fprintf(out, "\n%s; each run has %s and %s", planSize(plan), wording.Counted(plan.Warmup, "warm-up"), wording.Counted(plan.Repeat, "timed repetition"))
	for task := range plan.Len() {
		if own := plan.OptionsOf(task); own.Repeat != plan.Repeat || own.Warmup != plan.Warmup {
			fmt.Fprint(out, ", unless its grid says otherwise")
			break
		}
	}
	if fmt.Fprintln(out); progress != "" {
		fmt.Fprintln(out, progress)
	}
	return finish()
}

func (a *app) previewGrowth(ctx context.Context, plan *ledger.Plan, inputs []planner.Input) (string, error) {
	fleet, err := a.connect(ctx, storeWillDo)
	if err != nil {
		return "", err
	}
	preview, err := a.library(fleet).Preview(ctx, plan, inputs, a.console.Bytes)
	if err != nil {
		return "", err
	}
	earlier := &sweep.Summary{}
	if preview.Before != nil {
		tracker, err := fleet.Look(ctx, plan.ID)
		if err != nil {
			return "", err
		}
		earlier = tracker.Summary()
	}
	text := fmt.Sprintf("sweep %s: %s, %s done", plan.ID, wording.Counted(preview.NewRuns, "new run"), humanize.Comma(int64(earlier.OK+earlier.Failed)))
	if earlier.Failed > 0 {
		text += fmt.Sprintf(" (%d of them failed)", earlier.Failed)
	}
	if left := earlier.Runs - earlier.OK - earlier.Failed; left > 0 {
		text += ", " + humanize.Comma(int64(left)) + " planned before and still to run"
	}
	return text, nil
}

func printGraphs(out io.Writer, plan *ledger.Plan, inputs []planner.Input) {
	fmt.Fprintln(out, "graph\tsize\tsource")
	for i, graph := range plan.Graphs {
		size, source := wording.Bytes(graph.Size), "local, to upload"
		switch {
		case graph.Bucket != "":
			source = "s3://" + graph.Bucket + "/" + graph.Key
		case inputs[i].Generated() && graph.SHA256 == "":
			size, source = "-", "to generate"
		case inputs[i].Generated():
			source = "generated before"
		}
		fmt.Fprintf(out, "%s\t%s\t%s\n", wording.Printable(graph.Name), size, wording.Printable(source))
	}
}

// printSettings lists each setting once for each list of threads, and counts its graphs where they are not all.
func printSettings(out io.Writer, plan *ledger.Plan) {
	var rows []string
	graphs := make(map[string]int)
	for _, task := range plan.Tasks() {
		var counts []string
		for _, threads := range task.Threads {
			counts = append(counts, strings.TrimPrefix(results.RunName(threads), "t"))
		}
		row := wording.Printable(task.Label) + "\t" + strings.Join(counts, ",")
		if graphs[row]++; graphs[row] == 1 {
			rows = append(rows, row)
		}
	}
	ragged, heading := len(rows)*len(plan.Graphs) != plan.Len(), "\nsetting\tthreads"
	if ragged {
		heading += "\tgraphs"
	}
	fmt.Fprintln(out, heading)
	for _, row := range rows {
		if ragged {
			row += "\t" + strconv.Itoa(graphs[row])
		}
		fmt.Fprintln(out, row)
	}
}
