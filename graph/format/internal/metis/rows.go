package format

import (
	"bufio"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// METIS and Chaco: a header "n m [fmt [ncon]]", then row v lists the neighbors of
// vertex v, from 1. The rows are the graph's own, so they go straight into its
// arrays; metis_check.go then judges whether they can be trusted.

type metisHeader struct {
	line
	title           []line
	vertices, edges int64
	code            int64 // fmt: digits for vertex size, vertex weights and edge weights
	layout          metisLayout
}

// A metisLayout is one way to read the rows.
type metisLayout struct {
	leading     int64 // size and weights before the neighbors
	edgeWeights bool
	skipBlank   bool // a blank line is no vertex
}

func findMETISHeader(in *input) (metisHeader, error) {
	const want = `a METIS header, "vertices edges [fmt [ncon]]"`
	at := in.findHeader(isMeantAsHeader)
	if at < 0 {
		return metisHeader{}, in.missing(want)
	}
	l := in.lines[at]
	fields := counts(l.text)
	if len(fields) < 2 {
		return metisHeader{}, refuse(l.number, "expected %s, found %s", want, excerpt(l.text))
	}
	fields = append(fields, 0, 0)
	h := metisHeader{line: l, title: in.lines[:at], vertices: fields[0], edges: fields[1], code: fields[2]}
	if !slices.Contains([]int64{0, 1, 10, 11, 100, 101, 110, 111}, h.code) {
		return h, refuse(l.number, "the METIS header's fmt is %d, but must be up to three digits of 0 or 1", h.code)
	}
	h.layout = metisLayout{leading: h.code / 100, edgeWeights: h.code%10 == 1}
	if h.code/10%10 == 1 {
		h.layout.leading += max(fields[3], 1)
	}
	h.layout.skipBlank = h.layout.leading > 0
	return h, nil
}

func readMETIS(in *input) (*File, error) {
	h, err := findMETISHeader(in)
	if err != nil {
		return nil, err
	}
	rows, err := readMETISRows(in, h)
	if err != nil {
		return nil, err
	}
	return rows.file()
}

// readMETISRows tries the header's layout, and then another where the header leaves room for one.
func readMETISRows(in *input, h metisHeader) (*metisRows, error) {
	if err := in.admit(claim{h.number, h.vertices, h.edges / 2, 2 * h.edges}); err != nil {
		return nil, err
	}
	rows := &metisRows{in: in, metisHeader: h}
	err := rows.read()
	if err == nil && rows.proven() || err != nil && !isRefusal(err) {
		return rows, err
	}
	other := &metisRows{in: in, metisHeader: h}
	switch {
	case h.code == 100: // to DIMACS10, a multigraph with no size field
		other.layout = metisLayout{}
	case rows.overflowed && !h.layout.skipBlank:
		other.layout.skipBlank = true
	default:
		return rows, err
	}
	otherErr := other.read()
	switch {
	case otherErr != nil && !isRefusal(otherErr):
		return nil, otherErr
	case otherErr == nil && other.proven():
		return other, nil
	case h.code != 100:
		return nil, err
	case err == nil && rows.complete() && (rows.entries == 2*h.edges || rows.entries > 0 && rows.symmetric()):
		return rows, nil
	case otherErr == nil && (other.countFits() || other.symmetric() || !other.complete()):
		return other, nil
	}
	return nil, refuse(h.number, "fmt 100 means a size field in METIS 5 and a multigraph in DIMACS10, and the rows fit neither: with sizes, %s; without, %s",
		rows.misfit(err), other.misfit(otherErr))
}

// metisRows holds the rows as listed: sorted and without repeats, but with loops and perhaps not symmetric.
type metisRows struct {
	in *input
	metisHeader
	ending
	offsets    []int64
	neighbors  []uint32
	entries    int64 // with repeats
	overflowed bool  // there were more rows than vertices
	loops      atomic.Int64
	imbalance  atomic.Uint64 // see arcHash
}

func (r *metisRows) count() int64 { return int64(len(r.offsets) - 1) }

// metisChunk holds a chunk's rows.
type metisChunk struct {
	neighbors []uint32
	ends      []int // of each row in neighbors
	starts    []int // of each row in the text
	entries   int64
}

func (r *metisRows) read() (err error) {
	r.offsets = []int64{0}
	scratch := make([]metisChunk, r.in.threads)
	r.ending, err = r.in.scan(r.next(), func(c *chunk) error {
		rows, err := r.parse(c, scratch[c.worker])
		if err != nil {
			return err
		}
		scratch[c.worker] = rows
		var first int64
		if err := c.inTurn(func() error { first = r.count(); return r.commit(c, rows) }); err != nil {
			return err
		}
		r.weigh(first, rows)
		return nil
	})
	return tally{"rows", r.vertices, r.count()}.explain(err)
}

func (r *metisRows) parse(c *chunk, reuse metisChunk) (metisChunk, error) {
	rows := metisChunk{neighbors: roomForIDs(reuse.neighbors, c.text), ends: reuse.ends[:0], starts: reuse.starts[:0]}
	ids := numbering{1, uint64(r.vertices)}
	plain := r.layout == metisLayout{}
	for i := 0; i < len(c.text); i++ {
		start, before := i, len(rows.neighbors)
		if plain {
			rows.neighbors, i = ids.appendPlain(rows.neighbors, c.text, i)
		}
		if !plain || c.text[i] != '\n' {
			line := c.restOfLine(start)
			if i = start + len(line); isComment(line) || r.layout.skipBlank && isBlank(line) {
				continue
			}
			var err error
			if rows.neighbors, err = r.layout.appendRow(rows.neighbors[:before], line, ids); err != nil {
				return rows, c.refuse(start, err)
			}
		}
		rows.entries += int64(len(rows.neighbors) - before)
		rows.neighbors = rows.neighbors[:before+sortRow(rows.neighbors[before:])]
		rows.ends, rows.starts = append(rows.ends, len(rows.neighbors)), append(rows.starts, start)
	}
	return rows, nil
}

func (l metisLayout) appendRow(dst []uint32, line []byte, ids numbering) ([]uint32, error) {
	var field int64
	for token, rest := nextToken(line); len(token) > 0; token, rest = nextToken(rest) {
		if field < l.leading || l.edgeWeights && (field-l.leading)%2 == 1 {
			if !isNumber(token) {
				return nil, notANumber(token)
			}
		} else {
			v, err := ids.vertex(token)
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

func (r *metisRows) commit(c *chunk, rows metisChunk) (err error) {
	ends := rows.ends[:min(int64(len(rows.ends)), r.vertices-r.count())]
	for extra := len(ends); extra < len(rows.ends); extra++ {
		if !isBlank(c.restOfLine(rows.starts[extra])) {
			r.overflowed = true
			return c.refuse(rows.starts[extra], fmt.Errorf("more rows than the %d vertices that the header declares; a blank line counts as a row", r.vertices))
		}
	}
	if err := r.in.budget.afford(csr.Bytes(r.count(), int64(len(r.neighbors)+len(rows.neighbors))/2), edgesSoFar); err != nil {
		return err
	}
	if r.offsets, err = reserve(r.in, r.offsets, len(ends), r.vertices+1); err != nil {
		return err
	}
	if r.neighbors, err = reserve(r.in, r.neighbors, len(rows.neighbors), 2*r.edges); err != nil {
		return err
	}
	for _, end := range ends {
		r.offsets = append(r.offsets, int64(len(r.neighbors)+end))
	}
	r.neighbors = append(r.neighbors, rows.neighbors...)
	r.entries += rows.entries
	return nil
}

// weigh adds a chunk's rows, from row first on, to the symmetry check.
func (r *metisRows) weigh(first int64, rows metisChunk) {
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
func (r *metisRows) trust() *graph.Graph {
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

func writeMETIS(w *bufio.Writer, g *graph.Graph) {
	fmt.Fprintf(w, "%d %d\n", g.Vertices(), g.Edges())
	writeRows(w, g, func(text []byte, _ int, row []uint32) []byte {
		for i, u := range row {
			if i > 0 {
				text = append(text, ' ')
			}
			text = appendID(text, int(u)+1)
		}
		return append(text, '\n')
	})
}
