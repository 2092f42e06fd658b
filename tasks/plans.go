package tasks

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

const cachedPlans = 8

// planCache keeps the latest plans, which never change, so that a task need not read its whole sweep.
type planCache struct {
	mu      sync.Mutex
	storeID string
	recent  []*cachedPlan
}

type cachedPlan struct {
	*ledger.Plan
	// file is how the plan's object stood when it was last read.
	file atomic.Pointer[objstore.Info]
}

// plan returns the plan that a payload points into, once it is sure that the store is the sweep's.
func (s *Server) plan(ctx context.Context, payload *Payload) (*cachedPlan, error) {
	plan, err := s.plans.find(ctx, s.ledger, payload)
	switch {
	case errors.Is(err, objstore.ErrNotFound), ledger.Unreadable(err):
		return nil, finalError{err}
	case err != nil:
		return nil, err
	case !plan.holds(payload):
		return nil, finalError{errSweepDeleted}
	case payload.Task >= plan.Len():
		return nil, finalError{fmt.Errorf("malformed payload: it names task %d, and sweep %s has %d", payload.Task, plan.ID, plan.Len())}
	}
	return plan, nil
}

func (p *cachedPlan) holds(payload *Payload) bool {
	return p.ID == payload.Sweep && (payload.Created.IsZero() || p.Created.Equal(payload.Created))
}

func (c *planCache) find(ctx context.Context, store *ledger.Ledger, payload *Payload) (*cachedPlan, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if i := slices.IndexFunc(c.recent, func(p *cachedPlan) bool { return p.holds(payload) }); i >= 0 && c.storeID == payload.Store {
		return c.recent[i], nil
	}
	id, err := store.StoreID(ctx)
	if err != nil {
		return nil, err
	}
	if id != c.storeID {
		c.storeID, c.recent = id, nil
	}
	if id != payload.Store {
		return nil, fmt.Errorf("%w: its --store %s is not the store of sweep %s; give workers the same --store as submit",
			errUnfit, store.Store, payload.Sweep)
	}
	file, statErr := store.Stat(ctx, results.SweepKey(payload.Sweep))
	plan := &cachedPlan{}
	if plan.Plan, err = store.Sweep(ctx, payload.Sweep); err != nil || statErr != nil {
		return nil, cmp.Or(err, statErr)
	}
	plan.file.Store(&file)
	c.recent = slices.Insert(c.recent[:min(len(c.recent), cachedPlans-1)], 0, plan)
	return plan, nil
}

var errSweepDeleted = errors.New("the task's sweep has been deleted")

// checkStored keeps a deleted sweep's work out of a new sweep that has its name.
func (p *cachedPlan) checkStored(ctx context.Context, store *ledger.Ledger) error {
	file, err := store.Stat(ctx, results.SweepKey(p.ID))
	if known := p.file.Load(); err == nil && file.ETag == known.ETag && file.Size == known.Size && file.Modified.Equal(known.Modified) {
		return nil
	}
	var stored *ledger.Plan
	if err == nil {
		stored, err = store.Sweep(ctx, p.ID)
	}
	if errors.Is(err, objstore.ErrNotFound) || err == nil && !stored.Created.Equal(p.Created) {
		return finalError{errSweepDeleted}
	}
	if err == nil {
		p.file.Store(&file)
	}
	return err
}
