package colorers

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/partition"
	"github.com/colorfleet/colorfleet/colorers/internal/search"
	"github.com/colorfleet/colorfleet/colorers/internal/search/clique"
	"github.com/colorfleet/colorfleet/colorers/internal/search/kcore"
	"github.com/colorfleet/colorfleet/graph"
)

var timeParam = Param{
	Name: "time", Kind: ParamDuration, Default: "10s",
	Summary: "how long to search, unless the coloring is proved optimal sooner",
}

// best narrows the chromatic number from both sides until the two meet or the
// time is up: first by the fast colorers and greedy cliques, then by package
// search. Only ldf-plus runs whatever the time, as there must be a coloring to return.
func best(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	r := newBestRun(g, s)
	defer r.team.Close()
	return r.solve(ctx)
}

// newBestRun starts the clock. The caller must close the team.
func newBestRun(g *graph.Graph, s settings) *bestRun {
	// Threads beyond the processors would only split one long search into many short ones.
	s.threads = min(s.threads, runtime.NumCPU(), runtime.GOMAXPROCS(0))
	r := &bestRun{g: g, settings: s, team: team.New(s.threads), start: time.Now(), clock: startClock()}
	r.deadline = r.start.Add(s.params.duration("time"))
	return r
}

// solve colors the vertices of r.g, from whatever coloring and bound the run already has.
func (r *bestRun) solve(ctx context.Context) (*Result, error) {
	start := time.Now()
	if err := r.try(ctx, "ldf-plus", ldfPlus); err != nil {
		return nil, err
	}
	r.passTime = time.Since(start)
	if err := r.improve(ctx); err != nil && !errors.Is(err, context.DeadlineExceeded) {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := r.finish(ctx); err != nil {
		return nil, err
	}
	r.Phases = r.clock.phases
	return &r.Result, nil
}

type bestRun struct {
	Result
	settings
	g               *graph.Graph
	team            *team.Team
	clock           *phaseClock
	start, deadline time.Time
	passTime        time.Duration // of the latest greedy pass over the graph
	smallestLast    []uint32
	search          *search.Search // nil unless the fast colorers left a gap, and time
}

// improve returns when the coloring is proved optimal, or with the error of a context that has ended.
func (r *bestRun) improve(ctx context.Context) error {
	ctx, cancel := context.WithDeadline(ctx, r.deadline)
	defer cancel()
	r.greedyClique(ctx, func(v uint32) int { return r.g.Degree(int(v)) })
	r.greedyClique(ctx, func(v uint32) int { return int(r.Colors[v]) })
	if err := r.tryTwoColors(ctx); err != nil || r.closed() {
		return err
	}
	if err := r.startSearch(ctx); err != nil || r.closed() {
		return err
	}
	// A small core often yields a proof sooner than the other colorers get through the graph.
	if err := r.runSearch(ctx, time.Now().Add(time.Since(r.start)/2)); err != nil || r.search.Optimal() {
		return err
	}
	if err := r.trySmallestLast(ctx); err != nil {
		return err
	}
	if r.search.Offer(r.Colors); r.search.Optimal() {
		return nil
	}
	if err := r.try(ctx, "dsatur", dsatur); err != nil {
		return err
	}
	r.search.Offer(r.Colors)
	return r.runSearch(ctx, r.deadline)
}

func (r *bestRun) closed() bool { return r.NumColors == r.LowerBound }

// try runs a fast colorer under its default parameters.
func (r *bestRun) try(ctx context.Context, name string, color colorFunc) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	defer r.clock.lap(name)
	result, err := color(ctx, r.g, settings{threads: r.threads, seed: r.seed})
	if err == nil {
		r.offer(result.Colors, result.NumColors)
	}
	return err
}

// trySmallestLast is seq-sdl, unless that has run. It keeps the order.
func (r *bestRun) trySmallestLast(ctx context.Context) error {
	if r.smallestLast != nil {
		return nil
	}
	return r.try(ctx, "seq-sdl", func(ctx context.Context, g *graph.Graph, _ settings) (_ *Result, err error) {
		if r.smallestLast, err = smallestLastOrder(ctx, g); err != nil {
			return nil, err
		}
		defer func(start time.Time) { r.passTime = time.Since(start) }(time.Now())
		return colorInOrder(ctx, g, r.smallestLast)
	})
}

