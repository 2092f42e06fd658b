// Package unpack gives a file's content as a stream, through any compression and out of a zip or tar archive.
package unpack

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
)

// A Source unpacks a file as a stream, as often as a reader needs to start over.
type Source struct {
	Ctx      context.Context
	File     *io.SectionReader
	Budget   budget.Limit
	Threads  int     // that may unpack, and parse
	Member   *Member // the graph, if the file is an archive
	Packed   bool    // the content is not the file's own bytes
	decoders []io.Closer
	// unread is the content that FindMember has only peeked at. It spares Open a decoder's start.
	unread *bufio.Reader
}

// Open returns the content from its start. Earlier readers become invalid.
func (s *Source) Open() (*bufio.Reader, error) {
	if content := s.unread; content != nil {
		s.unread = nil
		return content, nil
	}
	if s.Member == nil {
		return s.openFile()
	}
	s.Close()
	s.Packed = true
	content, err := s.Member.Open()
	if err != nil {
		return nil, err
	}
	return s.decompress(content)
}

func (s *Source) openFile() (*bufio.Reader, error) {
	s.Close()
	return s.decompress(io.NewSectionReader(s.File, 0, s.File.Size()))
}

// Close frees the decoders.
func (s *Source) Close() {
	for _, decoder := range s.decoders {
		_ = decoder.Close() // repeats what Read has reported
	}
	s.decoders = nil
}

// decompress removes every layer of compression. Web servers often add a second.
func (s *Source) decompress(r io.Reader) (*bufio.Reader, error) {
	const mostLayers = 3
	for range mostLayers + 1 {
		buffered := bufio.NewReaderSize(r, 32<<10)
		start, err := buffered.Peek(PeekBytes)
		c := compressionOf(start)
		if c == nil {
			if err != nil && !errors.Is(err, io.EOF) {
				return nil, err
			}
			return buffered, nil
		}
		s.Packed = true
		layer := s.guard(nil, c.Name+" stream")
		decoder, err := c.reader(buffered, s)
		if err != nil {
			return nil, layer.classify(err)
		}
		s.decoders = append(s.decoders, decoder)
		layer.reader, r = decoder, layer
	}
	return nil, fault.Refuse(0, "the file is compressed more than %d times over", mostLayers)
}

// PeekBytes is how much of the content's start is searched for a signature.
const PeekBytes = 4096

// Peek returns the start of a reader from decompress, which has already reported any error in it.
func Peek(r *bufio.Reader) []byte {
	start, _ := r.Peek(PeekBytes)
	return start
}

// affordUnpacked refuses a decompression bomb. Unpacked text is never held, so
// it may pass the budget as long as it was packed no tighter than graphs are.
func (s *Source) affordUnpacked(size int64, layer string) error {
	const honestRatio = 20
	if size/honestRatio <= s.File.Size() {
		return nil
	}
	return s.Budget.Afford(size, "unpacking the "+layer)
}

// A guard watches one layer of packing, and turns its decoder's errors into refusals.
type guard struct {
	source   *Source
	reader   io.Reader
	layer    string
	unpacked int64
	err      error
}

func (s *Source) guard(r io.Reader, layer string) *guard {
	return &guard{source: s, reader: r, layer: layer}
}

func (g *guard) Read(p []byte) (n int, err error) {
	if g.err == nil {
		g.err = g.source.Ctx.Err()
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
	var tooLarge *budget.Exceeded
	switch {
	case g.source.Ctx.Err() != nil:
		return g.source.Ctx.Err()
	case errors.As(err, &disk), errors.As(err, &tooLarge), fault.IsRefusal(err):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return &fault.Refusal{Cut: true, Cause: fmt.Sprintf("the %s is cut short (%d bytes unpack to %d)", g.layer, g.source.File.Size(), g.unpacked)}
	}
	return fault.Refuse(0, "the %s is damaged: %v", g.layer, err)
}
