// Package boeing reads Harwell-Boeing and Rutherford-Boeing matrices, as Duff,
// Grimes and Lewis describe them in their users' guides of 1992 and 1997.
package boeing

import (
	"bytes"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// A kind is a matrix's type in three lower-case letters: its values, its symmetry, and "a" for assembled or "e" for elemental.
type kind string

func (k kind) hasValues() bool { return k[0] != 'p' && k[0] != 'q' }
func (k kind) complex() bool   { return k[0] == 'c' }
func (k kind) mirrored() bool  { return k[1] != 'u' && k[1] != 'r' }
func (k kind) elemental() bool { return k[2] == 'e' }

// rectangularElements have a list of rows and then a list of columns, where others have one list for both.
func (k kind) rectangularElements() bool { return k[1:] == "re" }

// parseTypeLine returns a header's third line: the kind, and three or four counts. The kind is empty for any other line.
func parseTypeLine(line []byte) (kind, []int64) {
	word, rest := scan.NextToken(line)
	if len(word) != 3 {
		return "", nil
	}
	k, size := bytes.ToLower(word), scan.Counts(rest)
	if len(k) != 3 || len(size) < 3 || !bytes.ContainsAny(k[:1], "rcipq") || !bytes.ContainsAny(k[1:2], "suhzr") || !bytes.ContainsAny(k[2:], "ae") {
		return "", nil
	}
	return kind(k), append(size, 0)
}

// Extensions lists the usual ends of a file's name: ".rb", ".hb", or the matrix's type.
func Extensions() []string {
	return []string{".rb", ".hb", ".rua", ".rsa", ".rra", ".rza", ".cua", ".csa", ".cha", ".iua", ".isa", ".ira", ".pua", ".psa", ".pra", ".rue", ".rse", ".pue", ".pse"}
}

// supplements names what a Rutherford-Boeing file may hold in place of a matrix, by the start of its second line.
var supplements = [][2]string{
	{"ord", "orderings"},
	{"rhs", "right-hand side vectors"},
	{"sln", "solution vectors"},
	{"est", "vectors that estimate solutions"},
	{"evl", "eigenvalues"},
	{"svl", "singular values"},
	{"evc", "eigenvectors"},
	{"svc", "singular vectors"},
	{"sbv", "Schur basis vectors"},
	{"sbm", "a Schur basis matrix"},
	{"sbp", "Schur basis parameters"},
	{"ipt", "a partition"},
	{"icv", "a covering"},
	{"lvl", "Laplacian values"},
	{"lvc", "Laplacian vectors"},
	{"geo", "geometry"},
	{"avl", "auxiliary values"},
}

// topLines returns the first lines as they are, since a title may be blank or look like a comment.
func topLines(in *scan.Input) (lines []scan.Line) {
	const most = scan.MostTitleLines + 5
	for l := range in.All() {
		if lines = append(lines, l); len(lines) == most {
			break
		}
	}
	return lines
}

func isFormatLine(line []byte) bool {
	formats := splitFormats(line)
	return bytes.HasPrefix(bytes.TrimSpace(line), []byte("(")) && len(formats) > 0 && parseFormat(formats[0]) != nil
}

// supplementIn returns what a file holds that is not a matrix, or "".
func supplementIn(lines []scan.Line) string {
	if len(lines) < 3 || !isFormatLine(lines[2].Text) {
		return ""
	}
	start := strings.ToLower(string(lines[1].Text[:min(3, len(lines[1].Text))]))
	if at := slices.IndexFunc(supplements, func(s [2]string) bool { return s[0] == start }); at >= 0 {
		return supplements[at][1]
	}
	return ""
}

// findTypeLine returns the index of the line that has the matrix's type, below the counts of lines, or -1.
func findTypeLine(lines []scan.Line) int {
	for i := 1; i < len(lines); i++ {
		k, _ := parseTypeLine(lines[i].Text)
		if k != "" && lineCounts(lines[i-1].Text) != nil && (i+1 == len(lines) || bytes.ContainsAny(lines[i+1].Text, "(")) {
			return i
		}
	}
	return -1
}

// lineCounts returns the lines in all, and those of pointers, indices, values and right-hand sides, or nil.
func lineCounts(line []byte) []int64 {
	var counts []int64
	for word := range bytes.FieldsSeq(line) {
		count, ok := scan.WholeNumber(word)
		if counts = append(counts, count); !ok || count < 0 || len(counts) > 5 {
			return nil
		}
	}
	if len(counts) < 3 {
		return nil
	}
	return append(counts, 0, 0)
}

// Matches reports whether the text starts with one of the formats' headers.
func Matches(in *scan.Input) bool {
	lines := topLines(in)
	return findTypeLine(lines) >= 0 || supplementIn(lines) != ""
}

type header struct {
	kind
	scan.Shape
	pointers, indices, values int64 // how many there are

	pointerFields, indexFields layout
	valueFields, sideFields    layout // nil if their formats are missing or unknown
	valueLines, sideLines      int64  // the sides are the right-hand ones
	body                       scan.Position
}

func readHeader(in *scan.Input) (*header, error) {
	lines := topLines(in)
	if held := supplementIn(lines); held != "" {
		return nil, fault.Refuse(2, "this Rutherford-Boeing file holds %s, not a matrix: name the matrix's own file", held)
	}
	at := findTypeLine(lines)
	if at < 0 {
		return nil, in.Missing(`a Harwell-Boeing header, with a title, counts of lines, a type such as "RUA" and Fortran formats`)
	}
	counts := lineCounts(lines[at-1].Text)
	h := &header{valueLines: counts[3], sideLines: counts[4]}
	last := at + 1
	if h.sideLines > 0 {
		last++ // a line describes them
	}
	if last >= len(lines) {
		return nil, fault.Refuse(lines[len(lines)-1].Number, "the file is cut short within its header")
	}
	h.body = lines[last].Next()
	h.readSize(lines[at])
	return h, h.readFormats(lines[at+1])
}

func (h *header) readSize(l scan.Line) {
	var size []int64
	h.kind, size = parseTypeLine(l.Text)
	h.pointers, h.indices, h.values = size[1]+1, size[2], size[2]
	h.Shape = scan.Shape{Line: l.Number, Rows: size[0], Columns: size[1], Mirrored: h.mirrored(), Entries: h.indices}
	if h.elemental() { // the "columns" are the elements, which overlap
		h.Columns, h.Entries, h.Mirrored, h.values = h.Rows, 0, false, size[3]
	}
	if h.rectangularElements() {
		h.pointers += size[1]
	}
	if h.complex() {
		h.values *= 2
	}
	h.TextBytes = h.pointers + h.indices
}

func (h *header) readFormats(l scan.Line) error {
	formats := append(splitFormats(l.Text), "", "", "", "")
	h.pointerFields, h.indexFields = parseFormat(formats[0]), parseFormat(formats[1])
	if h.pointerFields == nil || h.indexFields == nil {
		return fault.Refuse(l.Number, `expected the Fortran formats of the pointers and the indices, such as "(16I5) (16I5)", found %s`, fault.Excerpt(l.Text))
	}
	h.valueFields, h.sideFields = parseFormat(formats[2]), parseFormat(formats[3])
	// The values are not needed, so where the header's two accounts of them differ, the shorter one will do.
	switch {
	case !h.hasValues():
		h.valueLines, h.values = 0, 0
	case h.valueFields != nil && h.values > 0:
		h.valueLines = min(h.valueLines, h.valueFields.lines(h.values))
	}
	return nil
}
