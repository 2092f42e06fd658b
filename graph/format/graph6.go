package format

import (
	"bytes"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// McKay's graph6, sparse6 and digraph6: a graph is one line of characters from
// "?" to "~", each holding six bits. After the number of vertices comes the
// upper triangle, a list of edges (marked by ":"), or the whole matrix (marked by "&").

const (
	sparse6Mark, digraph6Mark = ':', '&'
	incremental6Mark          = ';' // the changes from the graph on the line above
	sixBitZero                = '?'
)

// A sixBitLine is a graph's line, taken apart.
type sixBitLine struct {
	headed   bool // it began with ">>graph6<<" or the like
	mark     byte // 0 for graph6
	vertices int64
	bits     []byte
}

func parseSixBitLine(text []byte) (l sixBitLine, err error) {
	text = bytes.TrimSpace(text)
	for _, header := range []string{">>graph6<<", ">>sparse6<<", ">>digraph6<<"} {
		if rest, found := bytes.CutPrefix(text, []byte(header)); found {
			text, l.headed = rest, true
		}
	}
	if len(text) > 0 && (text[0] == sparse6Mark || text[0] == digraph6Mark || text[0] == incremental6Mark) {
		l.mark, text = text[0], text[1:]
	}
	if at := slices.IndexFunc(text, func(b byte) bool { return b-sixBitZero >= 64 }); at >= 0 {
		return l, fmt.Errorf(`the character %s is not one of graph6's, from "?" to "~"`, fault.Excerpt(text[at:at+1]))
	}
	first, end := 0, 1
	if bytes.HasPrefix(text, []byte("~~")) {
		first, end = 2, 8
	} else if bytes.HasPrefix(text, []byte("~")) {
		first, end = 1, 4
	}
	if len(text) < end {
		return l, errors.New("the line is cut short before the end of its count of vertices")
	}
	for _, b := range text[first:end] {
		l.vertices = l.vertices<<6 | int64(b-sixBitZero)
	}
	l.bits = text[end:]
	return l, nil
}

func (l sixBitLine) isList() bool { return l.mark == sparse6Mark || l.mark == incremental6Mark }

// matrixBits returns the size of the triangle or the matrix.
func (l sixBitLine) matrixBits() int64 {
	n := min(l.vertices, 1<<31)
	if l.mark == digraph6Mark {
		return n * n
	}
	return n * (n - 1) / 2
}

func (l sixBitLine) characters() fault.Tally {
	return fault.Tally{Noun: "characters of edges", Declared: (l.matrixBits() + 5) / 6, Found: int64(len(l.bits))}
}

// isGraph6 goes by a header, or else by lines that are as long as their counts
// of vertices ask. A cut line is known by its name, or by being too long for a word.
func isGraph6(in *scan.Input) bool {
	const longestWord = 40
	lines := in.Lines
	if len(lines) == 0 { // one line outgrows the head
		lines = []scan.Line{{Text: in.Text}}
	}
	for _, line := range lines {
		l, err := parseSixBitLine(line.Text)
		switch length := l.characters(); {
		case l.headed:
			return true
		case err != nil, in.Hint == edgeListName:
			return false
		case in.Hint == graph6Name, in.Hint == sparse6Name:
			return true
		case !l.isList() && length.Found != length.Declared && (length.Found <= longestWord || len(lines) > 1):
			return false
		}
	}
	return true
}

func readGraph6(in *scan.Input) (*File, error) {
	f, edges := &File{Format: graph6Name}, csr.NewEdgeSet(in.Threads)
	afford := func() error { return in.Budget.Afford(edges.Bytes(), budget.EdgesSoFar) }
	var graphs, vertices int64
	_, err := in.EachLine(scan.Position{Line: 1}, afford, func(line scan.BodyLine) error {
		if text := bytes.TrimSpace(line.Text); len(text) == 0 || scan.IsComment(text) || bytes.HasSuffix(text, []byte("<<")) {
			return nil
		}
		l, err := parseSixBitLine(line.Text)
		if graphs++; err != nil || graphs > 1 {
			return err
		}
		if vertices = l.vertices; l.isList() {
			f.Format = sparse6Name
			return f.readSparse6(in, l, line, edges)
		}
		return readSixBitMatrix(in, l, line.Number, edges)
	})
	switch {
	case err != nil:
		return nil, err
	case graphs == 0:
		return nil, checkOneGraph(0)
	case graphs > 1:
		return nil, fault.Refuse(0, `the file holds %d graphs, one a line: give each a file of its own, as "split -l 1 -a 7 FILE FOLDER/" does`, graphs)
	}
	f.Graph, err = in.Build(edges, vertices)
	return f, err
}

// sixBitStride is how many characters are decoded between two looks at the budget.
const sixBitStride = 1 << 16

func affordSixBits(in *scan.Input, l sixBitLine, edges *csr.EdgeSet) error {
	if err := in.Ctx.Err(); err != nil {
		return err
	}
	return in.Budget.Afford(int64(len(l.bits))+edges.Bytes(), budget.EdgesSoFar)
}

func readSixBitMatrix(in *scan.Input, l sixBitLine, line int64, edges *csr.EdgeSet) error {
	if err := l.characters().Check(line); err != nil {
		return err
	}
	// The bits of vertex v start at the bit first.
	adder, v, first, width := edges.Adder(0), int64(0), int64(0), int64(0)
	if l.mark == digraph6Mark {
		width = l.vertices
	}
	for i, b := range l.bits {
		if i%sixBitStride == 0 {
			if err := affordSixBits(in, l, edges); err != nil {
				return err
			}
		}
		for set := b - sixBitZero; set != 0; set &^= 1 << (bits.Len8(set) - 1) {
			at := 6*int64(i) + int64(6-bits.Len8(set))
			if at >= l.matrixBits() {
				return errors.New("the bits after the last edge are not zero")
			}
			for at >= first+width {
				if v, first = v+1, first+width; l.mark != digraph6Mark {
					width = v
				}
			}
			adder.Add(uint32(v), uint32(at-first))
		}
	}
	return nil
}

// readSparse6 follows steps of one bit, which moves on to the next vertex, and
// a number, which is a neighbor of that vertex or a later vertex to jump to.
func (f *File) readSparse6(in *scan.Input, l sixBitLine, line scan.BodyLine, edges *csr.EdgeSet) error {
	if l.mark == incremental6Mark {
		return errors.New("the line holds only the changes from a graph that is not there")
	}
	if err := in.Admit(scan.Claim{Line: line.Number, Vertices: l.vertices}); err != nil || l.vertices < 2 {
		return err
	}
	n, width := uint64(l.vertices), bits.Len64(uint64(l.vertices-1))
	var v, held uint64 // held has the bits that make no whole step yet
	count, adder := 0, edges.Adder(0)
	for i, b := range l.bits {
		if v >= n {
			return fmt.Errorf("the edges go on past the last of the %d vertices", n)
		}
		if i%sixBitStride == 0 {
			if err := affordSixBits(in, l, edges); err != nil {
				return err
			}
		}
		for held, count = held<<6|uint64(b-sixBitZero), count+6; count > width; held &= 1<<count - 1 {
			count -= width + 1
			number := held >> count & (1<<width - 1)
			if v += held >> (count + width); number > v {
				v = number
			} else if v < n {
				adder.Add(uint32(v), uint32(number))
			}
		}
	}
	// Only the newline marks the end. Without one, the line must at least reach its last vertex and end in padding.
	switch padded := count < 6 && held == 1<<count-1; {
	case !line.Unterminated:
	case !padded || v < n-1:
		return errors.New("sparse6 has no count of edges, so only a newline shows that it is whole: if it is, add one")
	default:
		f.warn("line %d: the file ends without a newline, and sparse6 has no count of edges to show that it is whole", line.Number)
	}
	return nil
}
