package format

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
)

// A source unpacks a file as a stream, as often as a reader needs to start over.
type source struct {
	ctx      context.Context
	file     *io.SectionReader
	budget   budget
	member   *member // the graph, if the file is an archive
	packed   bool    // the content is not the file's own bytes
	warnings []string
	decoders []io.Closer
}

// open returns the content from its start. Earlier readers become invalid.
func (s *source) open() (*bufio.Reader, error) {
	if s.member == nil {
		return s.openFile()
	}
	s.packed = true
	content, err := s.member.open()
	if err != nil {
		return nil, err
	}
	return s.decompress(content)
}

func (s *source) openFile() (*bufio.Reader, error) {
	s.close()
	return s.decompress(io.NewSectionReader(s.file, 0, s.file.Size()))
}

func (s *source) close() {
	for _, decoder := range s.decoders {
		_ = decoder.Close() // repeats what Read has reported
	}
	s.decoders = nil
}

// decompress removes every layer of compression. Web servers often add a second.
func (s *source) decompress(r io.Reader) (*bufio.Reader, error) {
	const mostLayers = 3
	for range mostLayers + 1 {
		buffered := bufio.NewReaderSize(r, 32<<10)
		start, err := buffered.Peek(peekBytes)
		c := compressionOf(start)
		if c == nil {
			if err != nil && !errors.Is(err, io.EOF) {
				return nil, err
			}
			return buffered, nil
		}
		s.packed = true
		layer := s.guard(nil, c.name+" stream")
		decoder, err := c.reader(buffered, s.budget)
		if err != nil {
			return nil, layer.classify(err)
		}
		s.decoders = append(s.decoders, decoder)
		layer.reader, r = decoder, layer
	}
	return nil, refuse(0, "the file is compressed more than %d times over", mostLayers)
}

const peekBytes = 4096

// peek returns the start of a reader from decompress, which has already reported any error in it.
func peek(r *bufio.Reader) []byte {
	start, _ := r.Peek(peekBytes)
	return start
}

// affordUnpacked refuses a decompression bomb. Unpacked text is never held, so
// it may pass the budget as long as it was packed no tighter than graphs are.
func (s *source) affordUnpacked(size int64, layer string) error {
	const honestRatio = 20
	if size/honestRatio <= s.file.Size() {
		return nil
	}
	return s.budget.afford(size, "unpacking the "+layer)
}

// A guard watches one layer of packing, and turns its decoder's errors into refusals.
type guard struct {
	source   *source
	reader   io.Reader
	layer    string
	unpacked int64
	err      error
}

func (s *source) guard(r io.Reader, layer string) *guard {
	return &guard{source: s, reader: r, layer: layer}
}

func (g *guard) Read(p []byte) (n int, err error) {
	if g.err == nil {
		g.err = g.source.ctx.Err()
	}
	if g.err == nil {
		g.err = g.source.affordUnpacked(g.unpacked, g.layer)
	}
	if g.err != nil {
		return 0, g.err
	}
	n, err = g.reader.Read(p)
	g.unpacked += int64(n)
	if errors.Is(err, io.EOF) {
		g.err = io.EOF
	} else if err != nil {
		g.err = g.classify(err)
	}
	return n, g.err
}

func (g *guard) classify(err error) error {
	var disk *fs.PathError
	var tooLarge *MemoryError
	switch {
	case g.source.ctx.Err() != nil:
		return g.source.ctx.Err()
	case errors.As(err, &disk), errors.As(err, &tooLarge), isRefusal(err):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return &Error{cut: true, Cause: fmt.Sprintf("the %s is cut short (%d bytes unpack to %d)", g.layer, g.source.file.Size(), g.unpacked)}
	}
	return refuse(0, "the %s is damaged: %v", g.layer, err)
}
