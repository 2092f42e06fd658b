package planner

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// racePause is the wait after someone else has extended a sweep first.
const racePause = 50 * time.Millisecond

// Saved says what storing a plan did, or would do.
type Saved struct {
	// Plan is the whole sweep, and Before what the store had of it, or nil.
	Plan, Before *ledger.Plan
	// NewRuns counts the runs that this plan adds. Plan may also have some that others added just afterward.
	NewRuns int
	// Retimed says that runs which the sweep had before have a new timeout.
	Retimed bool

	askedThreads [][]int // by task of Before
}

// Outdated reports whether the sweep had a run before that the plan no longer asks for. The slot counts the task's thread counts.
func (s *Saved) Outdated(task, slot int) bool {
	return task < len(s.askedThreads) && !slices.Contains(s.askedThreads[task], s.Before.Threads(task)[slot])
}

func newSweep(plan *ledger.Plan) *Saved { return &Saved{Plan: plan, NewRuns: plan.Runs()} }

// Save uploads a plan's inputs and then stores the plan, so that a stored plan is always whole.
// If the same plan is stored already, it returns that one; another of that name is refused.
func (l *Library) Save(ctx context.Context, plan *ledger.Plan, inputs []Input, meter Meter) (*ledger.Plan, error) {
	saved, err := l.save(ctx, plan, inputs, meter, samePlan)
	if err != nil {
		return nil, err
	}
	return saved.Plan, nil
}

// SaveOrExtend is Save, except that a sweep of the plan's name grows by the runs that it lacks.
func (l *Library) SaveOrExtend(ctx context.Context, plan *ledger.Plan, inputs []Input, meter Meter) (*Saved, error) {
	return l.save(ctx, plan, inputs, meter, grow)
}

// Preview returns what SaveOrExtend would do, and writes nothing.
func (l *Library) Preview(ctx context.Context, plan *ledger.Plan, inputs []Input, meter Meter) (*Saved, error) {
	if _, err := l.identify(ctx, plan, inputs, meter); err != nil {
		return nil, err
	}
	g, err := l.compare(ctx, plan, grow)
	if g == nil || err != nil {
		return newSweep(plan), err
	}
	return l.describe(g, g.draft), nil
}

// comparison says how a stored sweep must grow to become a wanted one, or why it may not.
type comparison func(stored, wanted *ledger.Plan) (*growth, error)

// compare returns nil if the store has no sweep of the plan's name.
func (l *Library) compare(ctx context.Context, plan *ledger.Plan, with comparison) (*growth, error) {
	stored, err := l.Sweep(ctx, plan.ID)
	if errors.Is(err, objstore.ErrNotFound) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return with(stored, plan)
}

func (l *Library) save(ctx context.Context, plan *ledger.Plan, inputs []Input, meter Meter, with comparison) (*Saved, error) {
	files, err := l.identify(ctx, plan, inputs, meter)
	if err != nil {
		return nil, err
	}
	if _, err := l.Init(ctx); err != nil {
		return nil, err
	}
	// A refusal comes before the uploads, which may take hours.
	g, err := l.compare(ctx, plan, with)
	if err != nil {
		return nil, err
	}
	claim := l.NewClaim(ctx)
	defer claim.Drop(ctx)
	if err := l.provide(ctx, claim, files, meter); err != nil {
		return nil, err
	}
	if g == nil {
		if err := claim.Check(); err != nil {
			return nil, err
		}
		if err := l.CreateSweep(ctx, plan); !errors.Is(err, objstore.ErrExists) {
			return newSweep(plan), err
		}
	}
	return l.extend(ctx, claim, plan, with)
}

// extend starts over whenever someone else has extended the sweep first, so that both get their runs.
func (l *Library) extend(ctx context.Context, claim ledger.Claim, plan *ledger.Plan, with comparison) (*Saved, error) {
	stored, err := l.Sweep(ctx, plan.ID)
	for err == nil {
		var g *growth
		if g, err = with(stored, plan); err != nil {
			break
		}
		if g.empty() {
			return l.describe(g, stored), nil
		}
		if err = claim.Check(); err != nil {
			break
		}
		var grown *ledger.Plan
		if grown, err = l.Extend(ctx, stored, g.draft, g.timeouts); err == nil {
			return l.describe(g, grown), nil
		}
		if errors.Is(err, objstore.ErrExists) {
			stored, err = l.afterRace(ctx, stored)
		}
	}
	return nil, err
}

func (l *Library) afterRace(ctx context.Context, plan *ledger.Plan) (*ledger.Plan, error) {
	// A network file system may show the other extension only after a while.
	machine.Sleep(ctx, racePause)
	return l.Grown(ctx, plan)
}

func (l *Library) describe(g *growth, whole *ledger.Plan) *Saved {
	for _, note := range g.notes {
		l.Note(note)
	}
	return &Saved{Plan: whole, Before: g.stored, NewRuns: g.draft.Runs() - g.stored.Runs(), Retimed: len(g.timeouts) > 0, askedThreads: g.askedThreads}
}

// SetTimeout gives all of a sweep's runs that have yet to start a new time limit, and returns the sweep as it then is.
func (l *Library) SetTimeout(ctx context.Context, plan *ledger.Plan, timeout time.Duration) (*ledger.Plan, error) {
	for {
		grown, err := l.Extend(ctx, plan, plan.Draft(), []results.NewTimeout{{Seconds: timeout.Seconds()}})
		if !errors.Is(err, objstore.ErrExists) {
			return grown, err
		}
		if plan, err = l.afterRace(ctx, plan); err != nil {
			return nil, err
		}
	}
}

// samePlan lets nothing grow. The command that started a sweep still resumes it after it has grown.
func samePlan(stored, wanted *ledger.Plan) (*growth, error) {
	if what := difference(stored, wanted); what != "" && difference(stored.Original(), wanted) != "" {
		return nil, fmt.Errorf("sweep %s exists with another plan: it has other %s; add to it with --extend, choose another --name, or use `submit resume %[1]s`", wanted.ID, what)
	}
	return &growth{stored: stored, draft: stored}, nil
}

// difference names the first thing that would make two plans give other results, or returns "".
func difference(a, b *ledger.Plan) string {
	switch {
	case !slices.EqualFunc(a.Graphs, b.Graphs, func(x, y results.Graph) bool { return x.Name == y.Name && content(&x) == content(&y) }):
		return "graphs"
	case !sameTasks(a, b):
		return "algorithms, parameters, seeds, threads or versions of your own colorers"
	case a.RunOptions != b.RunOptions:
		return "values of --repeat, --warmup, --cores or --timeout"
	case a.ReadOptions != b.ReadOptions:
		return "values of --input-format or --columns"
	case a.Queue != b.Queue:
		return "workers, those of --queue " + a.Queue
	case a.AnyWorker != b.AnyWorker:
		return "workers, as --any-worker differs"
	}
	return ""
}

func sameTasks(stored, planned *ledger.Plan) bool {
	if stored.Len() != planned.Len() {
		return false
	}
	for i, task := range stored.Tasks() {
		if !sameTask(task, planned.Task(i)) {
			return false
		}
	}
	return true
}

// sameTask lets the later plan have more parameters, as a later version may add some.
func sameTask(stored, planned results.Task) bool {
	shared := maps.Clone(planned.Params)
	maps.DeleteFunc(shared, func(name string, _ results.Value) bool {
		_, known := stored.Params[name]
		return !known
	})
	return stored.Key == planned.Key && slices.Equal(stored.Threads, planned.Threads) && maps.Equal(stored.Params, shared)
}
