package scan

import (
	"bytes"
	"errors"
	"io"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
)

const (
	// DefaultChunkBytes keeps a chunk and what is parsed from it in the processor's cache.
	DefaultChunkBytes = 256 << 10
	// chunkPadding is the capacity beyond a chunk's text, for loads of eight bytes at a time.
	chunkPadding = 16
	// DOSEndOfFile is the Ctrl-Z that old Windows tools leave at the end.
	DOSEndOfFile = "\x1a"
)

// A Chunk is a run of whole lines, each ending in a newline.
type Chunk struct {
	Text []byte
	Line int64 // of the first
	// The last line is a chunk by itself, so that an error in it can count all that came before.
	last         bool
	Unterminated bool // it is the last, and had no newline
	Worker       int

	scanner *scanner
	index   int64
	turned  bool
}

// An Ending is how the text ended.
type Ending struct {
	LastLine     int64
	Unterminated bool
}

// A scanner deals a stream out to goroutines in chunks. Its memory does not grow with the stream.
type scanner struct {
	in *Input
	// wholeLines returns the length of the whole lines, or records, that text starts with.
	wholeLines func(text []byte) int

	reading sync.Mutex
	stream  io.Reader
	carried []byte // read, but not yet dealt
	readErr error
	dealt   int64
	Ending

	turns sync.Cond
	turn  atomic.Int64
	err   error
}

// ThroughLastNewline returns the length of the whole lines that text starts with.
func ThroughLastNewline(text []byte) int { return bytes.LastIndexByte(text, '\n') + 1 }

// Scan calls parse on all threads for the chunks from a position on. Of
// several errors it returns the one that comes first in the file.
func (in *Input) Scan(from Position, parse func(*Chunk) error) (Ending, error) {
	return in.ScanRecords(from, ThroughLastNewline, parse)
}

// ScanRecords is Scan for records that may span lines: a chunk ends where wholeLines says.
func (in *Input) ScanRecords(from Position, wholeLines func([]byte) int, parse func(*Chunk) error) (Ending, error) {
	stream, err := in.TextFrom(from.Offset)
	if err != nil {
		return Ending{}, err
	}
	s := &scanner{in: in, wholeLines: wholeLines, stream: stream, Ending: Ending{LastLine: from.Line - 1}}
	s.turns.L = new(sync.Mutex)
	var workers sync.WaitGroup
	for worker := range in.Threads {
		workers.Go(func() { s.work(worker, parse) })
	}
	workers.Wait()
	if s.err != nil || errors.Is(s.readErr, io.EOF) {
		return s.Ending, s.err
	}
	if refusal, ok := errors.AsType[*fault.Refusal](s.readErr); ok && refusal.Line == 0 {
		refusal.Line = s.LastLine + 1
	}
	return s.Ending, s.readErr
}

// TextFrom returns the decoded text from an offset in the head to the end of the file.
func (in *Input) TextFrom(offset int) (io.Reader, error) {
	start, rest := bytes.NewReader(in.Text[offset:]), in.rest
	in.rest = nil
	if in.Whole {
		return start, nil
	}
	if rest != nil {
		return io.MultiReader(start, rest), nil
	}
	again, err := in.reopen()
	if err != nil {
		return nil, err
	}
	_, err = io.CopyN(io.Discard, again, int64(offset))
	return again, err
}

func (s *scanner) work(worker int, parse func(*Chunk) error) {
	var buffer []byte
	for {
		c := s.deal(buffer)
		if c == nil {
			return
		}
		c.Worker = worker
		err := parse(c)
		if !c.turned {
			err = c.InTurn(func() error { return err })
		}
		if err != nil {
			return
		}
		if buffer = c.Text; cap(buffer) > 4*DefaultChunkBytes {
			buffer = nil // or every worker would keep room for the longest line
		}
	}
}

// deal reads the next chunk over an old one's text, or returns nil at the end.
func (s *scanner) deal(text []byte) *Chunk {
	if !spin(s.reading.TryLock) {
		s.reading.Lock()
	}
	defer s.reading.Unlock()
	text = append(text[:0], s.carried...)
	length := 0
	for step := s.in.chunkBytes; length == 0 && s.readErr == nil; {
		searched := max(len(text)-1, 0)
		text = s.readMore(text, step)
		if bytes.IndexByte(text[searched:], '\n') >= 0 || s.readErr != nil {
			length = s.wholeLines(text[:max(len(text)-1, 0)])
			step *= 2 // keeps the search linear within an open quote
		}
	}
	s.carried = append(s.carried[:0], text[length:]...)
	c := &Chunk{Text: text[:length], Line: s.LastLine + 1, scanner: s, index: s.dealt}
	if length == 0 {
		text, s.carried = bytes.TrimRight(text, DOSEndOfFile), nil
		if len(text) == 0 || !errors.Is(s.readErr, io.EOF) {
			return nil
		}
		if s.Unterminated = text[len(text)-1] != '\n'; s.Unterminated {
			text = append(text, '\n')
		}
		c.Text, c.last, c.Unterminated = budget.Grow(text, chunkPadding), true, s.Unterminated
	}
	s.dealt++
	s.LastLine += int64(bytes.Count(c.Text, []byte{'\n'}))
	return c
}

func (s *scanner) readMore(text []byte, more int) []byte {
	s.readErr = s.in.Ctx.Err()
	if s.readErr == nil {
		s.readErr = s.in.Budget.Afford(2*int64(len(text)), "one very long line")
	}
	if s.readErr == nil {
		text, s.readErr = Fill(s.stream, budget.Grow(text, more+chunkPadding), len(text)+more)
	}
	return text
}

// InTurn runs commit after the commits of all earlier chunks, unless one of
// them has failed. A chunk has one turn, and parse may not fail after it.
func (c *Chunk) InTurn(commit func() error) error {
	s := c.scanner
	myTurn := func() bool { return s.turn.Load() == c.index }
	spin(myTurn)
	s.turns.L.Lock()
	defer s.turns.L.Unlock()
	for !myTurn() && s.err == nil {
		s.turns.Wait()
	}
	if s.err == nil {
		s.err = commit()
		if refusal, ok := errors.AsType[*fault.Refusal](s.err); ok && c.last {
			if refusal.InLastLine, refusal.Cut = true, c.Unterminated; refusal.Cut {
				refusal.Cause += "; the file ends within this line and may be cut short"
			}
		}
	}
	c.turned = true
	s.turn.Add(1)
	s.turns.Broadcast()
	return s.err
}

// spin waits briefly without sleeping. Most waits are shorter than the time it takes to wake a core.
func spin(ready func() bool) bool {
	const patience = 200 * time.Microsecond
	for start := time.Now(); !ready(); runtime.Gosched() {
		if time.Since(start) > patience {
			return false
		}
	}
	return true
}

// Refuse places an error at the line that holds the given offset.
func (c *Chunk) Refuse(offset int, cause error) error {
	return fault.Refuse(c.LineAt(offset), "%v", cause)
}

// LineAt returns the number of the line that holds the given offset.
func (c *Chunk) LineAt(offset int) int64 {
	return c.Line + int64(bytes.Count(c.Text[:offset], []byte{'\n'}))
}

// RestOfLine returns the text from offset up to its newline.
func (c *Chunk) RestOfLine(offset int) []byte {
	return c.Text[offset : offset+bytes.IndexByte(c.Text[offset:], '\n')]
}
