package coloring

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"runtime"
	"strconv"

	"github.com/klauspost/compress/gzip"

	"github.com/colorfleet/colorfleet/internal/csr"
)

// Names appends the name of vertex v, spelled as in the input. It is safe for concurrent use.
type Names func(dst []byte, v int) []byte

// Numbered names the vertices by number, from first.
func Numbered(first int) Names {
	return func(dst []byte, v int) []byte { return strconv.AppendInt(dst, int64(first+v), 10) }
}

// EncodeNames returns the stored form of vertex names: one a line, in gzip.
func EncodeNames(names Names, vertices int) ([]byte, error) {
	var out bytes.Buffer
	compressor, err := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	if err != nil {
		return nil, err
	}
	if err := writeLines(compressor, vertices, names); err != nil {
		return nil, err
	}
	err = compressor.Close()
	return out.Bytes(), err
}

// DecodeNames reads the stored names of so many vertices.
func DecodeNames(stored []byte, vertices int) (Names, error) {
	var text []byte
	starts := []int{0}
	err := eachLine(stored, func(line []byte) error {
		text = append(text, line...)
		starts = append(starts, len(text))
		return nil
	})
	if err == nil && len(starts)-1 != vertices {
		err = fmt.Errorf("there are %d for %d vertices", len(starts)-1, vertices)
	}
	if err != nil {
		return nil, fmt.Errorf("the stored vertex names are %w: %w", ErrDamaged, err)
	}
	return func(dst []byte, v int) []byte { return append(dst, text[starts[v]:starts[v+1]]...) }, nil
}

// WriteTable writes a line of VERTEX<TAB>COLOR for each vertex, in vertex order.
func WriteTable(w io.Writer, names Names, colors []uint32) error {
	return writeLines(w, len(colors), func(dst []byte, v int) []byte {
		return strconv.AppendUint(append(names(dst, v), '\t'), uint64(colors[v]), 10)
	})
}

// writeLines spells batches of lines side by side, since that takes longer than writing them.
func writeLines(w io.Writer, lines int, appendLine func(dst []byte, i int) []byte) error {
	const batchLines, batchesPerRound = 8 << 10, 16
	texts := make([][]byte, batchesPerRound)
	for from := 0; from < lines; from += batchLines * batchesPerRound {
		batches := min(batchesPerRound, (lines-from+batchLines-1)/batchLines)
		_ = csr.Each(context.Background(), runtime.GOMAXPROCS(0), batches, func(_, batch int) error {
			text, start := texts[batch][:0], from+batch*batchLines
			for i := start; i < min(start+batchLines, lines); i++ {
				text = append(appendLine(text, i), '\n')
			}
			texts[batch] = text
			return nil
		})
		for _, text := range texts[:batches] {
			if _, err := w.Write(text); err != nil {
				return err
			}
		}
	}
	return nil
}
