package format

import (
	"fmt"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// Ligra, GBBS and PBBS: the word AdjacencyGraph, the counts of vertices and
// arcs, where each vertex's neighbors start, and the neighbors, numbered from 0.
// After WeightedAdjacencyGraph a weight for each arc follows.

const (
	ligraWord, ligraWeightedWord = "AdjacencyGraph", "WeightedAdjacencyGraph"
	ligraHeaderTokens            = 3

	// What stands for a token that is no index.
	ligraWeight, ligraNoNumber = -1, -2
)

func isLigraStart(line []byte) bool {
	word, _ := scan.NextToken(line)
	return string(word) == ligraWord || string(word) == ligraWeightedWord
}

func isLigra(in *scan.Input) bool { return in.FindHeader(isLigraStart) >= 0 }

type ligraReader struct {
	ids    scan.Numbering
	starts scan.Starts
	edges  *csr.EdgeSet
	tokens fault.Tally
	// The neighbors are the tokens from firstArc up to endOfArcs.
	firstArc, endOfArcs int64
}

func readLigra(in *scan.Input) (*File, error) {
	at := in.FindHeader(isLigraStart)
	if at < 0 {
		return nil, in.Missing(`"AdjacencyGraph"`)
	}
	f := &File{Format: ligraName}
	scan.WarnOfTitle(f.warn, in.Lines[:at])
	r, err := newLigraReader(in, in.Lines[at:])
	if err != nil {
		return nil, err
	}
	scratch := make([][]int64, in.Threads)
	end, err := in.Scan(in.Lines[at].Here(), func(c *scan.Chunk) error {
		scratch[c.Worker] = appendLigraNumbers(scratch[c.Worker][:0], c)
		return r.take(in, c, scratch[c.Worker])
	})
	if err != nil {
		return nil, r.tokens.Explain(err)
	}
	if err := r.tokens.Check(end.LastLine); err != nil {
		return nil, err
	}
	f.Graph, err = in.Build(r.edges, int64(r.ids.Count))
	return f, err
}

func newLigraReader(in *scan.Input, lines []scan.Line) (*ligraReader, error) {
	var header [][]byte
	for _, l := range lines {
		for token, rest := scan.NextToken(l.Text); len(token) > 0 && len(header) < ligraHeaderTokens; token, rest = scan.NextToken(rest) {
			header = append(header, token)
		}
	}
	header = append(header, nil, nil)
	size := scan.Counts(fmt.Appendf(nil, "%s %s", header[1], header[2]))
	if len(size) != 2 {
		return nil, fault.Refuse(lines[0].Number, "expected the counts of vertices and arcs after %s", header[0])
	}
	vertices, arcs := size[0], size[1]
	r := &ligraReader{
		ids: scan.Numbering{Count: uint64(vertices)}, starts: scan.Starts{Entries: arcs}, edges: csr.NewEdgeSet(in.Threads),
		tokens:   fault.Tally{Noun: "offsets and arcs", Declared: vertices + arcs, Found: -ligraHeaderTokens},
		firstArc: vertices, endOfArcs: vertices + arcs,
	}
	if string(header[0]) == ligraWeightedWord {
		r.tokens.Noun, r.tokens.Declared = "offsets, arcs and weights", r.tokens.Declared+arcs
	}
	return r, in.Admit(scan.Claim{Line: lines[0].Number, Vertices: vertices, Edges: max(arcs-vertices, 0) / 2, TextBytes: r.tokens.Declared})
}

// eachToken stops when visit returns false. The offset is that of the token's line.
func eachToken(c *scan.Chunk, visit func(token []byte, offset int) bool) {
	for start := 0; start < len(c.Text); {
		line := c.RestOfLine(start)
		for token, rest := scan.NextToken(line); len(token) > 0; token, rest = scan.NextToken(rest) {
			if !visit(token, start) {
				return
			}
		}
		start += len(line) + 1
	}
}

func appendLigraNumbers(numbers []int64, c *scan.Chunk) []int64 {
	eachToken(c, func(token []byte, _ int) bool {
		number, whole := scan.WholeNumber(token)
		switch {
		case whole && number >= 0:
		case scan.IsNumber(token):
			number = ligraWeight
		default:
			number = ligraNoNumber
		}
		numbers = append(numbers, number)
		return true
	})
	return numbers
}

// take checks a chunk's numbers in its turn, which tells what they are, and adds their edges after it.
func (r *ligraReader) take(in *scan.Input, c *scan.Chunk, numbers []int64) error {
	var first int64
	var cursor scan.Cursor
	err := c.InTurn(func() error {
		first = r.tokens.Found
		if err := r.check(c, numbers); err != nil {
			return err
		}
		cursor = r.starts.From(max(first-r.firstArc, 0))
		return in.Budget.Afford(r.edges.Bytes()+r.starts.Bytes(), budget.EdgesSoFar)
	})
	if err != nil {
		return err
	}
	edges := r.edges.Adder(c.Worker)
	for at := max(first, r.firstArc); at < min(first+int64(len(numbers)), r.endOfArcs); at++ {
		v, _ := cursor.Next()
		edges.Add(v, uint32(numbers[at-first]))
	}
	return nil
}

func (r *ligraReader) check(c *scan.Chunk, numbers []int64) error {
	for i, number := range numbers {
		var err error
		switch at := r.tokens.Found; {
		case at < 0:
		case at < r.firstArc && number >= 0:
			if err = r.starts.Add(number); err == nil && at+1 == r.firstArc {
				err = r.starts.Add(r.starts.Entries)
			}
		case at < r.endOfArcs && uint64(number) >= r.ids.Count, number == ligraNoNumber:
			return r.refuse(c, i, nil)
		}
		if err != nil {
			return r.refuse(c, i, err)
		}
		r.tokens.Found++
	}
	return nil
}

// refuse places a cause at the chunk's token of the given index. Without a cause, that token is no offset or vertex.
func (r *ligraReader) refuse(c *scan.Chunk, index int, cause error) (refusal error) {
	eachToken(c, func(token []byte, offset int) bool {
		if index--; index >= 0 {
			return true
		}
		if cause == nil && r.tokens.Found < r.firstArc {
			cause = fmt.Errorf("expected an offset, found %s", fault.Excerpt(token))
		} else if cause == nil {
			_, cause = r.ids.Vertex(token)
		}
		refusal = c.Refuse(offset, cause)
		return false
	})
	return refusal
}
