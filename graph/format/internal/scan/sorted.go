package scan

import (
	"fmt"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// Most symmetric matrices are published as one triangle, sorted. Such edges need
// no set: they go straight into the array that becomes the graph, which spares
// half of the memory and of the page faults. Chunks that are out of order still go to the set.

// A pair is a row and a column, or an edge's two ends.
type pair struct{ u, v uint32 }

// A sortedChunk holds one chunk's edges, if they ascend by their lower end and then by their higher.
type sortedChunk struct {
	first, last uint64 // as low<<32 | high
	highs       []uint32
	lows        []sortedRow
}

// A sortedRow is a lower end, and where its higher ends start.
type sortedRow struct{ low, start uint32 }

// fill reports whether the pairs, without their loops, are in order and free of repeats.
func (s *sortedChunk) fill(pairs []pair) bool {
	highs, lows := s.highs[:0], s.lows[:0]
	var last uint64
	for _, p := range pairs {
		low, high := min(p.u, p.v), max(p.u, p.v)
		key := uint64(low)<<32 | uint64(high)
		if low == high {
			continue
		}
		if key <= last {
			return false
		}
		if uint32(last>>32) != low || last == 0 {
			lows = append(lows, sortedRow{low, uint32(len(highs))})
		}
		highs, last = append(highs, high), key
	}
	if s.highs, s.lows, s.last = highs, lows, last; len(highs) > 0 {
		s.first = uint64(lows[0].low)<<32 | uint64(highs[0])
	}
	return len(highs) > 0
}

// sortedEdges holds the edges of chunks that continue one another. See csr.FromUpper.
type sortedEdges struct {
	upper, ends []uint32
	last        uint64
}

func (s *sortedEdges) bytes() int64 { return 4 * int64(len(s.upper)+len(s.ends)) }

// appendSorted takes a chunk whose first edge comes after the last so far.
func (m *Matrix) appendSorted(c *sortedChunk) (err error) {
	s, rows := &m.sorted, int(c.last>>32)+1
	if err := m.in.Budget.Afford(4*int64(rows+len(s.ends)), budget.EdgesSoFar); err != nil {
		return err
	}
	if s.upper, err = Reserve(m.in, s.upper, rows-len(s.upper), m.Rows); err != nil {
		return err
	}
	if s.ends, err = Reserve(m.in, s.ends, len(c.highs), 2*m.Entries); err != nil {
		return err
	}
	s.upper, s.ends, s.last = s.upper[:rows], append(s.ends, c.highs...), c.last
	end := uint32(len(c.highs))
	for i := len(c.lows) - 1; i >= 0; i-- {
		s.upper[c.lows[i].low] += end - c.lows[i].start
		end = c.lows[i].start
	}
	return nil
}

// buildGraph builds from the sorted edges if they are all there are, and otherwise from the set.
func (m *Matrix) buildGraph() (*graph.Graph, error) {
	others, err := m.set.Settle(m.in.Ctx)
	if err != nil {
		return nil, err
	}
	s, in := m.sorted, m.in
	m.sorted = sortedEdges{}
	if others > 0 || len(s.ends) == 0 {
		garbage := s.bytes()
		if err := m.pour(s); err != nil {
			return nil, err
		}
		budget.Release(garbage)
		return in.Build(m.set, m.Rows)
	}
	edges := int64(len(s.ends))
	if err := in.Budget.Afford(csr.Bytes(m.Rows, edges)+csr.Bytes(m.Rows, 0), fmt.Sprintf("reading %d vertices and %d edges", m.Rows, edges)); err != nil {
		return nil, err
	}
	if s.upper, err = Reserve(in, s.upper, int(m.Rows)-len(s.upper), m.Rows); err != nil {
		return nil, err
	}
	if s.ends, err = Reserve(in, s.ends, len(s.ends), 2*edges); err != nil {
		return nil, err
	}
	g, err := csr.FromUpper(in.Ctx, in.Threads, s.upper[:m.Rows], s.ends)
	return (*graph.Graph)(g), err
}

// pour adds sorted edges to the set.
func (m *Matrix) pour(s sortedEdges) error {
	const partRows = 1 << 12
	starts := make([]int, len(s.upper)/partRows+2)
	for v, count := range s.upper {
		starts[v/partRows+1] += int(count)
	}
	for part := range starts[1:] {
		starts[part+1] += starts[part]
	}
	return csr.Each(m.in.Ctx, m.in.Threads, len(starts)-1, func(worker, part int) error {
		ends := s.ends[starts[part]:]
		for v := part * partRows; v < min((part+1)*partRows, len(s.upper)); v++ {
			for _, u := range ends[:s.upper[v]] {
				m.set.Adder(worker).Add(uint32(v), u)
			}
			ends = ends[s.upper[v]:]
		}
		return m.in.Budget.Afford(m.set.Bytes()+s.bytes(), budget.EdgesSoFar)
	})
}
