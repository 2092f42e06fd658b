package tasks

import (
	"context"
	"errors"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/internal/queue"
)

const watchInterval = time.Second

var errSweepCanceled = errors.New("the sweep is canceled")

// watch runs beside a job: it tells Redis what the job is doing, and looks for the sweep's cancel marker.
type watch struct {
	stage  atomic.Pointer[string]
	cancel context.CancelCauseFunc
	loops  sync.WaitGroup
}

// startWatch returns a context that ends when the sweep is canceled. Redis and
// the store each have a loop, so that an outage of one does not hold up the other.
func (j *job) startWatch(ctx context.Context) context.Context {
	j.watch = &watch{}
	j.watch.enter("waiting for cores")
	ctx, j.watch.cancel = context.WithCancelCause(ctx)
	j.watch.loops.Go(func() { j.announce(ctx) })
	j.watch.loops.Go(func() {
		// The next look comes sooner than a retry would.
		impatient := &ledger.Ledger{Store: j.ledger.Store}
		for machine.Sleep(ctx, watchInterval) {
			if canceled, _ := dropIfCanceled(ctx, impatient, &j.share.Entry); canceled {
				j.watch.cancel(errSweepCanceled)
			}
		}
	})
	return ctx
}

// announce is for show, and a second sign of life beside the lease, so its errors do not matter.
func (j *job) announce(ctx context.Context) {
	activity := queue.Activity{
		Sweep: j.sweep.ID, Graph: j.input.Name, Setting: j.task.Label,
		Host: j.machine.Host, PID: os.Getpid(), Started: time.Now().UTC(),
	}
	for again := true; again; again = machine.Sleep(ctx, watchInterval) {
		activity.Stage = *j.watch.stage.Load()
		_ = j.share.Announce(ctx, j.index, activity)
	}
	farewell, cancel := context.WithTimeout(context.WithoutCancel(ctx), watchInterval)
	defer cancel()
	_ = j.share.Retract(farewell, j.index)
}

func (w *watch) enter(stage string) { w.stage.Store(&stage) }

func (w *watch) stop() {
	w.cancel(nil)
	w.loops.Wait()
}
