package sweep

import (
	"context"
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/internal/wording"
)

// Hindrances says what keeps the fleet, or most of it, from the sweep's unfinished tasks.
func (t *Tracker) Hindrances(ctx context.Context) (notes []string) {
	if t.share == nil {
		return nil
	}
	if paused, _ := t.share.Paused(ctx); paused {
		return []string{fmt.Sprintf("the queue %q is paused; the monitor's Queues page resumes it", t.Plan.Queue)}
	}
	if t.fleet.Embedded {
		return nil
	}
	roster, outdated, err := t.share.Serving(ctx)
	switch {
	case err != nil:
		return nil
	case len(roster) == 0 && outdated == 0:
		return []string{fmt.Sprintf("no live worker serves the queue %q; the tasks wait until one starts", t.Plan.Queue)}
	case t.listed && t.offer.Epoch == "":
		// What is queued is an earlier release's, and goes to any worker.
		return nil
	case outdated > 0:
		notes = append(notes, fmt.Sprintf("the queue %q has %s of an earlier release, which cannot run this sweep until upgraded",
			t.Plan.Queue, wording.Counted(outdated, "worker")))
	}
	if sound := roster.Sound(); len(sound) > 0 {
		notes = append(notes, t.misfits(sound)...)
	}
	return notes
}

// misfits describes the needs that few workers meet, or none.
func (t *Tracker) misfits(roster queue.Roster) (notes []string) {
	var needs []queue.Need
	for task := range t.Plan.Len() {
		if need := queue.NeedOf(t.Plan, task); t.ended.unfinished(task) && !slices.Contains(needs, need) {
			needs = append(needs, need)
		}
	}
	for _, need := range needs {
		for _, note := range []string{missingColorer(roster, need), missingCores(roster, need)} {
			if note != "" && !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	return notes
}

func few(some, all queue.Roster) bool { return 2*len(some) <= len(all) }

func missingColorer(roster queue.Roster, need queue.Need) string {
	having := roster.Takers(queue.Need{Colorer: need.Colorer, Fingerprint: need.Fingerprint})
	if !few(having, roster) {
		return ""
	}
	colorer := fmt.Sprintf("the colorer %s with the fingerprint %.12s", need.Colorer, need.Fingerprint)
	note := fmt.Sprintf("only %d of %d workers can run %s", len(having), len(roster), colorer)
	if len(having) == 0 {
		note = fmt.Sprintf("no live worker has %s, so its tasks wait for one whose --colorers folder has it", colorer)
	}
	for _, worker := range roster {
		if other := worker.Colorers[need.Colorer]; other != "" && other != need.Fingerprint {
			return fmt.Sprintf("%s; %s has another version, %.12s", note, worker.Host, other)
		}
	}
	return note
}

func missingCores(roster queue.Roster, need queue.Need) string {
	having, takers := roster.Takers(queue.Need{Colorer: need.Colorer, Fingerprint: need.Fingerprint}), roster.Takers(need)
	switch {
	case len(takers) == 0:
		return ""
	case takers[0].Cores < need.Cores:
		return fmt.Sprintf("no live worker has %d cores, so tasks that ask for them run oversubscribed on the %d of %s with %d",
			need.Cores, len(takers), wording.Counted(len(having), "worker"), takers[0].Cores)
	case few(takers, having):
		return fmt.Sprintf("only %d of %d workers can fit tasks that ask for %d cores; a sweep with --any-worker runs on all",
			len(takers), len(having), need.Cores)
	}
	return ""
}
