package sweep

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/alicebob/miniredis/v2"
	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// desk is a stored sweep "s" whose results a test writes itself, with no worker.
type desk struct {
	*testing.T
	*Tracker
	store *countingStore
	dir   string
}

func newDesk(t *testing.T, tasks int) *desk {
	d := &desk{T: t, dir: t.TempDir()}
	dir, err := objstore.NewDir(d.dir)
	check(t, err)
	d.store = &countingStore{Store: dir, reads: make(map[string]int)}
	fleet := &Fleet{Ledger: &ledger.Ledger{Store: d.store}, Redis: redis.NewClient(&redis.Options{Addr: miniredis.RunT(t).Addr()}), Note: func(string) {}}
	plan := ledger.NewPlan(results.Sweep{Format: results.Format, ID: "s", Queue: "q", RunOptions: results.RunOptions{Repeat: 1}})
	plan.Graphs = []results.Graph{{Name: "a", Bucket: "inputs", Key: "a"}}
	addTasks(plan, tasks)
	_, err = fleet.Init(t.Context())
	check(t, err)
	check(t, fleet.CreateSweep(t.Context(), plan))
	d.Tracker, err = fleet.Track(t.Context(), "s")
	check(t, err)
	return d
}

func addTasks(plan *ledger.Plan, tasks int) {
	for range tasks {
		plan.Add(results.Task{Key: fmt.Sprint("sweeps/s/a/", plan.Len()), Threads: []int{1}})
	}
}

// end writes a result without the flush that makes hundreds slow.
func (d *desk) end(task int, ended outcome, warnings ...string) {
	result := d.placeholder(Run{Task: task}, ended)
	result.Verified, result.Coloring, result.Warnings = true, "colors", warnings
	data, err := result.Encode()
	check(d.T, err)
	file := filepath.Join(d.dir, d.ResultKey(Run{Task: task}))
	check(d.T, os.MkdirAll(filepath.Dir(file), 0o777))
	check(d.T, os.WriteFile(file, data, 0o666))
}

// look returns the sweep's summary, and how many results it took reading.
func (d *desk) look() (*Summary, int) {
	clear(d.store.reads)
	tracker, err := d.fleet.Look(d.Context(), "s")
	check(d.T, err)
	tracker.KeepTally(d.Context())
	return tracker.Summary(), len(d.store.reads)
}

func (d *desk) isOpen() bool {
	open, err := d.fleet.OpenSweeps(d.Context(), "q")
	check(d.T, err)
	return len(open) > 0
}

func (d *desk) resume(failed bool, want int) {
	d.Helper()
	added, err := d.Resume(d.Context(), failed)
	if check(d.T, err); added != want {
		d.Errorf("enqueued %d tasks, want %d", added, want)
	}
}

func (d *desk) settle(want int) {
	d.Helper()
	check(d.T, d.fleet.Redis.FlushAll(d.Context()).Err())
	lost, err := d.fleet.Settle(d.Context(), d.Plan, d.storeID)
	if check(d.T, err); lost != want {
		d.Errorf("brought back %d tasks, want %d", lost, want)
	}
}

var endedOK, timedOut = outcome{status: results.OK}, outcome{results.Timeout, "slow"}

