package format

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/unpack"
	"github.com/colorfleet/colorfleet/internal/csr"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

// GRAIL's .gra: an optional banner, the number of vertices, then "v: u u #" for each v from 0.

const graBanner = "graph_for_greach"

var graRow = lazy.Regexp(`^[\s"]*\d+\s*:[\s\d,;"]*(#|$)`)

func isGRABanner(line []byte) bool {
	token, _ := scan.NextToken(line)
	return bytes.EqualFold(token, []byte(graBanner))
}

func isGRA(in *scan.Input) bool {
	at := in.FindHeader(scan.IsNumbers)
	if at < 0 || len(scan.Counts(in.Lines[at].Text)) != 1 {
		return in.FindHeader(isGRABanner) >= 0
	}
	below := in.Text[in.Lines[at].End:] // the first row may be longer than the head
	if at+1 < len(in.Lines) {
		below = in.Lines[at+1].Text
	}
	return in.Hint == graName || in.FindHeader(isGRABanner) >= 0 || graRow().Match(below[:min(len(below), unpack.PeekBytes)])
}

type graReader struct {
	ids   scan.Numbering
	edges *csr.EdgeSet
	rows  fault.Tally
	seen  []uint64 // a bit for each row
}

// graChunk holds a chunk's rows: the vertex of each, and where it starts in the text.
type graChunk struct {
	owners    []uint32
	starts    []int
	neighbors []uint32 // of the row in hand
}

func readGRA(in *scan.Input) (*File, error) {
	at := in.FindHeader(scan.IsNumbers)
	if at < 0 || len(scan.Counts(in.Lines[at].Text)) != 1 {
		return nil, in.Missing("the number of vertices on a line of its own")
	}
	header := in.Lines[at]
	vertices := scan.Counts(header.Text)[0]
	if err := in.Admit(scan.Claim{Line: header.Number, Vertices: vertices, Edges: 0, TextBytes: 3 * vertices}); err != nil {
		return nil, err
	}
	r := &graReader{ids: scan.Numbering{First: 0, Count: uint64(vertices)}, edges: csr.NewEdgeSet(in.Threads), rows: fault.Tally{Noun: "rows", Declared: vertices}}
	scratch := make([]graChunk, in.Threads)
	end, err := in.Scan(header.Next(), func(c *scan.Chunk) error {
		rows, err := r.parse(c, scratch[c.Worker])
		if err != nil {
			return err
		}
		scratch[c.Worker] = rows
		return c.InTurn(func() error { return r.commit(in, c, rows) })
	})
	if err != nil {
		return nil, r.rows.Explain(err)
	}
	if err := r.rows.Check(end.LastLine); err != nil {
		return nil, err
	}
	f := &File{Format: graName}
	scan.WarnOfTitle(f.warn, slices.DeleteFunc(slices.Clone(in.Lines[:at]), func(l scan.Line) bool { return isGRABanner(l.Text) }))
	f.Graph, err = in.Build(r.edges, vertices)
	return f, err
}

func (r *graReader) parse(c *scan.Chunk, reuse graChunk) (graChunk, error) {
	rows := graChunk{reuse.owners[:0], reuse.starts[:0], scan.RoomForIDs(reuse.neighbors, c.Text)}
	edges := r.edges.Adder(c.Worker)
	for start := 0; start < len(c.Text); {
		line := c.RestOfLine(start)
		if !scan.IsBlank(line) && !scan.IsComment(line) {
			v, neighbors, err := r.parseRow(c, start, line, rows.neighbors[:0])
			if err != nil {
				return rows, c.Refuse(start, err)
			}
			for _, u := range neighbors {
				edges.Add(v, u)
			}
			rows = graChunk{append(rows.owners, v), append(rows.starts, start), neighbors}
		}
		start += len(line) + 1
	}
	return rows, nil
}

func (r *graReader) parseRow(c *scan.Chunk, start int, line []byte, dst []uint32) (v uint32, neighbors []uint32, err error) {
	colon := bytes.IndexByte(line, ':')
	owner, extra := scan.NextToken(line[:max(colon, 0)])
	if len(owner) == 0 || !scan.IsBlank(extra) {
		return 0, nil, fmt.Errorf(`expected a row, "vertex: neighbors #", found %s`, fault.Excerpt(line))
	}
	if v, err = r.ids.Vertex(owner); err != nil {
		return 0, nil, err
	}
	dst, stop := r.ids.AppendPlain(dst, c.Text, start+colon+1)
	rest, after, closed := bytes.Cut(line[stop-start:], []byte{'#'})
	for token, rest := scan.NextToken(rest); len(token) > 0; token, rest = scan.NextToken(rest) {
		u, err := r.ids.Vertex(token)
		if err != nil {
			return 0, nil, err
		}
		dst = append(dst, u)
	}
	if !closed && c.Unterminated {
		return 0, nil, errors.New(`the row lacks its closing "#"`)
	}
	if !scan.IsBlank(after) && !scan.IsComment(after) {
		return 0, nil, fmt.Errorf(`%s follows the row's closing "#"`, fault.Excerpt(after))
	}
	return v, dst, nil
}

func (r *graReader) commit(in *scan.Input, c *scan.Chunk, rows graChunk) error {
	for i, v := range rows.owners {
		word, bit := int(v/64), uint64(1)<<(v%64)
		if word >= len(r.seen) {
			if err := in.Budget.Afford(csr.Bytes(int64(v), 0), "the graph"); err != nil {
				return err
			}
			r.seen = append(r.seen, make([]uint64, word+1-len(r.seen))...)
		}
		if r.seen[word]&bit != 0 {
			return c.Refuse(rows.starts[i], fmt.Errorf("vertex %d has a second row", v))
		}
		r.seen[word] |= bit
	}
	r.rows.Found += int64(len(rows.owners))
	return in.Budget.Afford(r.edges.Bytes(), budget.EdgesSoFar)
}

func writeGRA(w *bufio.Writer, g *graph.Graph) {
	fmt.Fprintf(w, "%s\n%d\n", graBanner, g.Vertices())
	writeRows(w, g, func(text []byte, v int, row []uint32) []byte {
		text = append(appendID(text, v), ':')
		for _, u := range above(v, row) {
			text = appendID(append(text, ' '), int(u))
		}
		return append(text, " #\n"...)
	})
}
