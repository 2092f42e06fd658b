package runner

import (
	"bufio"
	"bytes"
	"cmp"
	"io"
	"os"
	"strings"

	"github.com/colorfleet/colorfleet/internal/catalog"
)

const (
	tailSize = 1000
	// longestLine is the most of one line that is held. A longer one reports no time.
	longestLine = 64 << 10
)

// transcript keeps what matters of all that a program prints, in a bounded space.
type transcript struct {
	clock catalog.Clock
	// time is nil until the program reports one.
	time   *catalog.Reading
	stderr tail

	stdoutLines, stderrLines lines
	// coloring is nil unless the program prints it.
	coloring *boundedFile
}

// keepStdout has all lines of standard output but those with a time written to a file.
func (t *transcript) keepStdout(path string, limit int64, tooLong error) error {
	file, err := os.Create(path)
	t.coloring = &boundedFile{file: file, buffer: bufio.NewWriter(file), left: limit, tooLong: tooLong}
	return err
}

func (t *transcript) streams() (stdout, stderr io.Writer) {
	t.stdoutLines.visit = func(piece []byte, whole bool) error {
		if whole && t.readTime(piece) || t.coloring == nil {
			return nil
		}
		return t.coloring.write(piece)
	}
	t.stderrLines.visit = func(piece []byte, whole bool) error {
		if whole {
			t.readTime(piece)
		}
		return nil
	}
	return &t.stdoutLines, io.MultiWriter(&t.stderr, &t.stderrLines)
}

func (t *transcript) readTime(line []byte) bool {
	reading, found := t.clock.Read(line)
	// A definition has a pattern because a line seconds=X of that program, if it has one, is not the time wanted.
	if found && (t.time == nil || reading.ByPattern || !t.time.ByPattern) {
		t.time = new(reading)
	}
	return found
}

func (t *transcript) close() error {
	err := cmp.Or(t.stdoutLines.flush(true), t.stderrLines.flush(true))
	if t.coloring != nil {
		err = cmp.Or(err, t.coloring.buffer.Flush(), t.coloring.file.Close())
	}
	return err
}

type boundedFile struct {
	file    *os.File
	buffer  *bufio.Writer
	left    int64
	tooLong error
}

func (b *boundedFile) write(p []byte) error {
	if b.left -= int64(len(p)); b.left < 0 {
		return b.tooLong
	}
	_, err := b.buffer.Write(p)
	return err
}

// lines passes on what is written to it line by line, and a very long line in pieces.
type lines struct {
	visit   func(piece []byte, whole bool) error
	pending []byte
	// split says that the start of the pending line has been passed on.
	split bool
}

func (l *lines) Write(p []byte) (int, error) {
	for piece := range bytes.Lines(p) {
		l.pending = append(l.pending, piece...)
		if ended := piece[len(piece)-1] == '\n'; ended || len(l.pending) > longestLine {
			if err := l.flush(ended); err != nil {
				return 0, err
			}
		}
	}
	return len(p), nil
}

func (l *lines) flush(ended bool) error {
	piece, whole := l.pending, ended && !l.split
	l.pending, l.split = l.pending[:0], !ended
	if len(piece) == 0 {
		return nil
	}
	return l.visit(piece, whole)
}

// tail keeps the end of what is written to it.
type tail struct {
	end []byte
	cut bool
}

func (t *tail) Write(p []byte) (int, error) {
	t.end = append(t.end, p...)
	if extra := len(t.end) - tailSize; extra > 0 {
		t.end, t.cut = t.end[:copy(t.end, t.end[extra:])], true
	}
	return len(p), nil
}

// quote returns the tail in one line, to end a message. It leaves out the name of the working folder, so that equal failures read alike.
func (t *tail) quote(dir string) string {
	var kept []string
	for line := range strings.Lines(strings.ReplaceAll(strings.ToValidUTF8(string(t.end), "?"), dir, ".")) {
		if line = strings.TrimSpace(line); line != "" {
			kept = append(kept, line)
		}
	}
	if len(kept) == 0 {
		return ""
	}
	if t.cut && len(kept) > 1 {
		kept[0] = "…"
	}
	return "; its standard error ends: " + strings.Join(kept, " | ")
}
