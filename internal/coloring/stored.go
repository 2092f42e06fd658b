// Package coloring reads and writes colorings and vertex names, as stored and as users get them.
package coloring

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/klauspost/compress/gzip"
)

const (
	hashDigits = 16
	// longestLine is far above any name, and keeps a small gzip file from filling memory with one line.
	longestLine = 256 << 20
)

// ErrDamaged is for a stored form that cannot be read.
var ErrDamaged = errors.New("damaged")

// Encode returns the stored form of a coloring, one color a line in gzip, and the hash of those lines.
func Encode(colors []uint32) (stored []byte, hash string, err error) {
	text := make([]byte, 0, 3*len(colors))
	for _, color := range colors {
		switch {
		case color < 10:
			text = append(text, '0'+byte(color), '\n')
		case color < 100:
			text = append(text, '0'+byte(color/10), '0'+byte(color%10), '\n')
		default:
			text = append(strconv.AppendUint(text, uint64(color), 10), '\n')
		}
	}
	sum := make(chan [sha256.Size]byte, 1)
	go func() { sum <- sha256.Sum256(text) }()
	var out bytes.Buffer
	// Colors rarely repeat in long runs, so the search for matches costs much and gains little.
	compressor, err := gzip.NewWriterLevel(&out, gzip.HuffmanOnly)
	if err != nil {
		return nil, "", err
	}
	if _, err := compressor.Write(text); err != nil {
		return nil, "", err
	}
	if err := compressor.Close(); err != nil {
		return nil, "", err
	}
	digest := <-sum
	return out.Bytes(), hex.EncodeToString(digest[:])[:hashDigits], nil
}

// Decode reads the stored form of a coloring of so many vertices.
func Decode(stored []byte, vertices int) ([]uint32, error) {
	var colors []uint32
	err := eachLine(stored, func(line []byte) error {
		color, err := strconv.ParseUint(string(line), 10, 32)
		colors = append(colors, uint32(color))
		return err
	})
	if err == nil && len(colors) != vertices {
		err = fmt.Errorf("it has %d lines for %d vertices", len(colors), vertices)
	}
	if err != nil {
		return nil, fmt.Errorf("the stored coloring is %w: %w", ErrDamaged, err)
	}
	return colors, nil
}

func eachLine(compressed []byte, visit func(line []byte) error) error {
	text, err := gzip.NewReader(bytes.NewReader(compressed))
	if err != nil {
		return err
	}
	return scanLines(text, visit)
}

func scanLines(text io.Reader, visit func(line []byte) error) error {
	lines := bufio.NewScanner(text)
	lines.Buffer(nil, longestLine)
	for lines.Scan() {
		if err := visit(lines.Bytes()); err != nil {
			return err
		}
	}
	return lines.Err()
}
