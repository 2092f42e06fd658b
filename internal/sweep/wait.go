package sweep

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/colorfleet/colorfleet/internal/machine"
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

// Wait follows a sweep until every run has ended, and calls progress after each look.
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
			if w.over() {
				return summary, nil
			}
			w.warn(ctx, summary)
		}
		if !machine.Sleep(ctx, max(interval, min(pollRest*time.Since(start), 5*slowPoll))) {
			return nil, ctx.Err()
		}
	}
}

type waiter struct {
	*Tracker
	// lastSign is when a worker was last known to serve the queue.
	lastSign time.Time
	said     map[string]bool
}

// say gives one note on each subject.
func (w *waiter) say(subject, note string) {
	if !w.said[subject] {
		w.said[subject] = true
		w.fleet.Note(note)
	}
}

func (w *waiter) look(ctx context.Context) error {
	if err := w.Refresh(ctx); err != nil || w.share == nil || w.canceled {
		return err
	}
	if w.queueErr != nil {
		w.say("redis", "still waiting: "+w.queueErr.Error())
		return nil
	}
	// The store is the truth, so it gets the causes that so far only the archive holds.
	givenUp := w.open(w.givenUp)
	for _, run := range givenUp {
		if err := w.fleet.PutResult(ctx, w.ResultKey(run), w.placeholder(run, results.Failed, w.lastErrors[run.Task])); err != nil {
			return err
		}
	}
	if err := w.read(ctx, givenUp); err != nil {
		return err
	}
	// If Redis fails now, the next look says so.
	if lost, _ := w.enqueueAbsent(ctx); lost > 0 {
		w.fleet.Note(fmt.Sprintf("enqueued %d tasks that were not in the queue", lost))
	}
	return nil
}

func (w *waiter) over() bool {
	if !w.canceled {
		return len(w.open(everyTask)) == 0
	}
	for _, activity := range w.running {
		if activity != nil {
			return false
		}
	}
	return true
}

func (w *waiter) warn(ctx context.Context, summary *Summary) {
	if len(summary.Retrying) > 0 {
		cause := summary.Retrying[0].Error
		w.say(cause, "a task will be tried again: "+cause)
	}
	if w.places == nil || time.Since(w.lastSign) < servedGrace {
		return
	}
	if warning := w.Unserved(ctx); warning != "" {
		w.say("unserved", warning)
	}
	w.lastSign = time.Now()
}
