package scan

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"iter"
	"slices"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

const (
	// SampleLines is how many lines of data detection looks at.
	SampleLines = 200
	// MostTitleLines is how much text that is no comment may stand above a header.
	MostTitleLines = 20
	// mostHeadBytes is how far into a file its header may lie.
	mostHeadBytes = 64 << 20
)

// The Head is the start of the text, from which the format and its header are read.
type Head struct {
	Text  []byte
	Whole bool   // text is all there is
	Lines []Line // the first that are neither blank nor comments
}

// A Line is a line of the head, without its newline.
type Line struct {
	Text       []byte
	Number     int64
	Start, End int // in the head; end is past the newline
}

// A Position is where a line starts.
type Position struct {
	Offset int
	Line   int64
}

// Here returns where the line starts.
func (l Line) Here() Position { return Position{l.Start, l.Number} }

// Next returns where the line below starts.
func (l Line) Next() Position { return Position{l.End, l.Number + 1} }

// ReadHead decodes the content as text, and reads as much of it as detection needs.
func (in *Input) ReadHead(content *bufio.Reader) error {
	in.reopen = func() (io.Reader, error) {
		again, err := in.Open()
		if err != nil {
			return nil, err
		}
		return decodeText(again), nil
	}
	return in.fillHead(decodeText(content))
}

func (in *Input) fillHead(text io.Reader) error {
	in.rest = text
	for size := 64 << 10; ; size *= 4 {
		if err := in.Budget.Afford(int64(len(in.Text)), "the text above the first edges"); err != nil {
			return err
		}
		var err error
		in.Text, err = Fill(in.rest, slices.Grow(in.Text, size-len(in.Text)), size)
		in.Whole = errors.Is(err, io.EOF)
		in.sample()
		if err != nil && !in.Whole && len(in.Lines) < 2 {
			return err
		}
		// Any other error comes up again in the scan, which can add the counts.
		if err != nil || in.suffices() {
			return nil
		}
	}
}

// suffices settles for fewer lines where they are very long.
func (h *Head) suffices() bool {
	return len(h.Lines) >= SampleLines || len(h.Text) >= mostHeadBytes ||
		len(h.Text) >= 1<<20 && (len(h.Lines) > 2 || h.FindHeader(IsNumbers) >= 0)
}

// Fill reads until buffer has size bytes, or an error comes.
func Fill(r io.Reader, buffer []byte, size int) ([]byte, error) {
	for len(buffer) < size {
		n, err := r.Read(buffer[len(buffer):size])
		if buffer = buffer[:len(buffer)+n]; err != nil {
			return buffer, err
		}
	}
	return buffer, nil
}

// sample collects the lines. Of a long run of DIMACS comments, which may also
// be edges of a vertex "c", it keeps the start and then waits for what follows.
func (h *Head) sample() {
	h.Lines = nil
	onlyC := true
	for l := range h.All() {
		if IsBlank(l.Text) || IsComment(l.Text) || l.Number == 1 && DeclaredDelimiter(l.Text) != 0 {
			continue
		}
		onlyC = onlyC && IsDIMACSComment(l.Text)
		if onlyC && len(h.Lines) >= 2 {
			continue
		}
		if h.Lines = append(h.Lines, l); len(h.Lines) == SampleLines {
			return
		}
	}
}

// All yields every complete line.
func (h *Head) All() iter.Seq[Line] {
	return func(yield func(Line) bool) {
		var l Line
		for text := range bytes.Lines(h.Text) {
			if !h.Whole && text[len(text)-1] != '\n' {
				return
			}
			l = Line{bytes.TrimRight(text, "\n"+DOSEndOfFile), l.Number + 1, l.End, l.End + len(text)}
			if !yield(l) {
				return
			}
		}
	}
}

// Above yields the lines above the given one, comments included.
func (h *Head) Above(number int64) iter.Seq[Line] {
	return func(yield func(Line) bool) {
		for l := range h.All() {
			if l.Number >= number || !yield(l) {
				return
			}
		}
	}
}

// FindHeader returns the index of the first sampled line that is wanted, or -1.
// The lines above it are a title.
func (h *Head) FindHeader(wanted func(text []byte) bool) int {
	return slices.IndexFunc(h.Lines[:min(len(h.Lines), MostTitleLines+1)], func(l Line) bool { return wanted(l.Text) })
}

// IsMeantAsHeader accepts a line of numbers, also with one typing error after the first, which must not pass for a title.
func IsMeantAsHeader(line []byte) bool {
	first, rest := NextToken(line)
	words := 0
	for token, rest := NextToken(rest); len(token) > 0; token, rest = NextToken(rest) {
		if !IsNumber(token) {
			words++
		}
	}
	return IsNumber(first) && words <= 1
}

// Missing refuses a file for lack of its header.
func (h *Head) Missing(header string) error {
	if len(h.Lines) == 0 {
		return fault.Refuse(1, "expected %s, but the file has only comments", header)
	}
	return fault.Refuse(h.Lines[0].Number, "expected %s, found %s", header, fault.Excerpt(h.Lines[0].Text))
}

// WarnOfTitle reports the lines that were skipped above the data, if there are any.
func WarnOfTitle(warn fault.Warn, title []Line) {
	switch len(title) {
	case 0:
	case 1:
		warn("line %d: skipped a title line above the data: %s", title[0].Number, fault.Excerpt(title[0].Text))
	default:
		warn("line %d: skipped %d title lines above the data, from %s", title[0].Number, len(title), fault.Excerpt(title[0].Text))
	}
}

// IsDIMACSComment also accepts a "c" that touches a rule, as in "c-----".
func IsDIMACSComment(line []byte) bool {
	token, _ := NextToken(line)
	return len(token) > 0 && token[0]|0x20 == 'c' && (len(token) == 1 || bytes.ContainsAny(token[1:2], "-=*#:"))
}

var excelDelimiter = lazy.Regexp(`(?i)^"?sep=([,;|\t:])"?[\s,;]*$`)

// DeclaredDelimiter returns the delimiter of Excel's "sep=;" line, or 0 for any other line.
func DeclaredDelimiter(line []byte) byte {
	if match := excelDelimiter().FindSubmatch(line); match != nil {
		return match[1][0]
	}
	return 0
}
