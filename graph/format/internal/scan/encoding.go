package scan

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/colorfleet/colorfleet/graph/format/internal/unpack"
)

// ByteOrderMark is the mark in UTF-8.
const ByteOrderMark = "\ufeff"

// decodeText returns the content in UTF-8 or its own 8-bit code page, with "\n" for every line end.
func decodeText(content *bufio.Reader) io.Reader {
	if wide := wideEncoding(unpack.Peek(content)); wide != nil {
		content = bufio.NewReader(wide.NewDecoder().Reader(content))
	}
	for unpack.StartsWith(ByteOrderMark)(unpack.Peek(content)) {
		_, _ = content.Discard(len(ByteOrderMark)) // cannot fail after peek
	}
	return &newlineReader{reader: content}
}

// wideEncoding recognizes UTF-32 by its mark, and UTF-16 by its mark or by where its zero bytes stand.
func wideEncoding(start []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostlyZero := func(side int) bool { return zeros[side] > len(start)/4 && zeros[1-side] <= zeros[side]/16 }
	switch {
	case unpack.StartsWith("\xff\xfe\x00\x00", "\x00\x00\xfe\xff")(start):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case unpack.StartsWith("\xff\xfe", "\xfe\xff")(start), mostlyZero(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case mostlyZero(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// newlineReader turns CR LF and a lone CR into LF. So it does CR CR LF, which
// comes of converting a file twice.
type newlineReader struct {
	reader  io.Reader
	returns int // carriage returns whose meaning depends on the next byte
	held    []byte
	err     error
}

func (r *newlineReader) Read(p []byte) (int, error) {
	if len(r.held) > 0 {
		n := copy(p, r.held)
		r.held = r.held[n:]
		return n, nil
	}
	if r.err != nil {
		return 0, r.err
	}
	var n int
	n, r.err = r.reader.Read(p)
	if r.returns == 0 && bytes.IndexByte(p[:n], '\r') < 0 {
		return n, nil
	}
	owed := r.returns
	text := p[:n]
	if owed > 0 { // rare enough to afford a copy
		text = append(bytes.Repeat([]byte{'\r'}, owed), text...)
	}
	r.returns = 0
	for r.err == nil && r.returns < min(2, len(text)) && text[len(text)-1-r.returns] == '\r' {
		r.returns++
	}
	text = ConvertReturns(text[:len(text)-r.returns])
	n = copy(p, text)
	r.held = text[n:]
	return n, nil
}

// ConvertReturns works in place.
func ConvertReturns(text []byte) []byte {
	kept := 0
	for i, b := range text {
		if b == '\r' {
			next := text[i+1:]
			if len(next) > 0 && next[0] == '\n' || len(next) > 1 && next[0] == '\r' && next[1] == '\n' {
				continue
			}
			b = '\n'
		}
		text[kept] = b
		kept++
	}
	return text[:kept]
}
