package main

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"github.com/colorfleet/colorfleet/graph"
)

// writers has the formats that colorfleet only reads, by extension. They leave errors to Flush.
var writers = map[string]func(*bufio.Writer, *graph.Graph){
	".rb":      writeBoeing,
	".npz":     writeNPZ,
	".graphml": declaring(`<graphml><graph edgedefault="undirected">`, `<node id="n%d"/>`, `<edge source="n%d" target="n%d"/>`, "</graph></graphml>"),
	".gml":     declaring("graph [", `node [ id %d label "v%[1]d" ]`, "edge [ source %d target %d ]", "]"),
	".net":     writePajek,
	".ligra":   writeLigra,
	".g6":      writeGraph6,
	".s6":      writeSparse6,
	".adjlist": listing("%d"),
	".sif":     listing("%d pp"),
	".matrix":  writeDense,
}

// edges yields each edge with its higher end first, in order.
func edges(g *graph.Graph) iter.Seq2[int, int] {
	return func(yield func(v, u int) bool) {
		for v := range g.Vertices() {
			for _, u := range g.Neighbors(v) {
				if int(u) < v && !yield(v, int(u)) {
					return
				}
			}
		}
	}
}

func declaring(start, node, edge, end string) func(*bufio.Writer, *graph.Graph) {
	return func(w *bufio.Writer, g *graph.Graph) {
		fmt.Fprintln(w, start)
		for v := range g.Vertices() {
			fmt.Fprintf(w, node+"\n", v+1)
		}
		for v, u := range edges(g) {
			fmt.Fprintf(w, edge+"\n", v+1, u+1)
		}
		fmt.Fprintln(w, end)
	}
}

// listing writes each vertex in the given form, and then its neighbors.
func listing(start string) func(*bufio.Writer, *graph.Graph) {
	return func(w *bufio.Writer, g *graph.Graph) {
		for v := range g.Vertices() {
			fmt.Fprintf(w, start+" %[1]d", v) // a loop keeps a vertex without neighbors
			for _, u := range g.Neighbors(v) {
				fmt.Fprint(w, " ", u)
			}
			fmt.Fprintln(w)
		}
	}
}

func writeDense(w *bufio.Writer, g *graph.Graph) {
	for v := range g.Vertices() {
		row := bytes.Repeat([]byte("0,"), g.Vertices())
		for _, u := range g.Neighbors(v) {
			row[2*u] = '1'
		}
		fmt.Fprintf(w, "%s\n", row[:len(row)-1])
	}
}

func writePajek(w *bufio.Writer, g *graph.Graph) {
	fmt.Fprintln(w, "*Vertices", g.Vertices())
	for v := range g.Vertices() {
		fmt.Fprintf(w, "%d \"v%[1]d\"\n", v+1)
	}
	fmt.Fprintln(w, "*Edges")
	for v, u := range edges(g) {
		fmt.Fprintln(w, v+1, u+1)
	}
}

// writeFields writes numbers from first, so many to a line.
func writeFields[T int64 | uint32](w *bufio.Writer, numbers []T, first T, perLine int, verb string) {
	for line := range slices.Chunk(numbers, perLine) {
		for _, number := range line {
			fmt.Fprintf(w, verb, number+first)
		}
		fmt.Fprintln(w)
	}
}

func writeLigra(w *bufio.Writer, g *graph.Graph) {
	offsets, neighbors := g.CSR()
	fmt.Fprintf(w, "AdjacencyGraph\n%d\n%d\n", g.Vertices(), len(neighbors))
	writeFields(w, offsets[:g.Vertices()], 0, 1, "%d")
	writeFields(w, neighbors, 0, 1, "%d")
}

func writeBoeing(w *bufio.Writer, g *graph.Graph) {
	offsets, neighbors := g.CSR()
	pointerLines, indexLines := (len(offsets)+7)/8, (len(neighbors)+9)/10
	fmt.Fprintf(w, "a graph\n%14d%14d%14d%14d\n", pointerLines+indexLines, pointerLines, indexLines, 0)
	fmt.Fprintf(w, "pua%25d%14d%14d%14d\n(8I10)          (10I8)\n", g.Vertices(), g.Vertices(), len(neighbors), 0)
	writeFields(w, offsets, 1, 8, "%10d")
	writeFields(w, neighbors, 1, 10, "%8d")
}

func writeNPZ(w *bufio.Writer, g *graph.Graph) {
	offsets, neighbors := g.CSR()
	archive := zip.NewWriter(w)
	array := func(name, descr string, length int, content any) {
		header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%d,), }\n", descr, length)
		if member, err := archive.Create(name + ".npy"); err == nil {
			fmt.Fprintf(member, "\x93NUMPY\x01\x00%c\x00%s", len(header), header)
			_ = binary.Write(member, binary.LittleEndian, content)
		}
	}
	array("indices", "<u4", len(neighbors), neighbors)
	array("indptr", "<i8", len(offsets), offsets)
	array("format", "|S3", 1, []byte("csr"))
	array("shape", "<i8", 2, []int64{int64(g.Vertices()), int64(g.Vertices())})
	array("data", "|b1", len(neighbors), make([]byte, len(neighbors)))
	_ = archive.Close()
}

// sixBits writes six bits to a character.
type sixBits struct {
	w     *bufio.Writer
	held  uint64
	count int
}

func (s *sixBits) put(value, width int) {
	for s.held, s.count = s.held<<width|uint64(value), s.count+width; s.count >= 6; s.count -= 6 {
		_ = s.w.WriteByte('?' + byte(s.held>>(s.count-6)&63))
	}
}

// startSixBits writes the number of vertices in its longest form, which holds any.
func startSixBits(w *bufio.Writer, mark string, g *graph.Graph) *sixBits {
	s := &sixBits{w: w}
	fmt.Fprint(w, mark, "~~")
	s.put(g.Vertices(), 36)
	return s
}

// end fills the last character with the given bit.
func (s *sixBits) end(padding int) {
	for s.count > 0 {
		s.put(padding, 1)
	}
	fmt.Fprintln(s.w)
}

func writeGraph6(w *bufio.Writer, g *graph.Graph) {
	s := startSixBits(w, "", g)
	for v := range g.Vertices() {
		for u, row := 0, g.Neighbors(v); u < v; u++ {
			bit := 0
			if len(row) > 0 && int(row[0]) == u {
				bit, row = 1, row[1:]
			}
			s.put(bit, 1)
		}
	}
	s.end(0)
}

func writeSparse6(w *bufio.Writer, g *graph.Graph) {
	s, width, current := startSixBits(w, ":", g), 1+bits.Len(uint(g.Vertices()-1)), 0
	for v, u := range edges(g) {
		if v > current {
			s.put(v, width)
			current = v
		}
		s.put(u, width)
	}
	s.end(1)
}
