package metis

import (
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// arcKeys are drawn anew by each process, so that no file can be made to pass the symmetry check falsely.
var arcKeys = [3]uint64{rand.Uint64(), rand.Uint64(), rand.Uint64() | 1}

// arcHash hashes the edge between low and high. Adding it for the arc upward
// and subtracting it for the arc downward leaves zero if the rows are symmetric,
// and otherwise all but never. That spares a cache miss for every arc.
func arcHash(low, high uint32) uint64 {
	upper, lower := bits.Mul64(uint64(low)^arcKeys[0], uint64(high)^arcKeys[1])
	upper, lower = bits.Mul64(upper^lower, arcKeys[2])
	return upper ^ lower
}

// weighRow returns the share of v's sorted row in the sum of arcHash, and its number of loops.
func weighRow(v uint32, row []uint32) (imbalance uint64, loops int64) {
	for _, u := range row {
		switch {
		case u < v:
			imbalance -= arcHash(u, v)
		case u > v:
			imbalance += arcHash(v, u)
		default:
			loops++
		}
	}
	return imbalance, loops
}

func (r *Rows) symmetric() bool { return r.imbalance.Load() == 0 }

// countsEdges reports whether m is the number of edges, with or without repeats and loops.
func (r *Rows) countsEdges() bool {
	loops := r.loops.Load()
	arcs := int64(len(r.neighbors)) - loops
	return slices.Contains([]int64{r.Entries, r.Entries - loops, r.Entries + loops, arcs, arcs + 2*loops}, 2*r.Edges)
}

// countFits also lets m be the number of entries.
func (r *Rows) countFits() bool { return r.countsEdges() || r.Entries == r.Edges }

// complete reports whether every vertex has its row, but for blank ones that an editor may have stripped from the end.
func (r *Rows) complete() bool {
	const mostStripped = 1 << 20
	stripped := r.Vertices - r.Count()
	return stripped == 0 || !r.layout.skipBlank && r.symmetric() && r.countsEdges() && stripped <= max(mostStripped, 16*r.Count())
}

// Proven reports whether the rows agree with the header and with each other.
func (r *Rows) Proven() bool { return r.complete() && r.symmetric() && r.countFits() }

// misfit says why rows that were read with the given outcome are not proven.
func (r *Rows) misfit(err error) string {
	if refusal, ok := errors.AsType[*fault.Refusal](err); ok {
		return fmt.Sprintf("line %d: %s", refusal.Line, refusal.Cause)
	}
	return fmt.Sprintf("%d neighbors are listed for the %d edges declared", r.Entries, r.Edges)
}

// Graph returns the graph, repaired where that is safe.
func (r *Rows) Graph(warn fault.Warn) (g *graph.Graph, err error) {
	if !r.symmetric() {
		if vertex, shifted := r.shifted(); shifted {
			return nil, fault.Refuse(r.LastLine, "blank rows were removed or added before vertex %d, which shifts every later vertex: %v",
				vertex, fault.Tally{Noun: "rows", Declared: r.Vertices, Found: r.Count()})
		}
	}
	if !r.complete() {
		return nil, fault.Tally{Noun: "rows", Declared: r.Vertices, Found: r.Count()}.Check(r.LastLine)
	}
	if err := r.in.Budget.Afford(csr.Bytes(r.Vertices, int64(len(r.neighbors))/2), "the graph"); err != nil {
		return nil, err
	}
	for r.Count() < r.Vertices {
		r.offsets = append(r.offsets, int64(len(r.neighbors)))
	}
	scan.WarnOfTitle(warn, r.title)
	countFits := r.countFits()
	if r.symmetric() {
		g = r.trust()
	} else if g, err = r.symmetrize(warn); err != nil {
		return nil, err
	}
	if !countFits && g.Edges() != r.Edges {
		warn("the edge count does not fit the rows: %v", fault.Tally{Noun: "edges", Declared: r.Edges, Found: g.Edges()})
	}
	return g, nil
}

func (r *Rows) row(v int64) []uint32 { return r.neighbors[r.offsets[v]:r.offsets[v+1]] }

// shifted tests whether the rows become symmetric when those that are not
// blank go, in order, to the vertices that are listed. It returns the first that would move.
func (r *Rows) shifted() (vertex int64, shifted bool) {
	if r.Entries == r.Edges || r.Vertices > 64*int64(len(r.neighbors)+len(r.offsets)) {
		return 0, false
	}
	listed := make([]bool, r.Vertices)
	for _, v := range r.neighbors {
		listed[v] = true
	}
	var imbalance uint64
	var owner, loops int64
	for v := range r.Count() {
		if len(r.row(v)) == 0 {
			continue
		}
		gap := slices.Index(listed[owner:], true)
		if gap < 0 {
			return 0, false
		}
		if owner += int64(gap); owner != v && vertex == 0 {
			vertex = owner + 1
		}
		rowImbalance, rowLoops := weighRow(uint32(owner), r.row(v))
		imbalance, loops, owner = imbalance+rowImbalance, loops+rowLoops, owner+1
	}
	return vertex, imbalance == 0 && loops < int64(len(r.neighbors))
}

// symmetrize adds the missing arcs, unless it is a cut in the last row that has lost them.
func (r *Rows) symmetrize(warn fault.Warn) (g *graph.Graph, err error) {
	last := r.Vertices - 1
	arcs, lastListed := int64(len(r.neighbors))-r.loops.Load(), len(r.row(last))
	var lastLacks int64
	for v := range last {
		if r.lists(uint32(v), uint32(last)) && !r.lists(uint32(last), uint32(v)) {
			lastLacks++
		}
	}
	if g, err = r.union(); err != nil {
		return nil, err
	}
	oneSided := 2*g.Edges() - arcs
	if r.Unterminated && lastLacks > 0 && oneSided <= lastLacks+1 && r.Entries != r.Edges {
		return nil, fault.Refuse(r.LastLine, "the file is cut short within its last row, which has %d neighbors and lacks %d: %v",
			lastListed, lastLacks, fault.Tally{Noun: "entries (two for each edge)", Declared: 2 * r.Edges, Found: r.Entries})
	}
	warn("edges listed at one end only: %d of %d; each was added at its other end", oneSided, g.Edges())
	return g, nil
}

// union consumes the rows, and returns the graph of all their arcs.
func (r *Rows) union() (*graph.Graph, error) {
	const rowsPerPart = 1024
	held := csr.Bytes(r.Vertices, int64(len(r.neighbors))/2)
	if err := r.in.Budget.Afford(2*held, "adding the edges that are listed at one end only"); err != nil {
		return nil, err
	}
	edges := csr.NewEdgeSet(r.in.Threads)
	err := csr.Each(r.in.Ctx, r.in.Threads, int(r.Vertices/rowsPerPart+1), func(worker, part int) error {
		adder := edges.Adder(worker)
		for v := int64(part) * rowsPerPart; v < min(r.Vertices, int64(part+1)*rowsPerPart); v++ {
			for _, u := range r.row(v) {
				// An arc downward is left to its twin, if it has one, which halves the memory.
				if int64(u) > v || !r.lists(u, uint32(v)) {
					adder.Add(uint32(v), u)
				}
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	r.offsets, r.neighbors = nil, nil
	budget.Release(held)
	return r.in.Build(edges, r.Vertices)
}

func (r *Rows) lists(v, u uint32) bool {
	_, found := slices.BinarySearch(r.row(int64(v)), u)
	return found
}
