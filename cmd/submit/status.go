package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/objstore"
)

const graphsNamedPerCause = 5

func (a *app) statusCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "status [SWEEP]",
		Short: "List the sweeps, or show one with its failures grouped by cause",
		Args:  takes(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			fleet, err := a.connect(cmd.Context(), storeWillDo)
			if err != nil {
				return err
			}
			if len(args) == 0 {
				return a.listSweeps(cmd.Context(), fleet, asJSON)
			}
			tracker, err := fleet.Look(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			tracker.KeepTally(cmd.Context())
			summary := tracker.Summary()
			if summary.Queued > 0 {
				summary.Hindrances = tracker.Hindrances(cmd.Context())
			}
			a.warn(summary.Hindrances)
			if asJSON {
				return json.NewEncoder(a.stdout).Encode(summary)
			}
			return a.printStatus(tracker.Plan, summary)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one line of JSON for each sweep")
	return cmd
}

func (a *app) warn(warnings []string) {
	for _, warning := range warnings {
		a.notef("warning: %s", warning)
	}
}

func (a *app) listSweeps(ctx context.Context, fleet *sweep.Fleet, asJSON bool) error {
	ids, err := fleet.SweepIDs(ctx)
	if err != nil {
		return err
	}
	var summaries []*sweep.Summary
	for _, id := range ids {
		switch tracker, err := fleet.Look(ctx, id); {
		case ledger.Unreadable(err):
			a.notef("warning: %v", err)
		case errors.Is(err, objstore.ErrNotFound):
		case err != nil:
			return err
		default:
			tracker.KeepTally(ctx)
			summaries = append(summaries, tracker.Summary())
		}
	}
	if len(summaries) == 0 {
		a.notef("no sweeps in %s", fleet.Store)
		return nil
	}
	slices.SortStableFunc(summaries, func(a, b *sweep.Summary) int { return a.Created.Compare(b.Created) })
	if asJSON {
		for _, summary := range summaries {
			if err := json.NewEncoder(a.stdout).Encode(summary); err != nil {
				return err
			}
		}
		return nil
	}
	out, finish := table(a.stdout)
	fmt.Fprintln(out, "sweep\tcreated\tstate\tdone\truns")
	for _, s := range summaries {
		runs := tally(s)
		if s.Warned > 0 {
			runs += "; " + wording.Counted(s.Warned, "graph") + " read with warnings"
		}
		fmt.Fprintf(out, "%s\t%s\t%s\t%d/%d\t%s\n", s.Sweep, s.Created.Local().Format("2006-01-02 15:04"), progressWords(s), s.OK+s.Failed, s.Runs, runs)
	}
	return finish()
}

func (a *app) printStatus(plan *ledger.Plan, s *sweep.Summary) error {
	out, finish := table(a.stdout)
	fmt.Fprintf(out, "sweep %s: %s\n", s.Sweep, progressWords(s))
	fmt.Fprintf(out, "%d/%d runs done: %s\n", s.OK+s.Failed, s.Runs, tally(s))
	if s.Warned > 0 {
		fmt.Fprintf(out, "%s read with warnings; to see them, run: %s\n", wording.Counted(s.Warned, "graph"), a.command("report", s.Sweep))
	}
	if len(s.Active) > 0 {
		fmt.Fprintln(out, "\nrunning\tsetting\tworker\tfor\tstage")
	}
	for _, task := range s.Active {
		worker, age := "?", "?"
		if task.Host != "" {
			worker, age = fmt.Sprintf("%s:%d", task.Host, task.PID), time.Since(task.Started).Round(time.Second).String()
		}
		fmt.Fprintf(out, "%s\t%s\t%s\t%s\t%s\n", wording.Printable(task.Graph), wording.Printable(task.Setting), wording.Printable(worker), age, wording.Printable(task.Stage))
	}
	printCauses(out, "failures", s.Failures)
	printCauses(out, "to be tried again", s.Retrying)
	if err := finish(); err != nil {
		return err
	}
	switch {
	case s.Unfinished == 0:
	case a.settings.Redis == "" && plan.Embedded:
		a.notef("if no other submit is running the sweep, complete it with: %s", a.command("resume", s.Sweep))
	case a.settings.Redis == "":
		a.notef("this is a fleet's sweep; give --redis to see what is queued and running")
	default:
		a.notef("to enqueue the unfinished runs, run: %s", a.command("resume", s.Sweep))
	}
	return nil
}

func printCauses(out io.Writer, heading string, causes []sweep.Cause) {
	if len(causes) > 0 {
		fmt.Fprintf(out, "\n%s:\n", heading)
	}
	for _, cause := range causes {
		fmt.Fprintf(out, "  %s\n", wording.Printable(describeCause(cause)))
	}
}

func describeCause(cause sweep.Cause) string {
	graphs := strings.Join(cause.Graphs[:min(len(cause.Graphs), graphsNamedPerCause)], ", ")
	if more := len(cause.Graphs) - graphsNamedPerCause; more > 0 {
		graphs += fmt.Sprintf(" and %d more", more)
	}
	return fmt.Sprintf("%s, %s of %s: %s", cause.Status, wording.Counted(cause.Runs, "run"), graphs, cause.Error)
}

func tally(s *sweep.Summary) string {
	var parts []string
	for _, share := range s.Shares() {
		parts = append(parts, fmt.Sprintf("%d %s", share.Runs, share.State))
	}
	return strings.Join(parts, ", ")
}
