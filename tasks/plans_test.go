package tasks

import (
	"testing"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// serverWithPlan returns a server that has read the plan of a sweep with one task, and that task's payload.
func serverWithPlan(t *testing.T, config ServerConfig) (*Server, *ledger.Plan, *queue.Payload) {
	dir, err := objstore.NewDir(t.TempDir())
	check(t, err)
	s := &Server{config: config, ledger: &ledger.Ledger{Store: dir}}
	storeID, err := s.ledger.Init(t.Context())
	check(t, err)
	plan := ledger.NewPlan(results.Sweep{
		ID: "s", Queue: "q", RunOptions: results.RunOptions{Repeat: 1, TimeoutSeconds: 1},
		Graphs: []results.Graph{{Name: "a", Bucket: "inputs", Key: "a"}}, Tasks: []results.Task{{Key: "sweeps/s/a/b", Threads: []int{1}}},
	})
	check(t, s.ledger.CreateSweep(t.Context(), plan))
	payload := &queue.Payload{Sweep: "s", Store: storeID}
	_, err = s.planFor(t.Context(), payload, queue.Ticket{})
	check(t, err)
	return s, plan, payload
}

func TestLoneServerTakesUpANewTimeoutThatRedisHasNotHeardOf(t *testing.T) {
	s, plan, payload := serverWithPlan(t, ServerConfig{Alone: true})
	_, err := s.ledger.Extend(t.Context(), plan, plan.Draft(), []results.NewTimeout{{Seconds: 60}})
	check(t, err)
	found, err := s.planFor(t.Context(), payload, queue.Ticket{})
	if check(t, err); found.OptionsOf(0).TimeoutSeconds != 60 {
		t.Errorf("the task runs with %+v", found.OptionsOf(0))
	}
}

func TestTaskOfASweepThatGrewAndWasDeletedIsNotHandedRound(t *testing.T) {
	s, _, payload := serverWithPlan(t, ServerConfig{})
	if _, err := s.planFor(t.Context(), payload, queue.Ticket{Revision: 1}); err == nil || usesRetry(err) {
		t.Errorf("while the store does not show the growth: %v", err)
	}
	check(t, s.ledger.Delete(t.Context(), results.SweepKey("s")))
	if _, err := s.planFor(t.Context(), payload, queue.Ticket{Revision: 1}); !isDeleted(err) {
		t.Errorf("once the sweep is deleted: %v", err)
	}
}
