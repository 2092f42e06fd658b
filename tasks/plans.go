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
	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// Sweeps take turns, so the cache must hold all that are open. It is bounded by memory: so many
// tasks, with a graph counted as what it takes beside them, and each plan as some more.
const (
	cachedTasks = 4_000_000
	graphWeight = 25
	planWeight  = 1000
)

// latest is the revision of a plan that the store must be asked for.
const latest = -1

var errSweepDeleted = errors.New("the task's sweep has been deleted")

// planCache keeps the plans that were used last, so that a task need not read its whole sweep.
type planCache struct {
	mu      sync.Mutex
	storeID string
	recent  []*cachedPlan
}

type cachedPlan struct {
	*ledger.Plan
	mark string
	// file is how the plan's object stood when it was last read.
	file *atomic.Pointer[objstore.Info]
}

// wantedPlan says which plan is meant. An empty mark accepts any sweep of the name.
type wantedPlan struct {
	storeID, sweep, mark string
	// revision is how many extensions it has at least, or latest.
	revision int
}

func (w wantedPlan) is(plan *cachedPlan) bool {
	return plan.ID == w.sweep && (w.mark == "" || w.mark == plan.mark)
}

// planFor returns the plan that a payload points into, once it is sure that the store is the sweep's.
func (s *Server) planFor(ctx context.Context, payload *queue.Payload, ticket queue.Ticket) (*cachedPlan, error) {
	wanted := wantedPlan{storeID: payload.Store, sweep: payload.Sweep, revision: ticket.Revision}
	if !payload.Created.IsZero() {
		wanted.mark = queue.Mark(payload.Store, payload.Sweep, payload.Created)
	}
	// A submit that extends an embedded sweep cannot reach its Redis, to say so there.
	if ticket.Stray || s.config.Alone {
		wanted.revision = latest
	}
	plan, err := s.plans.find(ctx, s.ledger, wanted)
	switch {
	case isDeleted(err), ledger.Unreadable(err):
		return nil, finalError{err}
	case err != nil:
		return nil, err
	case payload.Task >= plan.Len():
		return nil, finalError{fmt.Errorf("malformed payload: it names task %d, and sweep %s has %d", payload.Task, plan.ID, plan.Len())}
	}
	return plan, nil
}

func isDeleted(err error) bool {
	return errors.Is(err, objstore.ErrNotFound) || errors.Is(err, errSweepDeleted)
}

func (c *planCache) find(ctx context.Context, store *ledger.Ledger, wanted wantedPlan) (plan *cachedPlan, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if i := slices.IndexFunc(c.recent, wanted.is); i >= 0 && c.storeID == wanted.storeID {
		plan, err = c.recent[i].grownTo(ctx, store, wanted.revision)
	} else {
		plan, err = c.read(ctx, store, wanted)
	}
	if err != nil {
		return nil, err
	}
	c.keep(plan)
	if !wanted.is(plan) {
		return nil, errSweepDeleted
	}
	if plan.Extensions() < wanted.revision {
		if err := plan.checkStored(ctx, store); err != nil {
			return nil, err
		}
		return nil, fmt.Errorf("%w: sweep %s has grown, and its view of the store does not show that yet", errUnfit, plan.ID)
	}
	return plan, nil
}

func (c *planCache) read(ctx context.Context, store *ledger.Ledger, wanted wantedPlan) (*cachedPlan, error) {
	id, err := store.StoreID(ctx)
	if err != nil {
		return nil, err
	}
	if id != c.storeID {
		c.storeID, c.recent = id, nil
	}
	if id != wanted.storeID {
		return nil, fmt.Errorf("%w: its --store %s is not the store of sweep %s; give workers the same --store as submit",
			errUnfit, store.Store, wanted.sweep)
	}
	file, statErr := store.Stat(ctx, results.SweepKey(wanted.sweep))
	stored, err := store.Sweep(ctx, wanted.sweep)
	if err != nil || statErr != nil {
		return nil, cmp.Or(err, statErr)
	}
	plan := &cachedPlan{Plan: stored, mark: queue.Mark(id, stored.ID, stored.Created), file: new(atomic.Pointer[objstore.Info])}
	plan.file.Store(&file)
	return plan, nil
}

// keep puts a plan first, in the place of any of its name, and drops the oldest that no longer fit.
func (c *planCache) keep(plan *cachedPlan) {
	c.recent = slices.Insert(slices.DeleteFunc(c.recent, func(p *cachedPlan) bool { return p.ID == plan.ID }), 0, plan)
	weight := 0
	c.recent = slices.DeleteFunc(c.recent, func(p *cachedPlan) bool {
		weight += p.Len() + graphWeight*len(p.Graphs) + planWeight
		return weight > cachedTasks && p != plan
	})
}

func (p *cachedPlan) grownTo(ctx context.Context, store *ledger.Ledger, revision int) (*cachedPlan, error) {
	if revision != latest && p.Extensions() >= revision {
		return p, nil
	}
	grown, err := store.Grown(ctx, p.Plan)
	return &cachedPlan{Plan: grown, mark: p.mark, file: p.file}, err
}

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
