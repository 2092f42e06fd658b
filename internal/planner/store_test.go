package planner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/testbed"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// shelf is a directory store, and a graph file beside it.
type shelf struct {
	*testing.T
	*Library
	dir, graph string
}

func newShelf(t *testing.T) *shelf {
	s := &shelf{T: t, dir: t.TempDir(), graph: filepath.Join(t.TempDir(), "a.graph")}
	store, err := objstore.NewDir(s.dir)
	check(t, errors.Join(err, os.WriteFile(s.graph, []byte("1 0\n\n"), 0o666)))
	s.Library = &Library{Ledger: &ledger.Ledger{Store: store}, Note: func(string) {}}
	return s
}

// stepped returns another user of the store, whose requests are numbered from 1.
func (s *shelf) stepped(before func(request int) error) *Library {
	return &Library{Ledger: &ledger.Ledger{Store: testbed.Stepped(s.Store, before)}, Note: s.Note}
}

func (s *shelf) submit(as *Library, name string, edit func(*Spec)) (*Saved, error) {
	spec := DefaultSpec()
	if spec.Name, spec.Algorithms = name, "jp"; edit != nil {
		edit(&spec)
	}
	planner, err := New(spec, as.Note)
	if err != nil {
		return nil, err
	}
	inputs, err := as.FindInputs(s.Context(), []string{s.graph})
	if err != nil {
		return nil, err
	}
	plan, err := planner.Plan(inputs)
	if err != nil {
		return nil, err
	}
	return as.SaveOrExtend(s.Context(), plan, inputs, func(string, int64) (func(int64), func()) { return func(int64) {}, func() {} })
}

// orphan leaves the graph in the store with no sweep that names it.
func (s *shelf) orphan() {
	_, err := s.submit(s.Library, "gone", nil)
	check(s.T, errors.Join(err, s.Delete(s.Context(), results.SweepKey("gone"))))
}

func TestPeopleWhoExtendAtOnceAllGetTheirRuns(t *testing.T) {
	s := newShelf(t)
	var people sync.WaitGroup
	for person := range 6 {
		people.Go(func() {
			if _, err := s.submit(s.Library, "s", func(spec *Spec) { spec.Seeds, spec.Threads = fmt.Sprint("0,", person+1), "1,2" }); err != nil {
				t.Error(err)
			}
		})
	}
	people.Wait()
	plan, err := s.Sweep(t.Context(), "s")
	check(t, err)
	seeds := make(map[uint64]bool)
	for _, task := range plan.Tasks() {
		seeds[*task.Seed] = true
	}
	if len(seeds) != 7 || plan.Runs() != 14 || len(plan.Graphs) != 1 {
		t.Errorf("the sweep has %d runs of the seeds %v on %d graphs", plan.Runs(), seeds, len(plan.Graphs))
	}
}

// followedStore calls then as soon as a record has been created.
type followedStore struct {
	objstore.Store
	then func()
}

func (s followedStore) CreateFrom(ctx context.Context, key string, body io.ReaderAt, size int64) error {
	defer s.then()
	return s.Store.CreateFrom(ctx, key, body, size)
}

func TestAnExtensionCountsOnlyItsOwnRuns(t *testing.T) {
	s := newShelf(t)
	extend := func(as *Library, seeds string) *Saved {
		saved, err := s.submit(as, "s", func(spec *Spec) { spec.Seeds, spec.Threads = seeds, "1" })
		check(t, err)
		return saved
	}
	first := extend(s.Library, "1")
	overtaken := followedStore{s.Store, func() { extend(s.Library, "4..7") }}
	second := extend(&Library{Ledger: &ledger.Ledger{Store: overtaken}, Note: s.Note}, "1..3")
	if first.NewRuns != 1 || second.NewRuns != 2 || second.Plan.Runs() != 7 {
		t.Errorf("%d and %d new runs of %d, want 1 and 2 of 7", first.NewRuns, second.NewRuns, second.Plan.Runs())
	}
}

