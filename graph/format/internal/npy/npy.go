// Package npy reads arrays of integers and short strings in NumPy's .npy format.
//
// It reads them as streams and never unpickles. The libraries for this format
// take as much memory as a header asks for, before anything bears that out.
package npy

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// Magic starts every array.
const Magic = "\x93NUMPY"

const (
	mostHeaderBytes = 1 << 16
	mostTextBytes   = 1 << 10
	mostElements    = 1 << 56
)

// A FormatError is about an array's content. Any other error comes from its reader.
type FormatError string

func (e FormatError) Error() string { return string(e) }

const (
	errHeader = FormatError("has no header that can be read")
	errCut    = FormatError("is cut short")
)

// An Array is an array whose header has been read.
type Array struct {
	// Len is the number of elements, in all dimensions.
	Len int64
	// Fortran is set if the first index runs fastest.
	Fortran bool

	content   *bufio.Reader
	kind      byte // NumPy's letter, such as 'i', 'u', 'f' or 'S'
	width     int  // of an element in bytes, or for the kind 'U' in characters
	bigEndian bool
}

// Open reads an array's header.
func Open(content io.Reader) (*Array, error) {
	a := &Array{content: bufio.NewReaderSize(content, mostHeaderBytes)}
	start, err := a.take(len(Magic) + 2)
	if err != nil {
		return nil, err
	}
	if !bytes.HasPrefix(start, []byte(Magic)) {
		return nil, errHeader
	}
	a.kind, a.width = 'u', 4 // of the header's length
	if version := start[len(Magic)]; version == 1 {
		a.width = 2
	}
	length, err := a.Next()
	if err != nil {
		return nil, err
	}
	if length > mostHeaderBytes {
		return nil, errHeader
	}
	header, err := a.take(int(length))
	if err != nil {
		return nil, err
	}
	return a, a.parseHeader(strings.NewReplacer(" ", "", `"`, "'").Replace(string(header)))
}

// parseHeader reads the likes of {'descr':'<i4','fortran_order':False,'shape':(3,),}.
func (a *Array) parseHeader(header string) (err error) {
	between := func(start, end string) (text string, found bool) {
		_, text, _ = strings.Cut(header, start)
		text, _, found = strings.Cut(text, end)
		return text, found
	}
	descr, _ := between("'descr':'", "'")
	shape, hasShape := between("'shape':(", ")")
	if len(descr) < 2 || !hasShape {
		return errHeader
	}
	if descr[1] == 'O' {
		return FormatError("holds pickled objects, which are never loaded")
	}
	a.kind, a.bigEndian, a.Fortran = descr[1], descr[0] == '>', strings.Contains(header, "'fortran_order':True")
	if a.width, err = strconv.Atoi(descr[2:]); err != nil || a.width < 1 || a.width > mostTextBytes {
		return errHeader
	}
	a.Len = 1
	for size := range strings.FieldsFuncSeq(shape, func(r rune) bool { return r == ',' || r == 'L' }) {
		n, err := strconv.ParseInt(size, 10, 64)
		if err != nil || n < 0 || n > mostElements/max(a.Len, 1) {
			return errHeader
		}
		a.Len *= n
	}
	return nil
}

func (a *Array) take(length int) ([]byte, error) {
	element, err := a.content.Peek(length)
	if errors.Is(err, io.EOF) {
		return nil, errCut
	}
	_, _ = a.content.Discard(len(element)) // cannot fail after Peek
	return element, err
}

// Next returns the next element of an array of integers.
func (a *Array) Next() (int64, error) {
	if a.kind != 'i' && a.kind != 'u' || a.width > 8 {
		return 0, FormatError(fmt.Sprintf("holds elements of the kind %q, not integers", a.kind))
	}
	element, err := a.take(a.width)
	if err != nil {
		return 0, err
	}
	var word [8]byte
	copy(word[:], element)
	unused := 64 - 8*a.width
	value := binary.LittleEndian.Uint64(word[:]) << unused
	if a.bigEndian {
		value = binary.BigEndian.Uint64(word[:])
	}
	if a.kind == 'u' {
		return int64(value >> unused), nil
	}
	return int64(value) >> unused, nil
}

// Text returns the first element of an array of strings in ASCII.
func (a *Array) Text() (string, error) {
	length := a.width
	if a.kind == 'U' {
		length *= 4
	} else if a.kind != 'S' {
		return "", FormatError("holds no text")
	}
	element, err := a.take(length)
	return strings.ReplaceAll(string(element), "\x00", ""), err
}

// Drain reads to the end, so that an archive tests its checksum.
func (a *Array) Drain() error {
	_, err := io.Copy(io.Discard, a.content)
	return err
}
