package catalog

import (
	"bufio"
	"encoding/binary"
	"io"
	"os"
	"strconv"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/disk"
)

// Input is a format in which a program takes its graph. docs/own-colorers.md describes each.
type Input string

// The formats that a definition can ask for.
const (
	METIS        Input = "metis"
	MatrixMarket Input = "mtx"
	DIMACS       Input = "dimacs"
	EdgeList     Input = "edgelist"
	CSR          Input = "csr"
)

const csrMagic = "colorcsr"

// Extension returns how the name of such a file ends. Many programs go by that.
func (in Input) Extension() string {
	return map[Input]string{METIS: ".graph", MatrixMarket: ".mtx", DIMACS: ".col", EdgeList: ".edges", CSR: ".csr"}[in]
}

// FirstVertex returns the number of the first vertex.
func (in Input) FirstVertex() int {
	if in == EdgeList || in == CSR {
		return 0
	}
	return 1
}

// HidesIsolated reports whether a vertex without neighbors is absent from the file.
func (in Input) HidesIsolated() bool { return in == EdgeList }

// Write writes g to a path that ends in the format's extension.
func (in Input) Write(path string, g *graph.Graph) error {
	switch in {
	case EdgeList:
		return disk.Replace(path, func(file *os.File) error { return writeEdges(file, g) })
	case CSR:
		return disk.Replace(path, func(file *os.File) error { return writeCSR(file, g) })
	}
	return format.WriteFile(path, g)
}

// writeEdges differs from the format package's edge lists, which keep an isolated vertex as a loop: no program could color that.
func writeEdges(w io.Writer, g *graph.Graph) error {
	out := bufio.NewWriterSize(w, 256<<10)
	for v := range g.Vertices() {
		for _, u := range g.Neighbors(v) {
			if int(u) > v {
				line := append(strconv.AppendInt(out.AvailableBuffer(), int64(v), 10), ' ')
				// Flush reports the first error.
				_, _ = out.Write(append(strconv.AppendInt(line, int64(u), 10), '\n'))
			}
		}
	}
	return out.Flush()
}

func writeCSR(w io.Writer, g *graph.Graph) error {
	offsets, neighbors := g.CSR()
	out := bufio.NewWriterSize(w, 256<<10)
	// Flush reports the first error.
	_, _ = out.WriteString(csrMagic)
	for _, numbers := range [][]int64{{int64(g.Vertices()), int64(len(neighbors))}, offsets} {
		for _, n := range numbers {
			_, _ = out.Write(binary.LittleEndian.AppendUint64(out.AvailableBuffer(), uint64(n)))
		}
	}
	for _, u := range neighbors {
		_, _ = out.Write(binary.LittleEndian.AppendUint32(out.AvailableBuffer(), u))
	}
	return out.Flush()
}
