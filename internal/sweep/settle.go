package sweep

import (
	"cmp"
	"context"
	"slices"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/queue"
)

// Settle is what a worker does for an open sweep of which Redis holds no more tasks, because it
// is done or because Redis was wiped. It offers what the store still lacks, or else closes the sweep.
// It returns how many tasks it brought back.
func (f *Fleet) Settle(ctx context.Context, plan *ledger.Plan, storeID string) (lost int, err error) {
	// A listing is enough to see that much is missing. The results are read only before the sweep is closed.
	for _, skim := range []bool{true, false} {
		t := f.newTracker(plan, storeID)
		t.skim = skim
		if err := t.refreshAll(ctx); err != nil || t.canceled {
			return 0, err
		}
		if lost, err := t.mend(ctx); lost > 0 || err != nil {
			return lost, err
		}
		if !t.ended.complete() {
			_, held := t.unfinishedTasks()
			return 0, t.share.Adopt(ctx, held)
		}
		if !skim {
			err = t.close(ctx)
		}
	}
	return 0, err
}

// mend brings the store and Redis in line after a Refresh, and returns how many tasks Redis had lost.
func (t *Tracker) mend(ctx context.Context) (lost int, err error) {
	// The store is the truth, so it gets the causes that so far only the archive holds.
	givenUp := slices.Collect(t.ended.open(t.givenUp))
	for _, run := range givenUp {
		if err := t.fleet.PutResult(ctx, t.ResultKey(run), t.placeholder(run, t.outcome(run))); err != nil {
			return 0, err
		}
	}
	if err := t.read(ctx, givenUp); err != nil {
		return 0, err
	}
	if lost = t.lacking(); lost == 0 {
		return 0, nil
	}
	if opened, err := t.open(ctx, queue.Renewal{Lost: lost}); !opened {
		return 0, err
	}
	return lost, nil
}

// close is for a sweep whose results have all been read. It leaves one open that has been offered again since.
func (t *Tracker) close(ctx context.Context) error {
	if t.KeepTally(ctx); t.share == nil || t.queueErr != nil || t.fleet.Embedded {
		return nil
	}
	// Once the marker is gone, it must be put back if the sweep is not closed after all.
	ctx = context.WithoutCancel(ctx)
	if err := t.fleet.Delete(ctx, t.share.Key()); err != nil {
		return err
	}
	closed, err := t.share.WithdrawOffer(ctx, &t.offer)
	if closed {
		return nil
	}
	return cmp.Or(t.markOpen(ctx), err)
}