// tryTwoColors settles whether two colors suffice, if that is still open.
func (r *bestRun) tryTwoColors(ctx context.Context) error {
	if r.LowerBound != 2 || r.closed() {
		return nil
	}
	defer r.clock.lap("odd-cycle")
	cycle, colors, err := clique.OddCycle(ctx, r.g)
	if cycle != nil {
		r.LowerBound, r.Witness = 3, &Witness{Kind: witnessOddCycle, Vertices: cycle}
	} else if err == nil {
		r.offer(colors, 2)
	}
	return err
}

// greedyClique tries for a higher bound. The first try is made whatever the time.
func (r *bestRun) greedyClique(ctx context.Context, priority func(v uint32) int) {
	if r.Witness == nil || !r.closed() && ctx.Err() == nil {
		r.offerClique(clique.Greedy(ctx, r.g, priority))
		r.clock.lap("clique")
	}
}

// startSearch peels the graph and prepares the search, unless the gap closes on the way.
func (r *bestRun) startSearch(ctx context.Context) error {
	order, err := kcore.Shortcut(ctx, r.g, r.LowerBound, r.team, smallestLastOrder)
	r.clock.lap("peel")
	if err == nil && order == nil {
		err = r.trySmallestLast(ctx)
		order = r.smallestLast
	}
	if err != nil || r.closed() {
		return err
	}
	layers, err := kcore.New(ctx, r.g, order, r.team)
	r.clock.lap("peel")
	if err != nil {
		return err
	}
	r.greedyClique(ctx, func(v uint32) int { return -int(layers.Rank[v]) })
	if r.closed() {
		return nil
	}
	defer r.clock.lap("peel")
	r.search, err = search.New(ctx, layers, r.Colors, r.LowerBound,
		search.Options{Team: r.team, Seed: r.seed, Improved: r.record, Lap: r.clock.lap})
	return err
}

// runSearch leaves time for two passes over the graph: one colors the peeled vertices, one verifies.
func (r *bestRun) runSearch(ctx context.Context, pause time.Time) error {
	ctx, cancel := context.WithDeadline(ctx, r.deadline.Add(-2*r.passTime))
	defer cancel()
	return r.search.Run(ctx, pause)
}

// finish collects what the search has found, and checks it.
func (r *bestRun) finish(ctx context.Context) error {
	if r.search != nil {
		r.offerClique(r.search.Clique())
		if r.search.Count() < r.NumColors {
			if err := r.adoptSearchColors(ctx); err != nil {
				return err
			}
		}
	}
	defer r.clock.lap("verify")
	bound, err := VerifyWitness(r.g, r.Witness)
	if err != nil {
		return fmt.Errorf("best found a false lower bound, which is a bug: %w", err)
	}
	r.LowerBound = bound
	r.Optimal = r.closed() || r.search != nil && r.search.Optimal()
	return nil
}

func (r *bestRun) adoptSearchColors(ctx context.Context) error {
	colors, err := r.search.Colors(ctx)
	r.clock.lap("peel")
	if err != nil {
		return err
	}
	defer r.clock.lap("verify")
	if err := Verify(r.g, colors); err != nil {
		return fmt.Errorf("best found a false coloring, which is a bug: %w", err)
	}
	r.offer(colors, partition.Count(colors))
	return nil
}

func (r *bestRun) offer(colors []uint32, count int) {
	if r.Progress == nil || count < r.NumColors {
		r.Colors, r.NumColors = colors, count
		r.record(count)
	}
}

// offerClique prefers a clique to an odd cycle of the same force, as it is shorter.
func (r *bestRun) offerClique(vertices []uint32) {
	if len(vertices) >= r.LowerBound {
		r.LowerBound, r.Witness = len(vertices), &Witness{Kind: witnessClique, Vertices: vertices}
	}
}

func (r *bestRun) record(colors int) {
	if n := len(r.Progress); n == 0 || colors < r.Progress[n-1].Colors {
		r.Progress = append(r.Progress, Step{Time: time.Since(r.start), Colors: colors})
	}
}
