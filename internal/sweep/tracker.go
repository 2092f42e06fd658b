package sweep

import (
	"context"
	"errors"
	"hash/maphash"
	"iter"
	"slices"
	"strings"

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

// Tracker follows one sweep. It reads each result once, and keeps only how the run ended.
type Tracker struct {
	// Plan is replaced by a Refresh that finds the sweep grown.
	Plan *ledger.Plan
	// OnResult, if set, gets each result as it is read.
	OnResult func(context.Context, Run, *results.Result) error

	fleet   *Fleet
	storeID string
	share   *queue.Sweep

	ended outcomes
	// warned holds the graphs that were read with warnings.
	warned map[int]bool
	pace   pace
	// skim takes a listing's word that a result exists, and leaves it unread.
	skim            bool
	listed, tallied bool
	// forgotten holds the tasks whose results must be read again wherever they are.
	forgotten map[int]bool

	canceled    bool
	cancelStamp string
	offer       queue.Offer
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

// Look opens a stored sweep and refreshes it once, from its tally if it has one.
func (f *Fleet) Look(ctx context.Context, id string) (*Tracker, error) {
	t, err := f.Track(ctx, id)
	if err == nil {
		err = t.readTally(ctx)
	}
	if err == nil {
		err = t.Refresh(ctx)
	}
	return t, err
}

// TrackPlan is Track for a stored plan that is at hand.
func (f *Fleet) TrackPlan(ctx context.Context, plan *ledger.Plan) (*Tracker, error) {
	if f.Redis == nil {
		return f.newTracker(plan, ""), nil
	}
	storeID, err := f.StoreID(ctx)
	if err == nil && storeID == "" {
		err = errors.New(f.Store.String() + " has no " + results.StoreKey + "; copy it along with the sweep")
	}
	return f.newTracker(plan, storeID), err
}

func (f *Fleet) newTracker(plan *ledger.Plan, storeID string) *Tracker {
	t := &Tracker{fleet: f, storeID: storeID, ended: newOutcomes(), warned: make(map[int]bool), forgotten: make(map[int]bool)}
	t.setPlan(plan)
	return t
}

func (t *Tracker) setPlan(plan *ledger.Plan) {
	t.Plan = plan
	if t.ended.grow(plan); t.fleet.Redis != nil {
		t.share = queue.ForSweep(t.fleet.Redis, t.storeID, plan)
	}
}

// ResultKey returns the key of a run's result.
func (t *Tracker) ResultKey(run Run) string {
	task := t.Plan.Task(run.Task)
	return task.ResultKey(task.Threads[run.Slot])
}

func everyTask(int) bool { return true }

// Refresh reads what has changed. It asks Redis before the store, so that a task that has left
// the queue is never seen without the results that it wrote, nor an offer without its plan.
func (t *Tracker) Refresh(ctx context.Context) (err error) {
	t.places, t.queueErr = nil, nil
	if t.share != nil {
		t.queueErr = t.share.Look(ctx, &t.offer)
	}
	plan, err := t.fleet.Grown(ctx, t.Plan)
	if err != nil {
		return err
	}
	if plan != t.Plan {
		t.setPlan(plan)
	}
	if t.share != nil && t.queueErr == nil {
		t.places, t.queueErr = t.share.Places(ctx, &t.offer, t.ended.unfinished)
	}
	if t.cancelStamp, t.canceled, err = t.fleet.Cancellation(ctx, t.Plan.ID); err != nil {
		return err
	}
	t.canceled = t.canceled && !t.offer.Lifts(t.cancelStamp)
	if err := t.readNewResults(ctx); err != nil {
		return err
	}
	t.listed = true
	clear(t.forgotten)
	if t.queueErr == nil {
		t.queueErr = t.readQueueDetails(ctx)
	}
	return nil
}

func (t *Tracker) readNewResults(ctx context.Context) error {
	// A task that waits in the queue has written nothing since the last look.
	runs := t.ended.open(func(task int) bool {
		return !t.listed || t.places == nil || t.places[task] != queue.Waiting && t.places[task] != queue.Pending || t.forgotten[task]
	})
	if few := atMost(listingWorth, runs); len(few) == 0 || len(few) < listingWorth && t.listed && t.places != nil {
		return t.read(ctx, few)
	}
	stored, err := t.listResults(ctx)
	if err != nil {
		return err
	}
	var batch []Run
	for run := range runs {
		switch {
		case !stored(run):
		case t.skim:
			t.ended.set(run, outcome{status: unread})
		default:
			if batch = append(batch, run); len(batch) == readBatch {
				if err := t.read(ctx, batch); err != nil {
					return err
				}
				batch = batch[:0]
			}
		}
	}
	return t.read(ctx, batch)
}

// listResults returns a test for the runs whose results a listing shows. It keeps hashes, since a million keys would take 100 MB.
func (t *Tracker) listResults(ctx context.Context) (stored func(Run) bool, err error) {
	seed := maphash.MakeSeed()
	var hashes []uint64
	err = t.fleet.Each(ctx, t.fleet.Store, results.SweepFolder(t.Plan.ID), func(object objstore.Info) {
		if strings.HasSuffix(object.Key, ".json") && object.Key != results.SweepKey(t.Plan.ID) {
			hashes = append(hashes, maphash.String(seed, object.Key))
		}
	})
	slices.Sort(hashes)
	return func(run Run) (found bool) {
		if len(hashes) > 0 {
			_, found = slices.BinarySearch(hashes, maphash.String(seed, t.ResultKey(run)))
		}
		return found
	}, err
}

// fetch returns the runs' results, with nil for those that have none.
func (t *Tracker) fetch(ctx context.Context, runs []Run) ([]*results.Result, error) {
	return ledger.AskAll(ctx, runs, func(ctx context.Context, run Run) (*results.Result, error) {
		found, err := t.fleet.Result(ctx, t.ResultKey(run))
		if errors.Is(err, results.ErrMalformed) {
			return t.placeholder(run, outcome{results.Failed, err.Error()}), nil
		}
		return found, err
	})
}

func (t *Tracker) read(ctx context.Context, runs []Run) error {
	found, err := t.fetch(ctx, runs)
	for i, result := range found {
		if result != nil && err == nil {
			err = t.record(ctx, runs[i], result)
		}
	}
	return err
}

// placeholder returns a result that no worker wrote.
func (t *Tracker) placeholder(run Run, ended outcome) *results.Result {
	task := t.Plan.Task(run.Task)
	result := t.Plan.NewResult(&task, task.Threads[run.Slot])
	result.Status, result.Error = ended.status, ended.cause
	return result
}

func (t *Tracker) record(ctx context.Context, run Run, result *results.Result) error {
	if t.OnResult != nil {
		if err := t.OnResult(ctx, run, result); err != nil {
			return err
		}
	}
	t.ended.set(run, outcome{result.Status, result.Error})
	if len(result.Warnings) > 0 {
		t.warned[t.Plan.GraphOf(run.Task)] = true
	}
	if result.Status == results.OK {
		t.pace.add(result.Started, t.weight(run.Task))
	}
	return nil
}

func (t *Tracker) readQueueDetails(ctx context.Context) (err error) {
	t.lastErrors, t.running = make(map[int]string), make(map[int]*queue.Activity)
	for task, place := range t.places {
		switch {
		case place == queue.Waiting || !t.ended.unfinished(task):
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
	for run := range t.ended.failures() {
		t.ended.set(run, outcome{})
		t.forgotten[run.Task] = true
	}
}

// WithoutResult yields each run that has no stored result, with a placeholder
// whose status is empty unless the sweep is canceled or the task was given up.
func (t *Tracker) WithoutResult() iter.Seq2[Run, *results.Result] {
	return func(yield func(Run, *results.Result) bool) {
		for run := range t.ended.open(everyTask) {
			if !yield(run, t.placeholder(run, t.outcome(run))) {
				return
			}
		}
	}
}

// NotOK yields the runs that have failed or have not ended.
func (t *Tracker) NotOK() iter.Seq[Run] {
	return t.ended.where(func(_ Run, ended outcome) bool { return ended.status != results.OK })
}

// outcome returns how a run ended, even if it has no result.
func (t *Tracker) outcome(run Run) outcome {
	switch ended := t.ended.get(run); {
	case ended.status != "":
		return ended
	case t.canceled:
		return outcome{results.Canceled, "the sweep was canceled"}
	case t.givenUp(run.Task):
		return outcome{results.Failed, t.lastErrors[run.Task]}
	}
	return outcome{}
}

// givenUp reports whether a task is in asynq's archive, with a cause that the store does not have.
func (t *Tracker) givenUp(task int) bool {
	return t.places != nil && t.places[task] == queue.Archived && t.lastErrors[task] != ""
}
