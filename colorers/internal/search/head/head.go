// Package head looks for a coloring with k colors by HEAD (Moalic and Gondran,
// "Variations on memetic algorithms for graph coloring problems", 2018). Two
// colorings with conflicts are crossed both ways, tabu search improves the two
// children, and they replace their parents. Every few generations, the best
// child of an earlier cycle returns, which keeps the pair from growing alike too soon.
//
// The paper tunes the length of the tabu search to each graph. Here it starts
// short, and doubles whenever a pair has grown alike without success.
package head

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/colorers/internal/search/tabu"
	"github.com/colorfleet/colorfleet/graph"
)

const (
	cycle = 10 // generations from one return of an elite to the next
	// maxEffort keeps generations short, and fresh pairs coming.
	maxEffort = 64
)

// Evolution is a search by one pair for every two threads.
type Evolution struct {
	// Effort is the number of tabu iterations that a child gets for each vertex.
	Effort float64

	team             *team.Team
	vertices, colors int
	pairs            []pair
	breeders         []breeder
}

type individual struct {
	colors    []uint32 // nil for one that is yet to be made
	conflicts int
}

type pair struct {
	parents, children [2]individual
	elite, oldElite   individual // the best of this cycle, and of the one before
	generation        int
}

// A breeder is the state of one thread.
type breeder struct {
	search *tabu.Search
	rng    *rand.Rand
}

// New prepares a search for a coloring of g with the colors 1 to colors,
// on the given number of the team's threads.
func New(g *graph.Graph, colors int, t *team.Team, threads int, rng *rand.Rand) *Evolution {
	e := &Evolution{Effort: 1, team: t, vertices: g.Vertices(), colors: colors, pairs: make([]pair, max(threads/2, 1))}
	for range min(threads, 2*len(e.pairs)) {
		own := rand.New(rand.NewPCG(rng.Uint64(), rng.Uint64()))
		e.breeders = append(e.breeders, breeder{tabu.New(g, colors, own), own})
	}
	return e
}

// Step breeds one generation, and returns a coloring without conflicts or nil.
// Once ctx has ended, the evolution cannot go on.
func (e *Evolution) Step(ctx context.Context) []uint32 {
	e.team.Each(len(e.breeders), func(thread int) {
		for i := thread; i < 2*len(e.pairs); i += len(e.breeders) {
			p, side := &e.pairs[i/2], i%2
			p.children[side] = e.breed(ctx, e.breeders[thread], p.parents[side], p.parents[1-side])
		}
	})
	for i := range e.pairs {
		p := &e.pairs[i]
		for _, child := range p.children {
			if child.conflicts == 0 {
				return child.colors
			}
		}
		if ctx.Err() != nil {
			return nil
		}
		if distance(p.children[0].colors, p.children[1].colors, e.colors) > e.vertices/100 {
			p.advance()
		} else {
			*p = pair{}
			e.Effort = min(e.Effort*math.Pow(2, 1/float64(len(e.pairs))), maxEffort)
		}
	}
	return nil
}

func (e *Evolution) breed(ctx context.Context, b breeder, first, second individual) individual {
	var child []uint32
	switch {
	case first.colors == nil:
		child = make([]uint32, e.vertices)
	case second.colors == nil:
		child = first.colors
	default:
		child = crossover([2][]uint32{first.colors, second.colors}, e.colors, b.rng)
	}
	if b.search.Start(ctx, child) != nil {
		return individual{conflicts: math.MaxInt}
	}
	b.search.Run(ctx, int(e.Effort*float64(e.vertices)))
	colors, conflicts := b.search.Best()
	return individual{slices.Clone(colors), conflicts}
}

// advance makes the children parents.
func (p *pair) advance() {
	p.parents = p.children
	for _, child := range p.children {
		if p.elite.colors == nil || child.conflicts <= p.elite.conflicts {
			p.elite = child
		}
	}
	if p.generation++; p.generation%cycle == 0 {
		p.parents[0], p.oldElite, p.elite = p.oldElite, p.elite, individual{}
	}
}
