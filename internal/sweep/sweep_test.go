package sweep

import (
	"context"
	"io"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestNamesTellGraphsApart(t *testing.T) {
	got := tellApart([]Input{
		{Path: "/data/x/a/g.mtx"}, {Path: "/data/y/a/g.mtx"}, {Path: "/data/b/g.mtx"}, {Path: "/data/alone.mtx"},
		{Graph: results.Graph{Bucket: "data", Key: "c/g.mtx"}}, {Path: "/d/\xfe"}, {Path: "/d/\xff"},
	})
	if want := []string{"x/a/g.mtx", "y/a/g.mtx", "b/g.mtx", "alone.mtx", "c/g.mtx", "6/\uFFFD", "7/\uFFFD"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnyNamesGetSafeFoldersOfTheirOwn(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pieces := []string{"a", "A", ".", "..", "/", "_", " ", "é", "\n", "canceled", "sweep.json", strings.Repeat("x", 300)}
	var names []string
	for range 2000 {
		name := ""
		for range 1 + random.IntN(3) {
			name += pieces[random.IntN(len(pieces))]
		}
		names = append(names, name)
	}
	slices.Sort(names)
	names = slices.Compact(names)
	taken := map[string]bool{"canceled": true, "sweep.json": true}
	for i, folder := range graphFolders(names) {
		if taken[strings.ToLower(folder)] || len(folder) > 200 || folder[0] == '.' || strings.ContainsAny(folder, "/ \né") {
			t.Fatalf("%q got the folder %q", names[i], folder)
		}
		taken[strings.ToLower(folder)] = true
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
	planner, err := NewPlanner(Spec{Algorithms: "jp", Threads: "1", Seeds: "1..6", Repeat: 1, Queue: "q"}, nil)
	check(t, err)
	plan, err := planner.Plan([]Input{{Path: "/a.graph"}})
	check(t, err)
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
