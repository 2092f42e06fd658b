package format

import (
	"bufio"
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/table"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

// Matrix Market: a banner, a size line, then entries. Every stored entry of a
// coordinate file counts, whatever its value.

var mtxBannerStart = lazy.Regexp(`(?i)^[\s"]*%+\s*MatrixMarket(\W*$|\W+(matrix|vector|graph|tensor)\b)`)

// mtxBanner is the banner's line and its words in lower case. It is zero if there is none.
type mtxBanner struct {
	line  int64
	words []string
}

func (b mtxBanner) has(word string) bool { return slices.Contains(b.words, word) }

// mirrored also holds for "skew-symmetric", which is two words.
func (b mtxBanner) mirrored() bool { return b.has("symmetric") || b.has("hermitian") || b.has("skew") }

func findMTXBanner(in *scan.Input) mtxBanner {
	end := int64(math.MaxInt64)
	if at := in.FindHeader(scan.IsNumbers); at >= 0 {
		end = in.Lines[at].Number
	} else if len(in.Lines) > 0 {
		end = in.Lines[0].Number
	}
	for l := range in.Above(end) {
		if bytes.IndexByte(l.Text, '%') >= 0 && mtxBannerStart().Match(l.Text) {
			words := strings.FieldsFunc(strings.ToLower(string(l.Text)), func(r rune) bool { return r < 'a' || r > 'z' })
			return mtxBanner{l.Number, words}
		}
	}
	return mtxBanner{}
}

func hasMTXBanner(in *scan.Input) bool { return findMTXBanner(in).line > 0 }

func readMatrixMarket(in *scan.Input) (*File, error) {
	banner := findMTXBanner(in)
	if banner.has("vector") || banner.has("tensor") {
		return nil, fault.Refuse(banner.line, "this Matrix Market file holds a vector or tensor, not a matrix")
	}
	at := in.FindHeader(scan.IsMeantAsHeader)
	if at < 0 {
		return nil, in.Missing(`a Matrix Market size line, "rows columns entries"`)
	}
	sizeLine, entries := in.Lines[at], in.Lines[at+1:]
	size := scan.Counts(sizeLine.Text)
	f := &File{Format: mtxName, FirstID: 1}
	scan.WarnOfTitle(f.warn, in.Lines[:at])
	switch {
	case banner.has("array") && len(size) == 2:
		return f.readMTXArray(in, banner, sizeLine)
	case banner.has("array") && (len(size) != 3 || len(entries) > 0 && scan.CountTokens(entries[0].Text) < 2):
		return nil, fault.Refuse(sizeLine.Number, `expected an array's size line, "rows columns", found %s`, fault.Excerpt(sizeLine.Text))
	case len(size) != 3 || isFirstEntry(size, entries):
		return readMTXWithoutSize(in, banner, in.Lines[at:], f)
	}
	shape := scan.Shape{Line: sizeLine.Number, Rows: size[0], Columns: size[1], Mirrored: banner.mirrored(), Entries: size[2], TextBytes: 3 * size[2]}
	width := 0
	if len(entries) > 0 {
		width = scan.CountTokens(entries[0].Text)
	}
	return f.readEntries(in, sizeLine.Next(), shape, size[2], width)
}

// isFirstEntry reports whether three whole numbers are an entry like those
// below, and no size line: the entries outnumber the third, and most lie outside the first two.
func isFirstEntry(size []int64, entries []scan.Line) bool {
	outside := 0
	for _, l := range entries {
		row, column, ok := scan.LeadingPair(l.Text)
		if !ok || scan.CountTokens(l.Text) != 3 {
			return false
		}
		if row > size[0] || column > size[1] {
			outside++
		}
	}
	return int64(len(entries)) > size[2] && 2*outside > len(entries)
}

// readMTXWithoutSize reads entries as an edge list. A first line unlike the rest is a broken size line, and is refused.
func readMTXWithoutSize(in *scan.Input, banner mtxBanner, rows []scan.Line, f *File) (*File, error) {
	width := scan.CountTokens(rows[0].Text)
	_, _, isPair := scan.LeadingPair(rows[0].Text)
	if !isPair || !scan.IsNumbers(rows[0].Text) || len(rows) > 1 && scan.CountTokens(rows[1].Text) != width {
		cause := fmt.Sprintf(`expected a size line of three counts, "rows columns entries", found %s`, fault.Excerpt(rows[0].Text))
		if banner.line == 0 {
			cause = "no Matrix Market banner, and " + cause
		}
		if slices.ContainsFunc(rows[1:], func(l scan.Line) bool {
			row, column, ok := scan.LeadingPair(l.Text)
			return ok && min(row, column) == 0
		}) {
			cause += "; the entries also use 0-based ids"
		}
		return nil, fault.Refuse(rows[0].Number, "%s", cause)
	}
	if in.AsStored {
		f.warn("line %d: no size line: the largest indices give the size, so a cut or an empty last row or column would go unnoticed", rows[0].Number)
		return f.readUncountedEntries(in, rows[0].Here(), banner.mirrored())
	}
	f.warn("line %d: no size line: read as an edge list, so a cut or a vertex without edges would go unnoticed", rows[0].Number)
	t := table.OfNumbers(rows[0].Here(), width)
	content, err := t.Read(in, f.warn)
	f.take(content)
	return f, err
}

// An arrayCursor walks a Matrix Market array column by column: all of it, or the lower triangle.
type arrayCursor struct {
	rows        int64
	triangle    bool
	diagonal    int64 // how far below the diagonal a triangle starts
	row, column int64
}

func (a *arrayCursor) advance() {
	if a.row++; a.row < a.rows {
		return
	}
	if a.column, a.row = a.column+1, 0; a.triangle {
		a.row = a.column + a.diagonal
	}
}

// readMTXArray reads a dense matrix, in which a value other than zero is an entry.
func (f *File) readMTXArray(in *scan.Input, banner mtxBanner, sizeLine scan.Line) (*File, error) {
	size := scan.Counts(sizeLine.Text)
	n := size[0]
	cursor := arrayCursor{rows: n, triangle: banner.mirrored()}
	numbers, perValue := fault.Tally{Noun: "values", Declared: n * size[1]}, int64(1)
	if banner.has("skew") {
		cursor.diagonal, cursor.row = 1, 1
	}
	if cursor.triangle {
		numbers.Declared = n*(n+1)/2 - n*cursor.diagonal
	}
	if banner.has("complex") {
		numbers.Noun, numbers.Declared, perValue = "real and imaginary parts", 2*numbers.Declared, 2
	}
	m, err := in.NewMatrix(scan.Shape{Line: sizeLine.Number, Rows: n, Columns: size[1], Mirrored: cursor.triangle, TextBytes: numbers.Declared})
	if err != nil {
		return nil, err
	}
	scratch := make([][]bool, in.Threads)
	end, err := in.Scan(sizeLine.Next(), func(c *scan.Chunk) error {
		nonzero, err := parseValues(c, scratch[c.Worker][:0])
		if err != nil {
			return err
		}
		scratch[c.Worker] = nonzero
		return c.InTurn(func() error {
			for _, isEntry := range nonzero {
				if numbers.Found++; isEntry && numbers.Found <= numbers.Declared {
					m.Adder(c.Worker).Add(uint32(cursor.row), uint32(cursor.column))
				}
				if numbers.Found%perValue == 0 {
					cursor.advance()
				}
			}
			return m.Afford()
		})
	})
	if err != nil {
		return nil, numbers.Explain(err)
	}
	if err := numbers.Check(end.LastLine); err != nil {
		return nil, err
	}
	return f.build(m)
}

// parseValues appends for each number in a chunk whether it differs from zero.
func parseValues(c *scan.Chunk, nonzero []bool) ([]bool, error) {
	for start := 0; start < len(c.Text); {
		line := c.RestOfLine(start)
		for token, rest := scan.NextToken(line); len(token) > 0; token, rest = scan.NextToken(rest) {
			if !scan.IsNumber(token) {
				return nil, c.Refuse(start, scan.NotANumber(token))
			}
			nonzero = append(nonzero, !scan.IsZero(token))
		}
		start += len(line) + 1
	}
	return nonzero, nil
}

func writeMatrixMarket(w *bufio.Writer, g *graph.Graph) {
	fmt.Fprintf(w, "%s\n%d %d %d\n", "%%MatrixMarket matrix coordinate pattern symmetric", g.Vertices(), g.Vertices(), g.Edges())
	writeRows(w, g, func(text []byte, column int, row []uint32) []byte {
		for _, u := range above(column, row) { // the lower triangle, column by column
			text = appendPair(text, int(u)+1, ' ', column+1)
		}
		return text
	})
}
