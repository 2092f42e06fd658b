// Package scan reads text for the formats: its encoding, its head for detection, its
// tokens and numbers, and its lines in chunks that all threads parse.
package scan

import (
	"fmt"
	"io"
	"math"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/unpack"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// An Input is one graph's text, with what the readers need to know about it.
type Input struct {
	*unpack.Source
	Head
	Hint       string   // the format that the file's name suggests, or ""
	Columns    []string // nil, or the two that the user chose
	AsStored   bool     // a matrix is wanted as it is stored, and not as a graph
	chunkBytes int

	rest io.Reader // what follows the head; nil once a scan has used it
	// reopen returns the text from its start. Earlier readers become invalid.
	reopen func() (io.Reader, error)
}

// NewInput returns an input whose threads will parse about chunkBytes at a time.
func NewInput(src *unpack.Source, chunkBytes int) *Input {
	return &Input{Source: src, chunkBytes: chunkBytes}
}

// A Claim is the least that a header promises.
type Claim struct {
	Line            int64
	Vertices, Edges int64
	TextBytes       int64
}

// Admit refuses a claim that no graph or the budget cannot hold. One that the
// file cannot hold passes: readers take memory only for what they find, and
// then refuse the file with both counts.
func (in *Input) Admit(c Claim) error {
	if c.Vertices > graph.MaxVertices {
		return fault.Refuse(c.Line, "the header declares %d vertices, and the limit is %d", c.Vertices, graph.MaxVertices)
	}
	if c.TextBytes > in.mostText() {
		return nil
	}
	return in.Budget.Afford(csr.Bytes(c.Vertices, c.Edges), fmt.Sprintf("the graph of %d vertices that line %d declares", c.Vertices, c.Line))
}

// mostText returns an upper bound on the length of the text.
func (in *Input) mostText() int64 {
	switch {
	case in.Whole:
		return int64(len(in.Text))
	case in.Packed:
		return math.MaxInt64
	}
	return in.File.Size()
}

// Build turns the edges into a graph, if the budget allows.
func (in *Input) Build(edges *csr.EdgeSet, vertices int64) (*graph.Graph, error) {
	count, err := edges.Settle(in.Ctx)
	if err != nil {
		return nil, err
	}
	what := fmt.Sprintf("reading %d vertices and %d edges", vertices, count)
	if err := in.Budget.Afford(2*csr.Bytes(vertices, count), what); err != nil {
		return nil, err
	}
	g, err := edges.Build(in.Ctx, int(vertices))
	return (*graph.Graph)(g), err
}