func TestSettledSweepIsShownFromItsTally(t *testing.T) {
	const tasks = tallyWorth + 1
	d := newDesk(t, tasks)
	d.resume(false, tasks)
	for task := range tasks - 2 {
		d.end(task, endedOK)
	}
	if d.settle(2); !d.isOpen() {
		t.Error("an unfinished sweep was closed")
	}
	d.end(tasks-2, endedOK, "a loop was dropped")
	d.end(tasks-1, timedOut)
	if d.settle(0); d.isOpen() {
		t.Error("a finished sweep stays open")
	}
	quick, reads := d.look()
	if quick.OK != tasks-1 || quick.Warned != 1 || quick.Failures[0].Error != "slow" || reads != 1 {
		t.Errorf("after %d reads: %+v", reads, quick)
	}

	for _, damaged := range []string{"{", fmt.Sprintf(`{"format":1,"runs":%d,"failures":[{"status":"failed","runs":[%[1]d]}]}`, tasks)} {
		check(t, d.fleet.Write(t.Context(), ledger.TallyKey(d.Plan.ID), []byte(damaged)))
		if slow, reads := d.look(); !reflect.DeepEqual(slow, quick) || reads != tasks {
			t.Errorf("with the tally %s, after %d reads: %+v", damaged, reads, slow)
		}
	}
	// This is what a resume by the first release does.
	d.end(tasks-1, endedOK)
	if s, _ := d.look(); s.OK != tasks {
		t.Errorf("after a failure was replaced: %+v", s)
	}
	check(t, d.fleet.Delete(t.Context(), d.ResultKey(Run{Task: 7})))
	d.resume(false, 1)
	if s, _ := d.look(); s.Queued != 1 || !d.isOpen() {
		t.Errorf("after a result was deleted: %+v", s)
	}
}

func TestWaiterDoesNotCloseASweepThatWasResumedMeanwhile(t *testing.T) {
	d := newDesk(t, 2)
	d.end(0, timedOut)
	d.resume(false, 1)
	looks := 0
	_, err := d.Wait(t.Context(), func(*Summary) {
		if looks++; looks == 1 {
			d.resume(true, 1)
			d.end(1, endedOK)
			check(t, d.share.Remove(t.Context(), []int{1}))
		}
	})
	check(t, err)
	if s, _ := d.look(); s.Queued != 1 || !d.isOpen() {
		t.Errorf("the resumed run is lost: %+v", s)
	}
}

func TestMarkerOfALiftedCancelDoesNotCount(t *testing.T) {
	d := newDesk(t, 2)
	d.resume(false, 2)
	check(t, d.Cancel(t.Context()))
	if s, _ := d.look(); s.State != Canceled || d.isOpen() {
		t.Errorf("after the cancel: %+v", s)
	}
	marker, err := d.fleet.Read(t.Context(), results.CanceledKey("s"))
	check(t, err)
	d.resume(false, 2)
	check(t, d.fleet.Write(t.Context(), results.CanceledKey("s"), marker))
	if s, _ := d.look(); s.State != Queued {
		t.Errorf("with a stale marker: %+v", s)
	}
	check(t, d.fleet.Cancel(t.Context(), "s"))
	if s, _ := d.look(); s.State != Canceled {
		t.Errorf("after another cancel: %+v", s)
	}
}

func TestTrackerFollowsAGrowingSweep(t *testing.T) {
	d := newDesk(t, 2)
	d.resume(false, 2)
	collection := Collect(d.Tracker)
	check(t, d.Refresh(t.Context()))
	draft := d.Plan.Draft()
	addTasks(draft, 3)
	_, err := d.fleet.Extend(t.Context(), d.Plan, draft, nil)
	check(t, err)
	d.resume(false, 3)
	check(t, d.Refresh(t.Context()))
	if s := d.Summary(); s.Queued != 5 || len(collection.Results()) != 5 {
		t.Errorf("after the growth: %+v", s)
	}
}

func TestWaitTakesUpRunsAddedWhileItReadsTheLastResult(t *testing.T) {
	d := newDesk(t, 1)
	d.end(0, endedOK)
	d.OnResult = func(ctx context.Context, run Run, _ *results.Result) (err error) {
		if run.Task == 0 {
			draft := d.Plan.Draft()
			addTasks(draft, 1)
			_, err = d.fleet.Extend(ctx, d.Plan, draft, nil)
		}
		return err
	}
	summary, err := d.Wait(t.Context(), func(s *Summary) {
		if s.Ended() < s.Runs {
			d.end(1, endedOK)
			check(t, d.share.Remove(t.Context(), []int{1}))
		}
	})
	if check(t, err); summary.OK != 2 {
		t.Errorf("the wait ended with %+v", summary)
	}
}
