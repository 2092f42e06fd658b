package unpack

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	xzwrite "github.com/ulikunitz/xz"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/bzip2"
	"github.com/colorfleet/colorfleet/graph/format/internal/xz"
)

// A Compression is a row of the table of compressed streams.
type Compression struct {
	Name       string
	extensions []string
	matches    func(start []byte) bool
	reader     func(*bufio.Reader, *Source) (io.ReadCloser, error)
	Writer     func(io.Writer) (io.WriteCloser, error) // nil if it cannot be written
}

var compressions = []Compression{
	{"gzip", []string{".gz", ".gzip"}, StartsWith("\x1f\x8b"), newGzipReader,
		func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil }},
	{"zstd", []string{".zst", ".zstd"}, StartsWith("\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"), newZstdReader,
		func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w) }},
	{"xz", []string{".xz"}, StartsWith(xz.Magic), newXZReader,
		func(w io.Writer) (io.WriteCloser, error) { return xzwrite.NewWriter(w) }},
	{"bzip2", []string{".bz2", ".bzip2"}, bzip2.IsStream, newBzip2Reader, nil},
}

// StartsWith returns a test for any of the prefixes.
func StartsWith(prefixes ...string) func([]byte) bool {
	return func(text []byte) bool {
		for _, prefix := range prefixes {
			if len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix {
				return true
			}
		}
		return false
	}
}

func compressionOf(start []byte) *Compression {
	for i, c := range compressions {
		if c.matches(start) {
			return &compressions[i]
		}
	}
	return nil
}

// gzipReader reads members one after another. Like gzip itself, it accepts the zeros that pad some archives.
type gzipReader struct {
	*gzip.Reader
	packed *bufio.Reader
}

func newGzipReader(packed *bufio.Reader, _ *Source) (io.ReadCloser, error) {
	r := gzipReader{new(gzip.Reader), packed}
	return r, r.nextMember()
}

func (r gzipReader) nextMember() error {
	for {
		next, err := r.packed.Peek(1)
		if err != nil {
			return err
		}
		if next[0] != 0 {
			break
		}
		_, _ = r.packed.Discard(1) // cannot fail after Peek
	}
	err := r.Reset(r.packed)
	r.Multistream(false)
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func (r gzipReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if errors.Is(err, io.EOF) {
		err = r.nextMember()
	}
	return n, err
}

func newZstdReader(packed *bufio.Reader, s *Source) (io.ReadCloser, error) {
	const longestWindow = 1 << 31 // zstd --long=31
	var header zstd.Header
	if header.Decode(Peek(packed)) == nil {
		if err := s.Budget.Afford(int64(min(header.WindowSize, budget.MaxCount)), "the zstd stream's window"); err != nil {
			return nil, err
		}
	}
	window := uint64(min(max(s.Budget, zstd.MinWindowSize), longestWindow))
	decoder, err := zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(window))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}

// newBzip2Reader takes only as many threads as a quarter of the budget pays for.
func newBzip2Reader(packed *bufio.Reader, s *Source) (io.ReadCloser, error) {
	threads := min(int64(s.Threads), int64(s.Budget)/4/bzip2.ThreadBytes)
	return io.NopCloser(bzip2.NewReader(packed, int(threads))), nil
}

func newXZReader(packed *bufio.Reader, s *Source) (io.ReadCloser, error) {
	return io.NopCloser(xz.NewReader(packed, func(bytes int64) error { return s.Budget.Afford(bytes, "the xz stream's dictionary") })), nil
}

// SplitCompression takes a compression's extension off a lower-case name.
func SplitCompression(name string) (string, *Compression) {
	for i, c := range compressions {
		for _, extension := range c.extensions {
			if stem, found := strings.CutSuffix(name, extension); found {
				return stem, &compressions[i]
			}
		}
	}
	return name, nil
}
