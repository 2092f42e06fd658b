package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/cmd/submit/internal/embedded"
	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/internal/wording"
)

func (a *app) rmCommand() *cobra.Command {
	var yes, dryRun bool
	cmd := &cobra.Command{
		Use:   "rm SWEEP...",
		Short: "Delete sweeps with their results and colorings",
		Args:  takes(1, math.MaxInt),
		RunE: func(cmd *cobra.Command, ids []string) error {
			ctx := cmd.Context()
			fleet, err := a.connect(ctx, storeWillDo)
			if err != nil {
				return err
			}
			// Nothing is deleted unless all can be.
			var removals []*sweep.Removal
			for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
				removal, err := a.planRemoval(ctx, fleet, id)
				if err != nil {
					return err
				}
				removals = append(removals, removal)
			}
			if dryRun {
				return a.listRemovals("would delete", removals)
			}
			if !yes {
				if err := a.confirm(ctx, removals); err != nil {
					return err
				}
			}
			for _, removal := range removals {
				if err := a.remove(ctx, fleet, removal.ID); err != nil {
					return err
				}
			}
			a.notef("to delete the graphs that no other sweep needs, run: %s", a.command("gc"))
			return nil
		},
	}
	cmd.Flags().BoolVarP(&yes, "yes", "y", false, "do not ask first")
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "say what would be deleted, and delete nothing")
	return cmd
}

func (a *app) planRemoval(ctx context.Context, fleet *sweep.Fleet, id string) (*sweep.Removal, error) {
	removal, err := fleet.PlanRemoval(ctx, id)
	if errors.Is(err, sweep.ErrRunning) {
		return nil, fmt.Errorf("%w; to stop it, run: %s", err, a.command("cancel", id))
	}
	if err == nil && a.settings.PrepareCache() == nil && embedded.Busy(ctx, &a.settings, fleet.Ledger, id) {
		return nil, fmt.Errorf("sweep %s %w, in another submit on this machine", id, sweep.ErrRunning)
	}
	return removal, err
}

// remove looks again, since the sweep may have been resumed while the question stood.
func (a *app) remove(ctx context.Context, fleet *sweep.Fleet, id string) error {
	removal, err := a.planRemoval(ctx, fleet, id)
	if err != nil {
		return err
	}
	if err := removal.Do(ctx); err != nil {
		return fmt.Errorf("%w; to finish deleting, run: %s", err, a.command("rm", "--yes", id))
	}
	if removal.Foreign > 0 {
		a.notef("left %s in the folder of sweep %s that colorfleet did not write", wording.Counted(removal.Foreign, "file"), id)
	}
	return a.listRemovals("deleted", []*sweep.Removal{removal})
}

func describeRemoval(removal *sweep.Removal) string {
	return fmt.Sprintf("sweep %s: %s, %s", removal.ID, wording.Counted(removal.Results, "result"), wording.Bytes(removal.Bytes))
}

func (a *app) listRemovals(verb string, removals []*sweep.Removal) error {
	for _, removal := range removals {
		if _, err := fmt.Fprintln(a.stdout, verb, describeRemoval(removal)); err != nil {
			return err
		}
	}
	return nil
}

func (a *app) confirm(ctx context.Context, removals []*sweep.Removal) error {
	for _, removal := range removals {
		a.console.Note(describeRemoval(removal))
	}
	a.notef("delete %s for good? [y/N]", wording.Counted(len(removals), "sweep"))
	answered := make(chan string, 1)
	go func() {
		line, _ := bufio.NewReader(os.Stdin).ReadString('\n')
		answered <- strings.ToLower(strings.TrimSpace(line))
	}()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case answer := <-answered:
		if answer != "y" && answer != "yes" {
			return errors.New("nothing was deleted; answer y, or give --yes")
		}
		return nil
	}
}
