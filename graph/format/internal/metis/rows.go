// Package metis reads METIS rows. They are the graph's own, so they go straight
// into its arrays; check.go then judges whether they can be trusted.
package metis

import (
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// A Header is the line "n m [fmt [ncon]]".
type Header struct {
	scan.Line
	title           []scan.Line
	Vertices, Edges int64
	Code            int64 // fmt: digits for vertex size, vertex weights and edge weights
	layout          layout
}

// A layout is one way to read the rows.
type layout struct {
	leading     int64 // size and weights before the neighbors
	edgeWeights bool
	skipBlank   bool // a blank line is no vertex
}

// FindHeader reads the first line of numbers as the header.
func FindHeader(in *scan.Input) (Header, error) {
	const want = `a METIS header, "vertices edges [fmt [ncon]]"`
	at := in.FindHeader(scan.IsMeantAsHeader)
	if at < 0 {
		return Header{}, in.Missing(want)
	}
	l := in.Lines[at]
	fields := scan.Counts(l.Text)
	if len(fields) < 2 {
		return Header{}, fault.Refuse(l.Number, "expected %s, found %s", want, fault.Excerpt(l.Text))
	}
	fields = append(fields, 0, 0)
	h := Header{Line: l, title: in.Lines[:at], Vertices: fields[0], Edges: fields[1], Code: fields[2]}
	if !slices.Contains([]int64{0, 1, 10, 11, 100, 101, 110, 111}, h.Code) {
		return h, fault.Refuse(l.Number, "the METIS header's fmt is %d, but must be up to three digits of 0 or 1", h.Code)
	}
	h.layout = layout{leading: h.Code / 100, edgeWeights: h.Code%10 == 1}
	if h.Code/10%10 == 1 {
		h.layout.leading += max(fields[3], 1)
	}
	h.layout.skipBlank = h.layout.leading > 0
	return h, nil
}

// ReadRows tries the header's layout, and then another where the header leaves room for one.
func ReadRows(in *scan.Input, h Header) (*Rows, error) {
	if err := in.Admit(scan.Claim{Line: h.Number, Vertices: h.Vertices, Edges: h.Edges / 2, TextBytes: 2 * h.Edges}); err != nil {
		return nil, err
	}
	rows := &Rows{in: in, Header: h}
	err := rows.read()
	if err == nil && rows.Proven() || err != nil && !fault.IsRefusal(err) {
		return rows, err
	}
	other := &Rows{in: in, Header: h}
	switch {
	case h.Code == 100: // to DIMACS10, a multigraph with no size field
		other.layout = layout{}
	case rows.overflowed && !h.layout.skipBlank:
		other.layout.skipBlank = true
	default:
		return rows, err
	}
	otherErr := other.read()
	switch {
	case otherErr != nil && !fault.IsRefusal(otherErr):
		return nil, otherErr
	case otherErr == nil && other.Proven():
		return other, nil
	case h.Code != 100:
		return nil, err
	case err == nil && rows.complete() && (rows.Entries == 2*h.Edges || rows.Entries > 0 && rows.symmetric()):
		return rows, nil
	case otherErr == nil && (other.countFits() || other.symmetric() || !other.complete()):
		return other, nil
	}
	return nil, fault.Refuse(h.Number, "fmt 100 means a size field in METIS 5 and a multigraph in DIMACS10, and the rows fit neither: with sizes, %s; without, %s",
		rows.misfit(err), other.misfit(otherErr))
}

// Rows holds the rows as listed: sorted and without repeats, but with loops and perhaps not symmetric.
type Rows struct {
	in *scan.Input
	Header
	scan.Ending
	offsets    []int64
	neighbors  []uint32
	Entries    int64 // with repeats
	overflowed bool  // there were more rows than vertices
	loops      atomic.Int64
	imbalance  atomic.Uint64 // see arcHash
}

// Count returns the number of rows read.
func (r *Rows) Count() int64 { return int64(len(r.offsets) - 1) }

// chunkRows holds a chunk's rows.
type chunkRows struct {
	neighbors []uint32
	ends      []int // of each row in neighbors
	starts    []int // of each row in the text
	entries   int64
}

func (r *Rows) read() (err error) {
	r.offsets = []int64{0}
	scratch := make([]chunkRows, r.in.Threads)
	r.Ending, err = r.in.Scan(r.Next(), func(c *scan.Chunk) error {
		rows, err := r.parse(c, scratch[c.Worker])
		if err != nil {
			return err
		}
		scratch[c.Worker] = rows
		var first int64
		if err := c.InTurn(func() error { first = r.Count(); return r.commit(c, rows) }); err != nil {
			return err
		}
		r.weigh(first, rows)
		return nil
	})
	return fault.Tally{Noun: "rows", Declared: r.Vertices, Found: r.Count()}.Explain(err)
}

func (r *Rows) parse(c *scan.Chunk, reuse chunkRows) (chunkRows, error) {
	rows := chunkRows{neighbors: scan.RoomForIDs(reuse.neighbors, c.Text), ends: reuse.ends[:0], starts: reuse.starts[:0]}
	ids := scan.Numbering{First: 1, Count: uint64(r.Vertices)}
	plain := r.layout == layout{}
	for i := 0; i < len(c.Text); i++ {
		start, before := i, len(rows.neighbors)
		if plain {
			rows.neighbors, i = ids.AppendPlain(rows.neighbors, c.Text, i)
		}
		if !plain || c.Text[i] != '\n' {
			line := c.RestOfLine(start)
			if i = start + len(line); scan.IsComment(line) || r.layout.skipBlank && scan.IsBlank(line) {
				continue
			}
			var err error
			if rows.neighbors, err = r.layout.appendRow(rows.neighbors[:before], line, ids); err != nil {
				return rows, c.Refuse(start, err)
			}
		}
		rows.entries += int64(len(rows.neighbors) - before)
		rows.neighbors = rows.neighbors[:before+sortRow(rows.neighbors[before:])]
		rows.ends, rows.starts = append(rows.ends, len(rows.neighbors)), append(rows.starts, start)
	}
	return rows, nil
}

func (l layout) appendRow(dst []uint32, line []byte, ids scan.Numbering) ([]uint32, error) {
	var field int64
	for token, rest := scan.NextToken(line); len(token) > 0; token, rest = scan.NextToken(rest) {
		if field < l.leading || l.edgeWeights && (field-l.leading)%2 == 1 {
			if !scan.IsNumber(token) {
				return nil, scan.NotANumber(token)
			}
		} else {
			v, err := ids.Vertex(token)
			if err != nil {
				return nil, err
			}
			dst = append(dst, v)
		}
		field++
	}
	if field < l.leading {
		return nil, fmt.Errorf("the header asks for %d sizes and weights at the start of a row, and this one has %d", l.leading, field)
	}
	if l.edgeWeights && (field-l.leading)%2 == 1 {
		return nil, errors.New("the header asks for edge weights, and the last neighbor has none")
	}
	return dst, nil
}

// sortRow sorts a row, moves its distinct entries to the front and returns their number.
func sortRow(row []uint32) int {
	for i := 1; i < len(row); i++ {
		if row[i-1] >= row[i] {
			slices.Sort(row)
			return len(slices.Compact(row))
		}
	}
	return len(row)
}

func (r *Rows) commit(c *scan.Chunk, rows chunkRows) (err error) {
	ends := rows.ends[:min(int64(len(rows.ends)), r.Vertices-r.Count())]
	for extra := len(ends); extra < len(rows.ends); extra++ {
		if !scan.IsBlank(c.RestOfLine(rows.starts[extra])) {
			r.overflowed = true
			return c.Refuse(rows.starts[extra], fmt.Errorf("more rows than the %d vertices that the header declares; a blank line counts as a row", r.Vertices))
		}
	}
	if err := r.in.Budget.Afford(csr.Bytes(r.Count(), int64(len(r.neighbors)+len(rows.neighbors))/2), budget.EdgesSoFar); err != nil {
		return err
	}
	if r.offsets, err = scan.Reserve(r.in, r.offsets, len(ends), r.Vertices+1); err != nil {
		return err
	}
	if r.neighbors, err = scan.Reserve(r.in, r.neighbors, len(rows.neighbors), 2*r.Edges); err != nil {
		return err
	}
	for _, end := range ends {
		r.offsets = append(r.offsets, int64(len(r.neighbors)+end))
	}
	r.neighbors = append(r.neighbors, rows.neighbors...)
	r.Entries += rows.entries
	return nil
}

// weigh adds a chunk's rows, from row first on, to the symmetry check.
func (r *Rows) weigh(first int64, rows chunkRows) {
	var imbalance uint64
	var loops int64
	start := 0
	for i, end := range rows.ends {
		rowImbalance, rowLoops := weighRow(uint32(first)+uint32(i), rows.neighbors[start:end])
		imbalance, loops, start = imbalance+rowImbalance, loops+rowLoops, end
	}
	r.imbalance.Add(imbalance)
	r.loops.Add(loops)
}

// trust wraps symmetric rows as a graph, once their loops are dropped.
func (r *Rows) trust() *graph.Graph {
	if r.loops.Load() > 0 {
		kept, start := r.neighbors[:0], int64(0)
		for v, end := range r.offsets[1:] {
			for _, u := range r.neighbors[start:end] {
				if int(u) != v {
					kept = append(kept, u)
				}
			}
			r.offsets[v+1], start = int64(len(kept)), end
		}
		r.neighbors = kept
	}
	return (*graph.Graph)(csr.Trust(r.offsets, r.neighbors))
}
