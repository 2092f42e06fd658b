package main

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/colorfleet/colorfleet/internal/ledger"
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

func printPlan(w io.Writer, plan *ledger.Plan, asJSON bool) error {
	if asJSON {
		return plan.WriteJSON(w)
	}
	out, finish := table(w)
	fmt.Fprintln(out, "graph\tsize\tsource")
	for _, graph := range plan.Graphs {
		source := "local, to upload"
		if graph.Bucket != "" {
			source = "s3://" + graph.Bucket + "/" + graph.Key
		}
		fmt.Fprintf(out, "%s\t%s\t%s\n", wording.Printable(graph.Name), wording.Bytes(graph.Size), wording.Printable(source))
	}
	fmt.Fprintln(out, "\nsetting\tthreads")
	for i := range plan.Len() / len(plan.Graphs) {
		task := plan.Task(i)
		var counts []string
		for _, threads := range task.Threads {
			counts = append(counts, strings.TrimPrefix(results.RunName(threads), "t"))
		}
		fmt.Fprintf(out, "%s\t%s\n", task.Label, strings.Join(counts, ","))
	}
	fmt.Fprintf(out, "\n%s; each run has %s and %s\n", planSize(plan), wording.Counted(plan.Warmup, "warm-up"), wording.Counted(plan.Repeat, "timed repetition"))
	return finish()
}
