package sweep

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/planner"
	"github.com/colorfleet/colorfleet/internal/testbed"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

func TestAKilledRemovalLeavesWholeResultsAndCanBeFinished(t *testing.T) {
	killed, ctx := errors.New("killed"), t.Context()
	remove := func(store objstore.Store) error {
		removal, err := (&Fleet{Ledger: &ledger.Ledger{Store: store}}).PlanRemoval(ctx, "s")
		if err != nil {
			return err
		}
		return removal.Do(ctx)
	}
	for at := 1; ; at++ {
		dir := t.TempDir()
		store, err := objstore.NewDir(dir)
		check(t, err)
		library, plan := &planner.Library{Ledger: &ledger.Ledger{Store: store}}, seededPlan(t, "1..3")
		for _, seeds := range []string{"1", "2", "3"} {
			_, err := library.SaveOrExtend(ctx, seededPlan(t, seeds), nil, nil)
			check(t, err)
		}
		for _, task := range plan.Tasks() {
			result := &results.Result{Format: results.Format, Status: results.OK, Coloring: task.ColoringKey("ab"), Outcome: results.Outcome{Verified: true}}
			check(t, errors.Join(library.Write(ctx, result.Coloring, []byte("1")), library.PutResult(ctx, task.ResultKey(1), result)))
		}

		err = remove(testbed.Stepped(store, func(request int) error {
			if request >= at {
				return killed
			}
			return nil
		}))
		for _, task := range plan.Tasks() {
			if result, _ := library.Result(ctx, task.ResultKey(1)); result != nil {
				_, err := library.Stat(ctx, result.Coloring)
				check(t, err)
			}
		}
		if errors.Is(err, killed) {
			check(t, remove(store))
		}
		if _, left := os.Stat(filepath.Join(dir, "sweeps", "s")); left == nil {
			t.Fatalf("killed at request %d (%v), the sweep's folder stays", at, err)
		}
		if err == nil {
			return
		}
	}
}

func TestWaitEndsWhenItsSweepIsDeletedBetweenTwoLooks(t *testing.T) {
	for _, nameReused := range []bool{false, true} {
		d := newDesk(t, 2)
		d.resume(false, 2)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		_, err := d.Wait(ctx, func(*Summary) {
			check(t, d.Cancel(ctx))
			removal, err := d.fleet.PlanRemoval(ctx, "s")
			check(t, err)
			if check(t, removal.Do(ctx)); nameReused {
				check(t, d.fleet.CreateSweep(ctx, seededPlan(t, "1")))
			}
		})
		if !errors.Is(err, ErrDeleted) || d.isOpen() {
			t.Errorf("name reused %t: the wait ended with %v, and the sweep is open: %t", nameReused, err, d.isOpen())
		}
	}
}
