package format

import (
	"bytes"
	"errors"
	"io"
	"iter"
	"slices"
)

const (
	// sampleLines is how many lines of data detection looks at.
	sampleLines = 200
	// mostTitleLines is how much text that is no comment may stand above a header.
	mostTitleLines = 20
	// mostHeadBytes is how far into a file its header may lie.
	mostHeadBytes = 64 << 20
)

// The head is the start of the text, from which the format and its header are read.
type head struct {
	text  []byte
	whole bool   // text is all there is
	lines []line // the first that are neither blank nor comments
}

type line struct {
	text       []byte
	number     int64
	start, end int // in the head; end is past the newline
}

// A position is where a line starts.
type position struct {
	offset int
	line   int64
}

func (l line) here() position { return position{l.start, l.number} }
func (l line) next() position { return position{l.end, l.number + 1} }

func (in *input) readHead() error {
	for size := 64 << 10; ; size *= 4 {
		if err := in.budget.afford(int64(len(in.text)), "the text above the first edges"); err != nil {
			return err
		}
		var err error
		in.text, err = fill(in.rest, slices.Grow(in.text, size-len(in.text)), size)
		in.whole = errors.Is(err, io.EOF)
		in.sample()
		if err != nil && !in.whole && len(in.lines) < 2 {
			return err
		}
		// Any other error comes up again in the scan, which can add the counts.
		if err != nil || in.suffices() {
			return nil
		}
	}
}

// suffices settles for fewer lines where they are very long.
func (h *head) suffices() bool {
	return len(h.lines) >= sampleLines || len(h.text) >= mostHeadBytes ||
		len(h.text) >= 1<<20 && (len(h.lines) > 2 || h.findHeader(isNumbers) >= 0)
}

// fill reads until buffer has size bytes, or an error comes.
func fill(r io.Reader, buffer []byte, size int) ([]byte, error) {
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
func (h *head) sample() {
	h.lines = nil
	onlyC := true
	for l := range h.all() {
		if isBlank(l.text) || isComment(l.text) || l.number == 1 && declaredDelimiter(l.text) != 0 {
			continue
		}
		onlyC = onlyC && isDIMACSComment(l.text)
		if onlyC && len(h.lines) >= 2 {
			continue
		}
		if h.lines = append(h.lines, l); len(h.lines) == sampleLines {
			return
		}
	}
}

// all yields every complete line.
func (h *head) all() iter.Seq[line] {
	return func(yield func(line) bool) {
		var l line
		for text := range bytes.Lines(h.text) {
			if !h.whole && text[len(text)-1] != '\n' {
				return
			}
			l = line{bytes.TrimRight(text, "\n"+dosEndOfFile), l.number + 1, l.end, l.end + len(text)}
			if !yield(l) {
				return
			}
		}
	}
}

// above yields the lines above the given one, comments included.
func (h *head) above(number int64) iter.Seq[line] {
	return func(yield func(line) bool) {
		for l := range h.all() {
			if l.number >= number || !yield(l) {
				return
			}
		}
	}
}

// findHeader returns the index of the first sampled line that is wanted, or -1.
// The lines above it are a title.
func (h *head) findHeader(wanted func(text []byte) bool) int {
	return slices.IndexFunc(h.lines[:min(len(h.lines), mostTitleLines+1)], func(l line) bool { return wanted(l.text) })
}

// isMeantAsHeader accepts a line of numbers, also with one typing error after the first, which must not pass for a title.
func isMeantAsHeader(line []byte) bool {
	first, rest := nextToken(line)
	words := 0
	for token, rest := nextToken(rest); len(token) > 0; token, rest = nextToken(rest) {
		if !isNumber(token) {
			words++
		}
	}
	return isNumber(first) && words <= 1
}

// missing refuses a file for lack of its header.
func (h *head) missing(header string) error {
	if len(h.lines) == 0 {
		return refuse(1, "expected %s, but the file has only comments", header)
	}
	return refuse(h.lines[0].number, "expected %s, found %s", header, excerpt(h.lines[0].text))
}

func (f *File) warnOfTitle(title []line) {
	switch len(title) {
	case 0:
	case 1:
		f.warn("line %d: skipped a title line above the data: %s", title[0].number, excerpt(title[0].text))
	default:
		f.warn("line %d: skipped %d title lines above the data, from %s", title[0].number, len(title), excerpt(title[0].text))
	}
}
