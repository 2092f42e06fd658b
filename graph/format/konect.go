package format

import (
	"bytes"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// KONECT's bipartite networks are edge lists under the comment "% bip", in which each
// column numbers its own vertices: matrices. A second comment may count the entries, rows and columns.

// findKONECTBipartite returns the line of that comment, or 0, and the counts below it, or nil.
func findKONECTBipartite(in *scan.Input) (line int64, size []int64) {
	for l := range in.All() {
		comment, isComment := bytes.CutPrefix(bytes.TrimSpace(l.Text), []byte("%"))
		switch kind, _ := scan.NextToken(comment); {
		case line > 0 && isComment && len(scan.Counts(comment)) == 3:
			return line, scan.Counts(comment)
		case line > 0, len(in.Lines) > 0 && l.Number >= in.Lines[0].Number:
			return line, nil
		case isComment && bytes.EqualFold(kind, []byte("bip")):
			line = l.Number
		}
	}
	return line, nil
}

func isKONECTBipartite(in *scan.Input) bool {
	line, _ := findKONECTBipartite(in)
	return line > 0 && in.Columns == nil
}

func readKONECTBipartite(in *scan.Input) (*File, error) {
	line, size := findKONECTBipartite(in)
	if !in.AsStored {
		return nil, fault.Refuse(line, "this KONECT network is bipartite, a rectangular matrix in which each column numbers its own vertices from 1: %s. "+
			"If the two columns do share one numbering, say so with --columns 1,2", scan.ColorItsLines)
	}
	f, top := &File{Format: edgeListName, FirstID: 1}, scan.Position{Line: 1}
	if size == nil {
		return f.readUncountedEntries(in, top, false)
	}
	shape := scan.Shape{Line: line + 1, Rows: size[1], Columns: size[2]} // entries may repeat, and so promise nothing
	return f.readEntries(in, top, shape, size[0], 2)
}
