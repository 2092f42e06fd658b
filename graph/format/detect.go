package format

import (
	"errors"
	"slices"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/metis"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// binaryFormatOf returns the binary format that content starts as, if the user's choice allows it, or nil.
func binaryFormatOf(start []byte, chosen *fileFormat) *fileFormat {
	for _, f := range formats() {
		allowed := chosen == nil || chosen.name == f.name || chosen.name == dimacsName && f.name == binaryName
		if allowed && f.isBinary != nil && f.isBinary(start) {
			return &f
		}
	}
	return nil
}

// detectAndRead goes by a format's own marks, such as a banner or a problem line, where there are any.
func detectAndRead(in *scan.Input) (*File, error) {
	for _, f := range formats() {
		if f.isText != nil && f.isText(in) {
			return f.read(in)
		}
	}
	if err := refuseSigned(in, otherFormats); err != nil {
		return nil, err
	}
	if named, _ := formatNamed(in.Hint); named != nil && named.sharesExtension {
		in.Hint = ""
	}
	return readBareRows(in)
}

// readBareRows chooses between METIS, Matrix Market and a table: by the
// name, or by a reading that the file's own counts prove right.
func readBareRows(in *scan.Input) (*File, error) {
	rows := shapeOf(in)
	_, notMETIS := metis.FindHeader(in)
	switch {
	case in.Hint == metisName && !rows.outgrowsHeader() && (notMETIS == nil || !rows.startsWithSizeLine()):
		f, err := readMETIS(in)
		if len(rows.rows) > 0 && rows.rectangular() {
			err = asFormat(err, "METIS")
		}
		return f, err
	case in.Hint != mtxName && (in.Columns != nil || rows.headed && in.Hint == edgeListName):
		return readTable(in)
	}
	if f, err := tryMETIS(in, rows); fault.IsRefusal(err) { // adjacency lists have rows of many lengths too
		if lists, listsErr := withGuess(in, readProvenLists); lists != nil || listsErr != nil && !fault.IsRefusal(listsErr) {
			return lists, listsErr
		}
		return nil, err
	} else if f != nil || err != nil {
		return f, err
	}
	switch {
	case in.Hint == mtxName && (rows.first != nil || len(in.Lines) == 0):
		return readMatrixMarket(in)
	case rows.startsWithSizeLine():
		return tryMatrixMarket(in, rows)
	case in.Hint == "" || slices.ContainsFunc(rules(), func(r rule) bool { return r.format == in.Hint }):
		return readTable(in)
	}
	return readMisnamed(in, rows)
}

// A shape describes the sampled rows from the first that holds only numbers.
type shape struct {
	first    []int64     // that row's numbers, if they can be a header's; empty but not nil if they cannot
	rows     []scan.Line // the rest
	widths   []int       // their distinct numbers of tokens
	numeric  bool        // they hold only numbers
	integers bool        // only whole ones
	headed   bool        // the line above is as wide as the first row, like a table's header
	largest  int64       // in their first two columns
}

func shapeOf(in *scan.Input) shape {
	at := in.FindHeader(scan.IsNumbers)
	if at < 0 {
		return shape{}
	}
	s := shape{first: append([]int64{}, scan.Counts(in.Lines[at].Text)...), rows: in.Lines[at+1:], numeric: true, integers: true}
	s.headed = at > 0 && scan.CountTokens(in.Lines[at-1].Text) == len(s.first)
	for _, l := range s.rows {
		width := 0
		for token, rest := scan.NextToken(l.Text); len(token) > 0; token, rest = scan.NextToken(rest) {
			value, whole := scan.WholeNumber(token)
			s.integers = s.integers && whole
			s.numeric = s.numeric && (whole || scan.IsNumber(token))
			if width++; width <= 2 {
				s.largest = max(s.largest, value)
			}
		}
		if !slices.Contains(s.widths, width) {
			s.widths = append(s.widths, width)
		}
	}
	return s
}

// rectangular reports whether all rows are as wide as the first.
func (s shape) rectangular() bool {
	return len(s.widths) == 0 || len(s.widths) == 1 && s.widths[0] == len(s.first)
}

// outgrowsHeader reports a table with far more rows than its first number, which cannot be a damaged METIS file.
func (s shape) outgrowsHeader() bool {
	return len(s.first) >= 2 && s.rectangular() && int64(len(s.rows)) > 2*s.first[0]+1
}

func (s shape) startsWithSizeLine() bool {
	if len(s.first) != 3 || s.first[0] > graph.MaxVertices || s.headed || !s.numeric || len(s.widths) != 1 {
		return false
	}
	square, pairs := s.first[0] == s.first[1], s.widths[0] == 2
	fits := s.largest <= max(s.first[0], s.first[1]) && int64(len(s.rows)) <= s.first[2]
	return square && pairs || fits && (square || pairs)
}

// tryMETIS returns neither a file nor an error if the content is better left to another reader.
func tryMETIS(in *scan.Input, s shape) (*File, error) {
	h, err := metis.FindHeader(in)
	if err != nil || !s.numeric || int64(len(s.rows)) > h.Vertices {
		return nil, nil
	}
	// Rows of two neighbors each are cycles, which have as many edges as vertices.
	notCycles := len(s.first) == 2 && len(s.rows) > 0 && h.Edges != h.Vertices
	if s.rectangular() && (in.Hint != "" || s.headed || notCycles) {
		return nil, nil
	}
	// Rows of many lengths are no table, so METIS's own verdict on them is the useful one.
	onlyMETIS := len(s.widths) > 1 && (s.integers || h.Code != 0) && !slices.Contains([]string{edgeListName, adjacencyListName, mtxName}, in.Hint) && !s.headed
	rows, err := metis.ReadRows(in, h)
	var tooLarge *budget.Exceeded
	switch {
	case err == nil && rows.Proven() && (rows.Entries > 0 || rows.Count() == h.Vertices && h.Vertices > 1):
		f, err := metisFile(rows)
		if err == nil && s.rectangular() && len(s.rows) > 0 {
			f.warn("read as METIS, though the rows could also be an edge list; --input-format decides")
		}
		return f, err
	case !onlyMETIS && (err == nil || fault.IsRefusal(err) || errors.As(err, &tooLarge)):
		return nil, nil
	case err != nil:
		return nil, asFormat(err, "METIS")
	}
	f, err := metisFile(rows)
	return f, asFormat(err, "METIS")
}

// tryMatrixMarket reads rows under a size line but no banner. With three numbers in
// every row, the first may as well be a weighted loop.
func tryMatrixMarket(in *scan.Input, s shape) (*File, error) {
	f, err := readMatrixMarket(in)
	if !fault.IsRefusal(err) || !s.rectangular() {
		return f, asFormat(err, "Matrix Market")
	}
	if f, err = readEdgeList(in); err == nil {
		f.warn("the first row was read as an edge; if it is a Matrix Market size line, the file does not have its %d entries", s.first[2])
	}
	return f, err
}

// readMisnamed reads a file that lacks the header that its name promises.
func readMisnamed(in *scan.Input, s shape) (*File, error) {
	named, _ := formatNamed(in.Hint)
	if len(s.first) < 2 || len(s.rows) == 0 || !s.rectangular() || scan.IsDIMACSComment(in.Lines[0].Text) {
		return named.read(in)
	}
	f, err := readEdgeList(in)
	if err == nil {
		f.warn("the name suggests the format %s, but the content has no such header: read as an edge list", named.name)
	}
	return f, err
}

// asFormat adds to a refusal which format was guessed.
func asFormat(err error, name string) error {
	if refusal, ok := errors.AsType[*fault.Refusal](err); ok {
		refusal.Cause += " (read as " + name + "; --input-format overrides)"
	}
	return err
}
