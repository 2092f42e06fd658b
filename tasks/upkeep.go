package tasks

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/internal/sweep"
)

// This file has what the server does between tasks, at its feeder's request.

func (s *Server) startFeeder() *queue.Feeder {
	return queue.StartFeeder(queue.FeederConfig{
		Redis: s.config.Redis, Ledger: s.ledger, Queues: slices.Sorted(maps.Keys(s.config.Queues)), Alone: s.config.Alone, Log: s.config.Log,
		Describe: s.describe, Plan: s.openPlan, Settle: s.settle,
	})
}

func (s *Server) describe() queue.Profile {
	// Users edit and compile their colorers while workers run.
	colorers, warnings := s.runner.Catalog.Offered()
	if text := fmt.Sprint(colorers, warnings); s.runner.Catalog != nil && s.colorersLogged.Swap(text) != text {
		s.config.Log.Info("offering colorers", "fingerprints", colorers)
		for _, warning := range warnings {
			s.config.Log.Warn("a colorer cannot run here", "error", warning)
		}
	}
	return queue.Profile{Host: s.machine.Host, PID: os.Getpid(), Cores: s.machine.HostCores, MemoryLimit: s.config.MemoryLimit, Colorers: colorers}
}

// openPlan returns the plan of a sweep that Redis holds. If the sweep has been deleted, it forgets it and returns nil.
func (s *Server) openPlan(ctx context.Context, entry *queue.Entry, revision int) (*ledger.Plan, error) {
	plan, err := s.plans.find(ctx, s.ledger, wantedPlan{storeID: entry.Store, sweep: entry.ID, mark: entry.Mark, revision: revision})
	if err == nil {
		err = plan.checkStored(ctx, s.ledger)
	}
	if isDeleted(err) {
		s.config.Log.Info("forgetting a sweep that has been deleted", "sweep", entry.ID)
		return nil, cmp.Or(entry.Withdraw(ctx), s.ledger.Delete(ctx, entry.Key()))
	}
	if err != nil {
		return nil, err
	}
	return plan.Plan, nil
}

func (s *Server) settle(ctx context.Context, entry *queue.Entry) error {
	plan, err := s.openPlan(ctx, entry, latest)
	if plan == nil {
		return err
	}
	if canceled, err := dropIfCanceled(ctx, s.ledger, entry); canceled || err != nil {
		return err
	}
	lost, err := (&sweep.Fleet{Ledger: s.ledger, Redis: s.config.Redis}).Settle(ctx, plan, entry.Store)
	if lost > 0 {
		s.config.Log.Warn("enqueued tasks that Redis had lost", "sweep", entry.ID, "tasks", lost)
	}
	return err
}

// dropIfCanceled reports whether a sweep is canceled, and if so takes it out of Redis. A shared disk may still
// show a marker that a resume has deleted, and Redis knows those. Nothing is lost if it has forgotten one,
// since the sweep stays open in the store, and is offered again.
func dropIfCanceled(ctx context.Context, store *ledger.Ledger, entry *queue.Entry) (bool, error) {
	stamp, canceled, err := store.Cancellation(ctx, entry.ID)
	if !canceled {
		return false, err
	}
	ctx, cancel := context.WithTimeout(ctx, 2*watchInterval)
	defer cancel()
	withdrawn, err := entry.WithdrawCanceled(ctx, stamp)
	return withdrawn || err != nil, nil
}
