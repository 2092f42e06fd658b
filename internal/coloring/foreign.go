package coloring

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// ErrIncomplete is for a coloring that does not give each vertex exactly one color.
var ErrIncomplete = errors.New("not a coloring of this graph")

// Foreign is a coloring from any tool.
type Foreign struct {
	// Colors are the file's colors plus one, since other tools count from 0.
	Colors []uint32
}

// Written returns a color as the file has it.
func (Foreign) Written(color uint32) uint32 { return color - 1 }

// Count returns the number of different colors.
func (f Foreign) Count() int {
	_, count := f.Renumbered()
	return count
}

// Renumbered returns the colors as 1 to count, in their order.
func (f Foreign) Renumbered() (colors []uint32, count int) {
	rank := make(map[uint32]uint32)
	for _, color := range f.Colors {
		rank[color] = 0
	}
	for i, color := range slices.Sorted(maps.Keys(rank)) {
		rank[color] = uint32(i + 1)
	}
	colors = make([]uint32, len(f.Colors))
	for v, color := range f.Colors {
		colors[v] = rank[color]
	}
	return colors, len(rank)
}

// ReadForeign reads one color a line in vertex order, or VERTEX and COLOR on each line
// in any order. The text may be in gzip, and may have comments and a header row.
func ReadForeign(r io.Reader, names Names, vertices int) (Foreign, error) {
	return ReadPartial(r, names, vertices, func(int) bool { return false })
}

// ReadPartial is ReadForeign for a file that may leave out the optional vertices. They get the lowest of its colors.
func ReadPartial(r io.Reader, names Names, vertices int, optional func(v int) bool) (Foreign, error) {
	reader, err := readLines(r, names, vertices)
	if err != nil {
		return Foreign{}, err
	}
	for v, color := range reader.colors {
		if color == 0 && !optional(v) {
			return Foreign{}, fmt.Errorf("%w: it has %d colors for %d vertices, and none for vertex %s", ErrIncomplete, reader.rows, vertices, names(nil, v))
		} else if color == 0 {
			reader.colors[v] = reader.lowest
		}
	}
	return Foreign{Colors: reader.colors}, nil
}

// ReadPresets reads the colors of some vertices, in ReadForeign's form but from 1, and gives the others 0.
func ReadPresets(r io.Reader, names Names, vertices int) ([]uint32, error) {
	reader, err := readLines(r, names, vertices)
	if err != nil {
		return nil, err
	}
	for v, color := range reader.colors {
		if color == 1 {
			return nil, fmt.Errorf("vertex %s has color 0, but colors start at 1; leave out a vertex that is free", names(nil, v))
		}
		reader.colors[v] = max(color, 1) - 1
	}
	return reader.colors, nil
}

func readLines(r io.Reader, names Names, vertices int) (*foreignReader, error) {
	buffered := bufio.NewReader(r)
	r = buffered
	if magic, _ := buffered.Peek(2); bytes.Equal(magic, []byte{0x1f, 0x8b}) {
		var err error
		if r, err = gzip.NewReader(buffered); err != nil {
			return nil, err
		}
	}
	reader := &foreignReader{names: names, colors: make([]uint32, vertices), lowest: math.MaxUint32}
	number := 0
	err := scanLines(transform.NewReader(r, unicode.BOMOverride(transform.Nop)), func(line []byte) error {
		number++
		if err := reader.line(string(line)); err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
		return nil
	})
	return reader, err
}

type foreignReader struct {
	names  Names
	colors []uint32
	rows   int
	lowest uint32
	// named is what the first row showed: whether rows start with a vertex.
	named     bool
	sawHeader bool
	// byName is built only for a file that departs from vertex order.
	byName  map[string]int
	scratch []byte
}

func (f *foreignReader) line(line string) error {
	line = strings.TrimRight(line, " \t\r")
	if line == "" {
		return nil
	}
	cut := strings.LastIndexAny(line, " \t,;")
	name, colorText := line[:max(cut, 0)], line[cut+1:]
	named := strings.TrimSpace(name) != ""
	// A vertex's name may itself start like a comment.
	if strings.ContainsAny(line[:1], "#%") && (!named || f.find(name) < 0) {
		return nil
	}
	color, err := strconv.ParseUint(colorText, 10, 32)
	if err != nil || color == math.MaxUint32 {
		if f.rows == 0 && !f.sawHeader && !strings.ContainsAny(colorText, "0123456789") {
			f.sawHeader = true
			return nil
		}
		return fmt.Errorf("%q is no color: a color is a whole number from 0 to %d", colorText, uint32(math.MaxUint32-1))
	}
	if f.rows == 0 {
		f.named = named
	}
	v := f.rows
	if named {
		v = f.find(name)
	}
	switch {
	case named != f.named:
		return errors.New("some lines name a vertex and some do not")
	case v < 0:
		return fmt.Errorf("%w: the graph has no vertex %q", ErrIncomplete, name)
	case v >= len(f.colors):
		return fmt.Errorf("%w: it has more colors than the graph's %d vertices", ErrIncomplete, len(f.colors))
	case f.colors[v] != 0:
		return fmt.Errorf("%w: vertex %q is listed twice", ErrIncomplete, name)
	}
	f.colors[v] = uint32(color) + 1
	f.lowest = min(f.lowest, f.colors[v])
	f.rows++
	return nil
}

// find returns the vertex with a name, or -1.
func (f *foreignReader) find(name string) int {
	if f.rows < len(f.colors) {
		if f.scratch = f.names(f.scratch[:0], f.rows); string(f.scratch) == name {
			return f.rows
		}
	}
	if f.byName == nil {
		f.byName = make(map[string]int, len(f.colors))
		for v := range f.colors {
			f.byName[string(f.names(nil, v))] = v
		}
	}
	for _, spelling := range []string{name, strings.Trim(name, " \t,;\"")} {
		if v, found := f.byName[spelling]; found {
			return v
		}
	}
	return -1
}