func TestAnEditedTimeoutReachesOnlyTheRunsThatAreAskedFor(t *testing.T) {
	s := newShelf(t)
	for _, step := range []struct {
		seeds   string
		timeout time.Duration
		want    string
	}{{"1,2", time.Second, "[1 1]"}, {"2,3", time.Minute, "[1 60 60]"}, {"1..3", time.Hour, "[3600 3600 3600]"}, {"1..4", 0, "[0 0 0 0]"}} {
		saved, err := s.submit(s.Library, "s", func(spec *Spec) { spec.Seeds, spec.Timeout = step.seeds, step.timeout })
		check(t, err)
		var got []float64
		for task := range saved.Plan.Len() {
			got = append(got, saved.Plan.OptionsOf(task).TimeoutSeconds)
		}
		if fmt.Sprint(got) != step.want {
			t.Errorf("after %+v the timeouts are %v", step, got)
		}
	}
}

// For each pair of points, the submit stops at its own until the gc has reached its own, and the gc then waits for the submit's end.
func TestGCNeverTakesTheGraphOfAConcurrentSubmit(t *testing.T) {
	deleted := 0
	for submitAt, submitStopped := 1, true; submitStopped; submitAt++ {
		for gcAt, gcStopped := 1, true; gcStopped; gcAt++ {
			s := newShelf(t)
			s.orphan()
			submitWaits, gcWaits, submitted, collected := make(chan struct{}), make(chan struct{}), make(chan struct{}), make(chan struct{})
			stopAt := func(point int, stopped *bool, waits chan struct{}, until ...chan struct{}) *Library {
				*stopped = false
				return s.stepped(func(request int) error {
					if request == point {
						*stopped = true
						close(waits)
						select {
						case <-until[0]:
						case <-until[1]:
						}
					}
					return nil
				})
			}
			submitter, collector := stopAt(submitAt, &submitStopped, submitWaits, gcWaits, collected), stopAt(gcAt, &gcStopped, gcWaits, submitted, nil)
			var saved *Saved
			var submitErr error
			go func() {
				defer close(submitted)
				saved, submitErr = s.submit(submitter, "new", nil)
			}()
			select {
			case <-submitWaits:
			case <-submitted:
			}
			garbage, err := collector.CollectGarbage(t.Context())
			close(collected)
			<-submitted
			check(t, errors.Join(err, submitErr))
			if _, err := s.Stat(t.Context(), saved.Plan.Graphs[0].Key); err != nil {
				t.Fatalf("with the submit at request %d and the gc at %d: %v", submitAt, gcAt, err)
			}
			deleted += len(garbage.Graphs)
		}
	}
	if deleted == 0 {
		t.Error("no gc deleted anything, so nothing was tested")
	}
}

func TestLabelsAvoidWhatAGCHasAnnounced(t *testing.T) {
	s, key := newShelf(t), results.LabelsKey(strings.Repeat("a", 64), "0b")
	s.orphan()
	load := func(context.Context) ([]byte, error) { return []byte("names"), nil }
	notice, _, err := s.AnnounceDeletion(t.Context(), []string{key})
	check(t, err)
	kept, err := s.KeepLabels(t.Context(), key, load)
	if notice.Drop(t.Context()); err != nil || kept == key || !labelsKey().MatchString(kept) {
		t.Errorf("the labels went to %s: %v", kept, err)
	}
}

func TestGCTakesOnlyOldUploadsOfOurOwn(t *testing.T) {
	s, folder := newShelf(t), results.GraphFolder(strings.Repeat("a", 64))
	s.orphan()
	stays := map[string]bool{folder + ".partial-OLD": false, folder + ".partial-NEW": true, "theirs/.partial-OLD": true, "pending/claims/" + strings.Repeat("x", 26) + ".txt": false}
	for key := range stays {
		name := filepath.Join(s.dir, strings.NewReplacer("OLD", strings.Repeat("A", 26), "NEW", strings.Repeat("B", 26)).Replace(key))
		check(t, errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte("half"), 0o666)))
		if !strings.HasSuffix(key, "NEW") {
			check(t, os.Chtimes(name, time.Time{}, time.Now().Add(-2*ledger.NoticeLife)))
		}
		defer func() {
			if _, err := os.Stat(name); (err == nil) != stays[key] {
				t.Errorf("%s: %v", key, err)
			}
		}()
	}
	garbage, err := s.CollectGarbage(t.Context())
	if check(t, err); len(garbage.Graphs) != 1 || len(garbage.Partials) != 1 || garbage.Bytes() != 5+4 {
		t.Errorf("freed %+v", garbage)
	}
}
