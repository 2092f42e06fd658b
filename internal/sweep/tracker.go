package sweep

import (
	"context"
	"errors"
	"iter"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

const (
	// listingWorth is the number of reads that may find nothing beyond which one listing is cheaper.
	listingWorth = 1000
	// readBatch bounds how many results are in memory at once.
	readBatch = 256
)

// Run names one run of a plan.
type Run struct {
	// Task is an index into the plan's tasks, and Slot into that task's thread counts.
	Task, Slot int
}

// Tracker follows one sweep. It reads each result once, and keeps only how the run ended.
type Tracker struct {
	Plan *ledger.Plan
	// OnResult, if set, gets each result as it is read.
	OnResult func(context.Context, Run, *results.Result) error

	fleet   *Fleet
	storeID string
	share   *queue.Sweep

	// ended holds, by task and slot, the status of each run that has a result.
	ended  [][]results.Status
	causes map[Run]string
	pace   pace
	listed bool
	// forgotten holds the tasks whose results must be read again wherever they are.
	forgotten map[int]bool

	canceled bool
	// places is nil if there is no Redis, or if queueErr says why it did not answer.
	places   []queue.Place
	queueErr error
	// lastErrors holds the causes that only Redis knows: of retrying and archived tasks that lack results.
	lastErrors map[int]string
	running    map[int]*queue.Activity
}

// Track opens a stored sweep. Nothing is known of its runs until Refresh.
func (f *Fleet) Track(ctx context.Context, id string) (*Tracker, error) {
	plan, err := f.Sweep(ctx, id)
	if err != nil {
		return nil, err
	}
	return f.TrackPlan(ctx, plan)
}

// Look opens a stored sweep and refreshes it once.
func (f *Fleet) Look(ctx context.Context, id string) (*Tracker, error) {
	t, err := f.Track(ctx, id)
	if err == nil {
		err = t.Refresh(ctx)
	}
	return t, err
}

// TrackPlan is Track for a stored plan that is at hand.
func (f *Fleet) TrackPlan(ctx context.Context, plan *ledger.Plan) (*Tracker, error) {
	t := &Tracker{Plan: plan, fleet: f, ended: make([][]results.Status, plan.Len()), causes: make(map[Run]string), forgotten: make(map[int]bool)}
	for i := range plan.Len() {
		t.ended[i] = make([]results.Status, len(plan.Threads(i)))
	}
	if f.Redis == nil {
		return t, nil
	}
	var err error
	if t.storeID, err = f.StoreID(ctx); err == nil && t.storeID == "" {
		err = errors.New(f.Store.String() + " has no " + results.StoreKey + "; copy it along with the sweep")
	}
	t.share = queue.ForSweep(f.Redis, t.storeID, plan)
	return t, err
}

// ResultKey returns the key of a run's result.
func (t *Tracker) ResultKey(run Run) string {
	task := t.Plan.Task(run.Task)
	return task.ResultKey(task.Threads[run.Slot])
}

func (t *Tracker) unfinished(task int) bool { return slices.Contains(t.ended[task], "") }

// open returns the runs that lack a result, of the tasks that include accepts.
func (t *Tracker) open(include func(task int) bool) (runs []Run) {
	for task, statuses := range t.ended {
		for slot, status := range statuses {
			if status == "" && include(task) {
				runs = append(runs, Run{task, slot})
			}
		}
	}
	return runs
}

func everyTask(int) bool { return true }

// Refresh reads what has changed. It asks Redis before the store, so that a
// task that has left the queue is never seen without the results that it wrote.
func (t *Tracker) Refresh(ctx context.Context) (err error) {
	t.places, t.queueErr = nil, nil
	if t.share != nil {
		t.places, t.queueErr = t.share.Places(ctx)
	}
	if t.canceled, err = t.fleet.Canceled(ctx, t.Plan.ID); err != nil {
		return err
	}
	// A task that waits in the queue has written nothing since the last look.
	runs := t.open(func(task int) bool {
		return !t.listed || t.places == nil || t.places[task] != queue.Pending || t.forgotten[task]
	})
	if len(runs) > 0 && (!t.listed || t.places == nil || len(runs) > listingWorth) {
		if runs, err = t.stored(ctx, runs); err != nil {
			return err
		}
	}
	for batch := range slices.Chunk(runs, readBatch) {
		if err := t.read(ctx, batch); err != nil {
			return err
		}
	}
	t.listed = true
	clear(t.forgotten)
	if t.queueErr == nil {
		t.queueErr = t.readQueueDetails(ctx)
	}
	return nil
}

// stored returns those of the runs whose results a listing shows.
func (t *Tracker) stored(ctx context.Context, runs []Run) ([]Run, error) {
	listed := make(map[string]bool)
	err := t.fleet.Each(ctx, t.fleet.Store, results.SweepFolder(t.Plan.ID), func(object objstore.Info) { listed[object.Key] = true })
	return slices.DeleteFunc(runs, func(run Run) bool { return !listed[t.ResultKey(run)] }), err
}

func (t *Tracker) read(ctx context.Context, runs []Run) error {
	found := make([]*results.Result, len(runs))
	readers, readCtx := errgroup.WithContext(ctx)
	readers.SetLimit(transfers)
	for i, run := range runs {
		readers.Go(func() (err error) {
			found[i], err = t.fleet.Result(readCtx, t.ResultKey(run))
			if errors.Is(err, results.ErrMalformed) {
				found[i], err = t.placeholder(run, results.Failed, err.Error()), nil
			}
			return err
		})
	}
	if err := readers.Wait(); err != nil {
		return err
	}
	for i, result := range found {
		if result != nil {
			if err := t.record(ctx, runs[i], result); err != nil {
				return err
			}
		}
	}
	return nil
}

// placeholder returns a result that no worker wrote.
func (t *Tracker) placeholder(run Run, status results.Status, cause string) *results.Result {
	task := t.Plan.Task(run.Task)
	result := t.Plan.NewResult(&task, task.Threads[run.Slot])
	result.Status, result.Error = status, cause
	return result
}

func (t *Tracker) record(ctx context.Context, run Run, result *results.Result) error {
	if t.OnResult != nil {
		if err := t.OnResult(ctx, run, result); err != nil {
			return err
		}
	}
	t.ended[run.Task][run.Slot] = result.Status
	if result.Status == results.OK {
		t.pace.add(result.Started, t.weight(run.Task))
	} else {
		t.causes[run] = result.Error
	}
	return nil
}

func (t *Tracker) readQueueDetails(ctx context.Context) (err error) {
	t.lastErrors, t.running = make(map[int]string), make(map[int]*queue.Activity)
	for task, place := range t.places {
		switch {
		case !t.unfinished(task):
		case place == queue.Active:
			t.running[task], err = t.share.Activity(ctx, task)
		case place == queue.Archived, place == queue.Retrying:
			t.lastErrors[task], err = t.share.LastError(task)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// ForgetFailures makes the next Refresh read again the results that were not ok, which a resume may have replaced.
func (t *Tracker) ForgetFailures() {
	for run := range t.causes {
		t.ended[run.Task][run.Slot], t.forgotten[run.Task] = "", true
	}
	clear(t.causes)
}

// WithoutResult yields each run that has no stored result, with a placeholder
// whose status is empty unless the sweep is canceled or the task was given up.
func (t *Tracker) WithoutResult() iter.Seq2[Run, *results.Result] {
	return func(yield func(Run, *results.Result) bool) {
		for _, run := range t.open(everyTask) {
			if status, cause := t.outcome(run); !yield(run, t.placeholder(run, status, cause)) {
				return
			}
		}
	}
}

// outcome returns how a run ended, or an empty status if it has not.
func (t *Tracker) outcome(run Run) (status results.Status, cause string) {
	switch status := t.ended[run.Task][run.Slot]; {
	case status != "":
		return status, t.causes[run]
	case t.canceled:
		return results.Canceled, "the sweep was canceled"
	case t.givenUp(run.Task):
		return results.Failed, t.lastErrors[run.Task]
	}
	return "", ""
}

// givenUp reports whether a task is in asynq's archive, with a cause that the store does not have.
func (t *Tracker) givenUp(task int) bool {
	return t.places != nil && t.places[task] == queue.Archived && t.lastErrors[task] != ""
}
