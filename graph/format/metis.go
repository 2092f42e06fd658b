package format

import (
	"bufio"
	"fmt"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/metis"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// METIS and Chaco: a header "n m [fmt [ncon]]", then row v lists the neighbors of
// vertex v, from 1.

func readMETIS(in *scan.Input) (*File, error) {
	h, err := metis.FindHeader(in)
	if err != nil {
		return nil, err
	}
	rows, err := metis.ReadRows(in, h)
	if err != nil {
		return nil, err
	}
	return metisFile(rows)
}

func metisFile(rows *metis.Rows) (f *File, err error) {
	f = &File{Format: metisName, FirstID: 1}
	f.Graph, err = rows.Graph(f.warn)
	return f, err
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
