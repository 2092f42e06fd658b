package format

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/unpack"
	"github.com/colorfleet/colorfleet/internal/csr"
	"github.com/colorfleet/colorfleet/internal/disk"
)

// Matrix is a sparse matrix as it was read. Its other fields are as in File,
// and name the rows and the columns alike.
type Matrix struct {
	Pattern  *graph.Pattern
	Format   string
	Warnings []string
	FirstID  int
	Labels   *Labels
}

// ReadMatrixFile reads the matrix in a file as it is stored: unsymmetric or
// rectangular, with its diagonal and its stored zeros, and with a symmetric
// file's triangle mirrored. A file that holds only a graph stands for its
// adjacency matrix with a full diagonal. The errors are ReadFile's.
func ReadMatrixFile(ctx context.Context, path string, opts Options) (*Matrix, error) {
	return fromFile(ctx, path, opts, ReadMatrix)
}

// ReadMatrix is ReadMatrixFile for content that is open already.
func ReadMatrix(ctx context.Context, content *io.SectionReader, opts Options) (*Matrix, error) {
	f, err := read(ctx, content, opts, reading{asStored: true})
	if err != nil {
		return nil, err
	}
	if g := f.Graph; f.pattern == nil {
		n := int64(g.Vertices())
		need := 2*csr.Bytes(n, g.Edges()) + 4*n
		if err := budget.New(opts.MemoryLimit).Afford(need, "the graph's adjacency matrix"); err != nil {
			return nil, nameError(err, opts.Name)
		}
		f.pattern = g.Pattern()
	}
	return &Matrix{f.pattern, f.Format, f.Warnings, f.FirstID, f.Labels}, nil
}

// build gives f the graph or the pattern of a matrix whose entries have all been read.
func (f *File) build(m *scan.Matrix) (_ *File, err error) {
	f.Graph, f.pattern, err = m.Build()
	return f, err
}

// WriteMatrix writes p as a general pattern in Matrix Market's format, compressed
// if the path's extension says so. The file appears whole or not at all.
func WriteMatrix(path string, p *graph.Pattern) error {
	_, c := unpack.SplitCompression(lowerBase(path))
	if err := checkPackable(path, c); err != nil {
		return err
	}
	return disk.Output(path, func(file *os.File) error {
		return encode(file, c, func(w *bufio.Writer) { writePattern(w, p) })
	})
}

func writePattern(w *bufio.Writer, p *graph.Pattern) {
	fmt.Fprintf(w, "%s\n%d %d %d\n", "%%MatrixMarket matrix coordinate pattern general", p.Rows(), p.Columns(), p.Entries())
	for column := range p.Columns() {
		for _, row := range p.Column(column) {
			if _, err := w.Write(appendPair(w.AvailableBuffer(), int(row)+1, ' ', column+1)); err != nil {
				return
			}
		}
	}
}
