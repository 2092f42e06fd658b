// Package clique finds the subgraphs that prove a lower bound on the number of colors.
//
// The search for a maximum clique treats each vertex as the root of the cliques
// in which it comes last. In a smallest-last order a root has few neighbors
// before it, so each subproblem fits a small bit matrix however large the graph
// is (Eppstein, Löffler and Strash, "Listing all maximal cliques in sparse
// graphs in near-optimal time", 2010). A root that uses up its budget waits for
// the next pass, which has a larger one; so hard roots cannot hide easy cliques.
package clique

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

// Search is a search for a maximum clique that can be run in steps.
type Search struct {
	g       *graph.Graph
	team    *team.Team
	solvers []solver // one a thread

	roots  []uint32     // of this pass
	taken  atomic.Int64 // of the roots
	budget int          // branches that a root may take in this pass

	size    atomic.Int64 // the size to beat
	mu      sync.Mutex
	best    []uint32
	waiting []uint32 // roots for the next pass
}

// New prepares a search for cliques of more than size vertices. It is fastest
// if g is numbered in smallest-last order, innermost core first.
func New(g *graph.Graph, size int, t *team.Team) *Search {
	s := &Search{g: g, team: t, solvers: make([]solver, t.Size()), roots: make([]uint32, g.Vertices()), budget: 64}
	for v := range s.roots {
		s.roots[v] = uint32(v)
	}
	s.size.Store(int64(size))
	return s
}

// Best returns the largest clique found, or nil if none has beaten the size given to New.
func (s *Search) Best() []uint32 { return s.best }

// Done reports that the graph has no larger clique.
func (s *Search) Done() bool { return len(s.roots) == 0 }

// Step takes up new roots for about the given time. Any proper coloring of the
// graph will do for colors; the fewer it has, the more roots it rules out.
func (s *Search) Step(ctx context.Context, colors []uint32, slice time.Duration) {
	start := time.Now()
	s.team.Each(len(s.solvers), func(thread int) {
		for {
			i := int(s.taken.Add(1)) - 1
			if i >= len(s.roots) {
				return
			}
			if !s.solvers[thread].solve(ctx, s, s.roots[i], colors) {
				s.mu.Lock()
				s.waiting = append(s.waiting, s.roots[i])
				s.mu.Unlock()
			}
			if ctx.Err() != nil || time.Since(start) > slice {
				return
			}
		}
	})
	if int(s.taken.Load()) >= len(s.roots) {
		s.roots, s.waiting = s.waiting, s.roots[:0]
		s.taken.Store(0)
		s.budget *= 4
	}
}

func (s *Search) offer(clique []uint32) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if size := int64(len(clique)); size > s.size.Load() {
		s.best = slices.Clone(clique)
		s.size.Store(size)
	}
}
