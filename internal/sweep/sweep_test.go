package sweep

import (
	"context"
	"io"
	"path"
	"sync"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/planner"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestPaceWeighsRunsAndSkipsPauses(t *testing.T) {
	now := time.Now()
	var p pace
	if left := p.timeFor(10, now); left != 0 {
		t.Errorf("with no run done: %s", left)
	}
	for i := range 5 {
		p.add(now.Add(-time.Duration(i+1)*10*time.Second), 2)
		// These ran before the sweep stood still for a night.
		p.add(now.Add(-12*time.Hour-time.Duration(i)*time.Second), 2)
	}
	if left := p.timeFor(20, now); left != 100*time.Second {
		t.Errorf("twice the work of the last 50 s takes %s", left)
	}
}

// countingStore counts the reads that find a result.
type countingStore struct {
	objstore.Store
	mu    sync.Mutex
	reads map[string]int
}

func (c *countingStore) Get(ctx context.Context, key string) (io.ReadCloser, objstore.Info, error) {
	body, info, err := c.Store.Get(ctx, key)
	c.mu.Lock()
	defer c.mu.Unlock()
	if err == nil && path.Base(key) == "t1.json" {
		c.reads[key]++
	}
	return body, info, err
}

func TestWaitReadsEachResultOnce(t *testing.T) {
	dir, err := objstore.NewDir(t.TempDir())
	check(t, err)
	store := &countingStore{Store: dir, reads: make(map[string]int)}
	fleet := &Fleet{Ledger: &ledger.Ledger{Store: store}}
	plan := seededPlan(t, "1..6")
	tracker, err := fleet.TrackPlan(t.Context(), plan)
	check(t, err)

	summary, err := tracker.Wait(t.Context(), func(s *Summary) {
		if done := s.Ended(); done < s.Runs {
			check(t, fleet.PutResult(t.Context(), tracker.ResultKey(Run{Task: done}), tracker.placeholder(Run{Task: done}, outcome{results.Timeout, "slow"})))
		}
	})
	check(t, err)
	if summary.State != Finished || len(summary.Failures) != 1 || summary.Failures[0].Runs != 6 || len(store.reads) != 6 {
		t.Errorf("got %+v after the reads %v", summary, store.reads)
	}
	for key, reads := range store.reads {
		if reads != 1 {
			t.Errorf("%s was read %d times", key, reads)
		}
	}
}

// seededPlan has a task for each seed, on a graph that is read in place.
func seededPlan(t *testing.T, seeds string) *ledger.Plan {
	p, err := planner.New(planner.Spec{Name: "s", Algorithms: "jp", Threads: "1", Seeds: seeds, Repeat: 1, Queue: "q"}, nil)
	check(t, err)
	plan, err := p.Plan([]planner.Input{{Graph: results.Graph{Bucket: "graphs", Key: "a.graph"}}})
	check(t, err)
	return plan
}
