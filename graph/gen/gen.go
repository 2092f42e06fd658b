// Package gen generates graphs. A kind, its parameters and a seed give the
// same graph on any number of cores.
package gen

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/pbnjay/memory"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// Options chooses one graph of a kind.
type Options struct {
	// Seed drives the random kinds.
	Seed uint64
	// Params holds parameters by name, as a user types them. A count may be a power, such as 2^21.
	Params map[string]string
	// MemoryLimit refuses a graph that would need more bytes. Zero means the machine's memory.
	MemoryLimit int64
}

// Kind is a family of graphs.
type Kind struct {
	Name, Summary string
	Params        []Param

	// regular marks a kind that uses no randomness.
	regular bool
	plan    func(*arguments) plan
	// matrix builds one of MatrixKinds, whose plans give only sizes.
	matrix func(ctx context.Context, args *arguments, seed uint64) (*csr.Pattern, error)
}

// Param is a parameter of a Kind.
type Param struct{ Name, Default, Summary string }

// A plan is a graph's size, known before any memory is taken, and the way to build it.
// Sizes are floats so that an absurd request cannot overflow.
type plan struct {
	vertices, edges float64
	copies          float64 // peak memory, as a multiple of the graph's
	build           func(ctx context.Context, seed uint64) (*csr.Graph, error)
}

// Kinds lists the generators.
func Kinds() []Kind {
	kinds := []Kind{rgg, gnp, rmat, mesh, cliques, grid, road, citation, hubs, complete, crown, queen, mycielski}
	for i := range kinds {
		kinds[i].Params = slices.Clone(kinds[i].Params)
	}
	return kinds
}

// Generate builds a graph of the named kind.
func Generate(ctx context.Context, kind string, opts Options) (*graph.Graph, error) {
	k, _, p, err := prepare(kind, opts)
	if err != nil {
		return nil, err
	}
	if k.matrix != nil {
		return nil, fmt.Errorf("%s is a kind of matrix, not of graph", k.Name)
	}
	g, err := p.build(ctx, opts.Seed)
	return (*graph.Graph)(g), err
}

func prepare(kind string, opts Options) (k Kind, args *arguments, p plan, err error) {
	if k, err = lookup(kind); err != nil {
		return k, nil, p, err
	}
	if args, err = newArguments(k, opts.Params); err != nil {
		return k, nil, p, err
	}
	if p = k.plan(args); args.err != nil {
		return k, nil, p, args.err
	}
	if err := p.fits(opts.MemoryLimit); err != nil {
		return k, nil, p, fmt.Errorf("%s is too large: %w", k.Name, err)
	}
	return k, args, p, nil
}

func lookup(name string) (Kind, error) {
	var names []string
	for _, k := range append(Kinds(), MatrixKinds()...) {
		if strings.EqualFold(k.Name, name) {
			return k, nil
		}
		names = append(names, k.Name)
	}
	return Kind{}, fmt.Errorf("unknown kind of graph %q: choose from %s", name, strings.Join(names, ", "))
}

func (p plan) fits(limit int64) error {
	if p.vertices > graph.MaxVertices {
		return fmt.Errorf("it would have %.3g vertices, and the most is %d", p.vertices, graph.MaxVertices)
	}
	if limit == 0 {
		limit = int64(memory.TotalMemory())
	}
	if need := 8 * (p.vertices + p.edges) * p.copies; limit > 0 && need > float64(limit) {
		return fmt.Errorf("its %.3g vertices and about %.3g edges need %s of memory, and the limit is %s",
			p.vertices, p.edges, humanize.IBytes(uint64(min(need, 1<<63))), humanize.IBytes(uint64(limit)))
	}
	return nil
}

// byRows plans a graph whose rows follow from a rule.
func byRows(vertices, edges float64, row csr.RowFunc) plan {
	return plan{vertices, edges, 1, func(ctx context.Context, _ uint64) (*csr.Graph, error) {
		return csr.FromRows(ctx, runtime.GOMAXPROCS(0), int(vertices), row)
	}}
}

// drawnCopies is the peak memory of drawEdges, as a multiple of the graph's.
const drawnCopies = 2

// drawEdges builds a graph from the edges that draw adds for each of the items
// 0 to items-1. A batch of items has a random stream of its own, so the graph
// does not depend on which thread takes it.
func drawEdges(ctx context.Context, seed uint64, vertices, items int, draw func(item int, random *rand.Rand, edges *csr.Adder)) (*csr.Graph, error) {
	set, err := drawSet(ctx, seed, items, draw)
	if err != nil {
		return nil, err
	}
	return set.Build(ctx, vertices)
}

func drawSet(ctx context.Context, seed uint64, items int, draw func(item int, random *rand.Rand, edges *csr.Adder)) (*csr.EdgeSet, error) {
	const batch = 1024
	threads := runtime.GOMAXPROCS(0)
	set := csr.NewEdgeSet(threads)
	return set, csr.Each(ctx, threads, items/batch+1, func(worker, part int) error {
		random, edges := stream(seed, uint64(part)+1), set.Adder(worker)
		for item := part * batch; item < min(items, (part+1)*batch); item++ {
			draw(item, random, edges)
		}
		return nil
	})
}

// stream returns one of a seed's independent random sequences.
func stream(seed, index uint64) *rand.Rand {
	// PCG states that differ in few bits give related sequences, so scramble them first.
	scrambler := rand.NewPCG(seed, index)
	return rand.New(rand.NewPCG(scrambler.Uint64(), scrambler.Uint64()))
}
