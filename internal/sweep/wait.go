package sweep

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

const (
	firstPoll = 20 * time.Millisecond
	slowPoll  = time.Second
	// pollRest is how many times its own length a look at the sweep is followed by rest.
	pollRest = 4
	// servedGrace is how long a queue may seem unserved, as it does just after Redis restarts.
	servedGrace = 12 * time.Second
)

// ErrDeleted is for a sweep that was deleted while someone waited for it.
var ErrDeleted = errors.New("has been deleted")

// Wait follows a sweep, as it grows, until every run has ended, and calls progress after each look.
// It outlasts outages of Redis and the store, and enqueues again the tasks that Redis has lost.
func (t *Tracker) Wait(ctx context.Context, progress func(*Summary)) (*Summary, error) {
	w := waiter{Tracker: t, lastSign: time.Now(), said: make(map[string]bool)}
	for interval := firstPoll; ; interval = min(interval*5/4, slowPoll) {
		start := time.Now()
		err := w.look(ctx)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case errors.Is(err, objstore.ErrUnavailable):
			w.say("store", "still waiting: "+err.Error())
		case err != nil:
			return nil, err
		default:
			summary := t.Summary()
			progress(summary)
			if w.over() || w.stranded(ctx) {
				w.finish(ctx)
				return summary, nil
			}
			w.warn(ctx, summary)
		}
		if !w.rest(ctx, max(interval, min(pollRest*time.Since(start), 5*slowPoll))) {
			return nil, ctx.Err()
		}
	}
}

type waiter struct {
	*Tracker
	// lastSign is when a worker was last known to serve the queue.
	lastSign time.Time
	said     map[string]bool
	// strandedSince is since when only tasks that nobody can run have been left, or zero.
	strandedSince time.Time
	// planFile is how the plan's object stood when it was last found to be this sweep's.
	planFile objstore.Info
	// renewed says that the offer has changed while the waiter watched, so that the failures it has read may be gone.
	renewed bool
}

// say gives one note on each subject.
func (w *waiter) say(subject, note string) {
	if !w.said[subject] {
		w.said[subject] = true
		w.fleet.Note(note)
	}
}

func (w *waiter) look(ctx context.Context) error {
	seen, watching := w.offer.Epoch, w.listed
	err := w.catchUp(ctx)
	changed := watching && w.offer.Epoch != seen && w.offer.Epoch != ""
	if err == nil && !w.canceled && (w.places == nil || w.lacking() > 0) {
		err = w.checkStored(ctx)
	}
	if w.renewed = w.renewed || changed; err != nil || w.share == nil || w.canceled {
		return err
	}
	lost, err := 0, w.queueErr
	if err == nil {
		lost, err = w.mend(ctx)
	}
	if w.queueErr != nil || errors.Is(err, queue.ErrUnavailable) {
		w.say("redis", "still waiting: "+err.Error())
		return nil
	}
	// A worker may have been quicker to notice.
	if lost > 0 || changed && w.offer.Lost > 0 {
		w.fleet.Note(fmt.Sprintf("enqueued %d tasks that were not in the queue", w.offer.Lost))
	}
	return err
}

// catchUp refreshes again if the sweep has grown while what seemed its last results were read.
func (w *waiter) catchUp(ctx context.Context) error {
	for {
		if err := w.Refresh(ctx); err != nil || !w.ended.complete() {
			return err
		}
		if plan, err := w.fleet.Grown(ctx, w.Plan); err != nil || plan == w.Plan {
			return err
		}
	}
}

// checkStored notices a sweep that was canceled and deleted between two looks, whose runs would never come.
func (w *waiter) checkStored(ctx context.Context) error {
	file, err := w.fleet.Stat(ctx, results.SweepKey(w.Plan.ID))
	if err == nil && file.ETag == w.planFile.ETag && file.Size == w.planFile.Size && file.Modified.Equal(w.planFile.Modified) {
		return nil
	}
	var stored *ledger.Plan
	if err == nil {
		stored, err = w.fleet.Sweep(ctx, w.Plan.ID)
	}
	if err == nil && stored.Created.Equal(w.Plan.Created) {
		w.planFile = file
		return nil
	}
	if err != nil && !errors.Is(err, objstore.ErrNotFound) {
		return err
	}
	// A disk that is not mounted lacks the plan too, but may come back.
	if id, err := w.fleet.StoreID(ctx); id == "" || err != nil {
		return err
	}
	return fmt.Errorf("sweep %s %w", w.Plan.ID, ErrDeleted)
}

// finish spares a worker from reading every result again. Whatever it leaves undone, a worker does.
func (w *waiter) finish(ctx context.Context) {
	if w.renewed || !w.ended.complete() {
		return
	}
	if w.KeepTally(ctx); w.offer.Epoch != "" {
		_ = w.close(ctx)
	}
}

// rest reports false if the context ends first.
func (w *waiter) rest(ctx context.Context, pause time.Duration) bool {
	select {
	case <-w.fleet.Drained:
	case <-time.After(pause):
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}

func (w *waiter) over() bool {
	if !w.canceled {
		return w.ended.complete()
	}
	for _, activity := range w.running {
		if activity != nil {
			return false
		}
	}
	return true
}

// stranded reports whether, for a while, all that has been left is of colorers' versions that are gone.
func (w *waiter) stranded(ctx context.Context) bool {
	if !w.onlyGoneVersionsLeft(ctx) {
		w.strandedSince = time.Time{}
		return false
	}
	if w.strandedSince.IsZero() {
		w.strandedSince = time.Now()
	}
	if time.Since(w.strandedSince) < servedGrace {
		return false
	}
	w.fleet.Note("the runs that are left are of a colorer's earlier version, which no worker has any more; they stay queued until one does, or the sweep is canceled")
	return true
}

func (w *waiter) onlyGoneVersionsLeft(ctx context.Context) bool {
	if w.places == nil || w.fleet.Embedded || w.Plan.Extensions() == 0 || len(w.running) > 0 {
		return false
	}
	gone, err := w.goneVersions(ctx)
	return err == nil && len(atMost(1, w.ended.open(func(task int) bool { return !gone[w.versionOf(task)] }))) == 0
}

func (w *waiter) warn(ctx context.Context, summary *Summary) {
	if len(summary.Retrying) > 0 {
		cause := summary.Retrying[0].Error
		w.say(cause, "a task will be tried again: "+cause)
	}
	if w.places == nil || time.Since(w.lastSign) < servedGrace {
		return
	}
	for _, note := range w.Hindrances(ctx) {
		w.say(note, note)
	}
	w.lastSign = time.Now()
}
