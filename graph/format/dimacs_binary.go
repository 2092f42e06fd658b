package format

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"strconv"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/unpack"
	"github.com/colorfleet/colorfleet/internal/csr"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

// Binary DIMACS: the preamble's length on a line, the preamble of "c" and "p"
// lines, then the lower triangle as bits. Row v takes v/8+1 bytes, highest bit first.

var binaryStart = lazy.Regexp(`^ *(\d{1,7}) *\r?\n\s*(c(\s|$)|p\s+\w+\s+\d+\s+\d)`)

func readBinaryDIMACS(in *scan.Input) (*File, error) {
	content, err := in.Open()
	if err != nil {
		return nil, err
	}
	p, err := readPreamble(content)
	if err != nil {
		return nil, err
	}
	if err := in.Admit(scan.Claim{Line: p.Number, Vertices: p.vertices, Edges: 0, TextBytes: triangleBytes(p.vertices)}); err != nil {
		return nil, err
	}
	edges := csr.NewEdgeSet(in.Threads)
	if err := readTriangle(in, content, p.vertices, edges); err != nil {
		return nil, err
	}
	f := &File{Format: binaryName, FirstID: 1}
	if f.Graph, err = in.Build(edges, p.vertices); err != nil {
		return nil, err
	}
	if found := f.Graph.Edges(); !p.fits(found, found) {
		f.warnOfCount(p, fault.Tally{Noun: "edges", Declared: p.edges, Found: found})
	}
	return f, nil
}

func readPreamble(content *bufio.Reader) (problem, error) {
	match := binaryStart().FindSubmatch(unpack.Peek(content))
	if match == nil {
		return problem{}, fault.Refuse(1, "expected the length of a binary DIMACS preamble, and then its comments or problem line")
	}
	length, _ := strconv.Atoi(string(match[1])) // at most seven digits
	skipped := bytes.IndexByte(match[0], '\n') + 1
	text, err := scan.Fill(content, make([]byte, 0, skipped+length), skipped+length)
	if errors.Is(err, io.EOF) && len(text) < skipped+length {
		return problem{}, fault.Tally{Noun: "bytes of preamble", Declared: int64(length), Found: int64(len(text) - skipped)}.Check(1)
	} else if err != nil && !errors.Is(err, io.EOF) {
		return problem{}, err
	}
	// The length's own line stays as a blank one, to keep the line numbers.
	preamble := scan.Head{Text: scan.ConvertReturns(text[skipped-1:]), Whole: true}
	l, _, found := findProblem(&preamble)
	if !found {
		return problem{}, fault.Refuse(1, `the preamble of %d bytes has no problem line, "p edge vertices edges"`, length)
	}
	return parseProblem(l)
}

func triangleBytes(vertices int64) int64 {
	eights := vertices / 8
	return vertices + 4*eights*(eights-1) + vertices%8*eights
}

func readTriangle(in *scan.Input, content io.Reader, vertices int64, edges *csr.EdgeSet) error {
	size := fault.Tally{Noun: "bytes of adjacency matrix", Declared: triangleBytes(vertices)}
	adder := edges.Adder(0)
	var row []byte
	for v := range uint32(vertices) {
		if v%8 == 0 {
			row = append(row, 0)
		}
		n, err := io.ReadFull(content, row)
		if size.Found += int64(n); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return size.Check(0)
		} else if err != nil {
			return size.Explain(err)
		}
		if row[v/8]&(0x7f>>(v%8)) != 0 {
			return fault.Refuse(0, "the adjacency matrix has a bit beyond the diagonal in row %d: the file is damaged, perhaps by a transfer in text mode", v+1)
		}
		for i, b := range row {
			for ; b != 0; b &= b - 1 {
				adder.Add(v, uint32(8*i+7-bits.TrailingZeros8(b)))
			}
		}
		if err := errors.Join(in.Ctx.Err(), in.Budget.Afford(edges.Bytes(), budget.EdgesSoFar)); err != nil {
			return err
		}
	}
	extra, err := io.Copy(io.Discard, content)
	if size.Found += extra; err != nil {
		return err
	}
	return size.Check(0)
}

func writeBinaryDIMACS(w *bufio.Writer, g *graph.Graph) {
	preamble := fmt.Sprintf("p edge %d %d\n", g.Vertices(), g.Edges())
	fmt.Fprintf(w, "%d\n%s", len(preamble), preamble)
	writeRows(w, g, func(text []byte, v int, row []uint32) []byte {
		text = append(text, make([]byte, v/8+1)...)
		for _, u := range row[:len(row)-len(above(v, row))] {
			text[u/8] |= 0x80 >> (u % 8)
		}
		return text
	})
}
