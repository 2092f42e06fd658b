package format

import (
	"bytes"
	"errors"
	"io"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// defaultChunkBytes keeps a chunk and what is parsed from it in the processor's cache.
	defaultChunkBytes = 256 << 10
	// chunkPadding is the capacity beyond a chunk's text, for loads of eight bytes at a time.
	chunkPadding = 16
	// dosEndOfFile is the Ctrl-Z that old Windows tools leave at the end.
	dosEndOfFile = "\x1a"
)

// A chunk is a run of whole lines, each ending in a newline.
type chunk struct {
	text []byte
	line int64 // of the first
	// The last line is a chunk by itself, so that an error in it can count all that came before.
	last         bool
	unterminated bool // it is the last, and had no newline
	worker       int

	scanner *scanner
	index   int64
	turned  bool
}

// An ending is how the text ended.
type ending struct {
	lastLine     int64
	unterminated bool
}

// A scanner deals a stream out to goroutines in chunks. Its memory does not grow with the stream.
type scanner struct {
	in *input
	// wholeLines returns the length of the whole lines, or records, that text starts with.
	wholeLines func(text []byte) int

	reading sync.Mutex
	stream  io.Reader
	carried []byte // read, but not yet dealt
	readErr error
	dealt   int64
	ending

	turns sync.Cond
	turn  atomic.Int64
	err   error
}

func throughLastNewline(text []byte) int { return bytes.LastIndexByte(text, '\n') + 1 }

// scan calls parse on all threads for the chunks from a position on. Of
// several errors it returns the one that comes first in the file.
func (in *input) scan(from position, parse func(*chunk) error) (ending, error) {
	return in.scanRecords(from, throughLastNewline, parse)
}

func (in *input) scanRecords(from position, wholeLines func([]byte) int, parse func(*chunk) error) (ending, error) {
	stream, err := in.textFrom(from.offset)
	if err != nil {
		return ending{}, err
	}
	s := &scanner{in: in, wholeLines: wholeLines, stream: stream, ending: ending{lastLine: from.line - 1}}
	s.turns.L = new(sync.Mutex)
	var workers sync.WaitGroup
	for worker := range in.threads {
		workers.Go(func() { s.work(worker, parse) })
	}
	workers.Wait()
	if s.err != nil || errors.Is(s.readErr, io.EOF) {
		return s.ending, s.err
	}
	if refusal, ok := errors.AsType[*Error](s.readErr); ok {
		refusal.Line = s.lastLine + 1
	}
	return s.ending, s.readErr
}

func (in *input) textFrom(offset int) (io.Reader, error) {
	start, rest := bytes.NewReader(in.text[offset:]), in.rest
	in.rest = nil
	if in.whole {
		return start, nil
	}
	if rest != nil {
		return io.MultiReader(start, rest), nil
	}
	content, err := in.open()
	if err != nil {
		return nil, err
	}
	again := decodeText(content)
	_, err = io.CopyN(io.Discard, again, int64(offset))
	return again, err
}

func (s *scanner) work(worker int, parse func(*chunk) error) {
	var buffer []byte
	for {
		c := s.deal(buffer)
		if c == nil {
			return
		}
		c.worker = worker
		err := parse(c)
		if !c.turned {
			err = c.inTurn(func() error { return err })
		}
		if err != nil {
			return
		}
		if buffer = c.text; cap(buffer) > 4*defaultChunkBytes {
			buffer = nil // or every worker would keep room for the longest line
		}
	}
}

// deal reads the next chunk over an old one's text, or returns nil at the end.
func (s *scanner) deal(text []byte) *chunk {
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
	c := &chunk{text: text[:length], line: s.lastLine + 1, scanner: s, index: s.dealt}
	if length == 0 {
		text, s.carried = bytes.TrimRight(text, dosEndOfFile), nil
		if len(text) == 0 || !errors.Is(s.readErr, io.EOF) {
			return nil
		}
		if s.unterminated = text[len(text)-1] != '\n'; s.unterminated {
			text = append(text, '\n')
		}
		c.text, c.last, c.unterminated = grow(text, chunkPadding), true, s.unterminated
	}
	s.dealt++
	s.lastLine += int64(bytes.Count(c.text, []byte{'\n'}))
	return c
}

func (s *scanner) readMore(text []byte, more int) []byte {
	s.readErr = s.in.ctx.Err()
	if s.readErr == nil {
		s.readErr = s.in.budget.afford(2*int64(len(text)), "one very long line")
	}
	if s.readErr == nil {
		text, s.readErr = fill(s.stream, grow(text, more+chunkPadding), len(text)+more)
	}
	return text
}

// inTurn runs commit after the commits of all earlier chunks, unless one of
// them has failed. A chunk has one turn, and parse may not fail after it.
func (c *chunk) inTurn(commit func() error) error {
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
		if refusal, ok := errors.AsType[*Error](s.err); ok && c.last {
			if refusal.inLastLine, refusal.cut = true, c.unterminated; refusal.cut {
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

// refuse places an error at the line that holds the given offset.
func (c *chunk) refuse(offset int, cause error) error {
	return refuse(c.lineAt(offset), "%v", cause)
}

func (c *chunk) lineAt(offset int) int64 {
	return c.line + int64(bytes.Count(c.text[:offset], []byte{'\n'}))
}

// restOfLine returns the text from offset up to its newline.
func (c *chunk) restOfLine(offset int) []byte {
	return c.text[offset : offset+bytes.IndexByte(c.text[offset:], '\n')]
}
