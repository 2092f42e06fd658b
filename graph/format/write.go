package format

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/unpack"
	"github.com/colorfleet/colorfleet/internal/disk"
)

// CheckWritable reports whether WriteFile knows the path's extension.
func CheckWritable(path string) error {
	_, _, err := writerFor(path)
	return err
}

func writerFor(path string) (writeFunc, *unpack.Compression, error) {
	name, c := unpack.SplitCompression(lowerBase(path))
	if err := checkPackable(path, c); err != nil {
		return nil, nil, err
	}
	switch f := formatByExtension(name); {
	case strings.HasSuffix(name, ".csv"):
		return writeCSV, c, nil
	case strings.HasSuffix(name, ".tsv"):
		return writeTSV, c, nil
	case strings.HasSuffix(name, ".txt"):
		return writeSNAP, c, nil
	case f != nil && f.write != nil:
		return f.write, c, nil
	}
	return nil, nil, fmt.Errorf("%s: the extension names no format: use .graph, .gra, .mtx, .col, .col.b, .gr, .edges, .txt, .csv or .tsv, and add .gz, .zst or .xz to compress", path)
}

func checkPackable(path string, c *unpack.Compression) error {
	if c != nil && c.Writer == nil {
		return fmt.Errorf("%s: %s can be read but not written: use .gz, .zst or .xz", path, c.Name)
	}
	return nil
}

// WriteFile writes g in the format and compression that the path's extension
// names. The file appears whole or not at all.
func WriteFile(path string, g *graph.Graph) error {
	write, c, err := writerFor(path)
	if err != nil {
		return err
	}
	return disk.Output(path, func(file *os.File) error {
		return encode(file, c, func(w *bufio.Writer) { write(w, g) })
	})
}

func encode(w io.Writer, c *unpack.Compression, write func(*bufio.Writer)) error {
	if c != nil {
		packer, err := c.Writer(w)
		if err != nil {
			return err
		}
		return errors.Join(encode(packer, nil, write), packer.Close())
	}
	buffered := bufio.NewWriterSize(w, 256<<10)
	write(buffered)
	return buffered.Flush()
}

// writeRows writes what appendRow adds to an empty text for each vertex.
func writeRows(w *bufio.Writer, g *graph.Graph, appendRow func(text []byte, v int, row []uint32) []byte) {
	var text []byte
	for v := range g.Vertices() {
		text = appendRow(text[:0], v, g.Neighbors(v))
		if _, err := w.Write(text); err != nil {
			return
		}
	}
}

// above returns the neighbors that are greater than v.
func above(v int, row []uint32) []uint32 {
	first, _ := slices.BinarySearch(row, uint32(v))
	return row[first:]
}

func appendID(text []byte, id int) []byte { return strconv.AppendInt(text, int64(id), 10) }

func appendPair(text []byte, u int, separator byte, v int) []byte {
	return append(appendID(append(appendID(text, u), separator), v), '\n')
}
