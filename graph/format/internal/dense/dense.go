// Package dense recognizes and reads a matrix that is written out as a table,
// with or without names for its rows and columns.
package dense

import (
	"bytes"
	"slices"

	"github.com/colorfleet/colorfleet/graph/format/internal/naming"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/table"
)

// A Matrix is one way to divide a table into names and values.
type Matrix struct {
	// Title is the lines above the matrix, but for one that gives its size.
	Title []scan.Line

	sample  *table.Sample
	header  [][]byte // the columns' names, or nil
	named   bool     // each row starts with its name
	bits    bool     // a row is one run of 0 and 1
	columns int
	rows    []table.Row
	rank    rank
}

// A rank says how well the values suit an adjacency matrix.
type rank int

const (
	possible   rank = iota
	squareOnly      // only its shape does
	misshapen       // they do, but it is rectangular or cut
	likely
)

// IsLikely reports whether the table is more likely this matrix than anything else.
func (m *Matrix) IsLikely() bool { return m.rank >= misshapen }

// Likeliest returns the best way to see a table as a matrix, or nil if there is none.
func Likeliest(s *table.Sample) (best *Matrix) {
	rows := slices.DeleteFunc(slices.Clone(s.All), func(r table.Row) bool { return r.Partial })
	if len(rows) == 0 || s.Lists {
		return nil
	}
	width := len(slices.MaxFunc(rows, func(a, b table.Row) int { return len(a.Cells) - len(b.Cells) }).Cells)
	var title []scan.Line
	for len(rows) > 1 && len(title) < scan.MostTitleLines && isAbove(rows[0], width) {
		if !scan.IsNumbers(rows[0].Text) {
			title = append(title, rows[0].Line)
		}
		rows = rows[1:]
	}
	for _, m := range divisions(s, rows, width) {
		if m.Title = title; m.judge() && (best == nil || m.rank > best.rank) {
			best = m
		}
	}
	return best
}

// isAbove reports a title, or a line with the matrix's size.
func isAbove(r table.Row, width int) bool {
	size := scan.Counts(r.Text)
	if len(size) > 0 && len(size) < width && len(size) <= 2 {
		return size[0] == int64(width)
	}
	return len(r.Cells) < width-1 && !scan.IsNumbers(r.Text) && !slices.ContainsFunc(r.Cells[1:], func(cell []byte) bool { return len(cell) == 0 })
}

// divisions lists the ways in which names may surround the values, from the most to the fewest.
func divisions(s *table.Sample, rows []table.Row, width int) []*Matrix {
	first, last := rows[0].Cells, rows[len(rows)-1].Cells
	if isRun := func(r table.Row) bool { return len(r.Cells) == 1 && len(bytes.Trim(r.Cells[0], "01")) == 0 }; width == 1 {
		if len(rows) > 1 && len(first[0]) != len(last[0]) && len(first[0]) != len(rows[1].Cells[0]) {
			rows = rows[1:] // the size
		}
		if !slices.ContainsFunc(rows, func(r table.Row) bool { return !isRun(r) }) {
			return []*Matrix{{sample: s, bits: true, columns: len(rows[0].Cells[0]), rows: rows}}
		}
		return nil
	}
	var ways []*Matrix
	if header := first[max(len(first)-width+1, 0):]; len(rows) > 1 && len(header) == width-1 { // R leaves out the corner
		ways = append(ways, &Matrix{sample: s, header: header, named: true, columns: width - 1, rows: rows[1:]})
	}
	if len(rows) > 1 && len(first) == width {
		ways = append(ways, &Matrix{sample: s, header: first, columns: width, rows: rows[1:]})
	}
	return append(ways, &Matrix{sample: s, named: true, columns: width - 1, rows: rows}, &Matrix{sample: s, columns: width, rows: rows})
}

// areNames reports cells that differ, and are words or count up.
func areNames(cells [][]byte) bool {
	isWord := func(cell []byte) bool { return !scan.IsNumber(cell) }
	return allDiffer(cells) && (table.Counts(cells) || slices.ContainsFunc(cells, isWord) && slices.ContainsFunc(cells, func(cell []byte) bool { return valueOf(cell) == noValue }))
}

func allDiffer(cells [][]byte) bool {
	seen := make(map[string]bool, len(cells))
	for _, cell := range cells {
		if len(cell) == 0 || seen[naming.Key(cell)] {
			return false
		}
		seen[naming.Key(cell)] = true
	}
	return true
}

func (m *Matrix) rowNames() (names [][]byte) {
	for _, r := range m.rows {
		names = append(names, r.Cells[0])
	}
	return names
}

// values returns the cells of a row that follow its name. Blank ones may be missing at the end.
func (m *Matrix) values(cells [][]byte) [][]byte {
	switch {
	case m.bits:
		return bytes.Split(cells[0], nil)
	case m.named:
		return cells[1:]
	}
	return cells
}

// judge reports whether the table can be divided in this way, and ranks that.
func (m *Matrix) judge() bool {
	n, rows := m.columns, len(m.rows)
	square := rows == n || rows < n && !m.sample.Whole
	if n <= 2 && rows > n+1 {
		return false
	}
	cells, ok := m.survey()
	if !ok || !m.hasNames(cells) {
		return false
	}
	agree := m.named && m.header != nil && m.rowsAreAmongColumns()
	if agree && !table.HasNumber(m.header) && n > 1 {
		m.rank = likely
		return true
	}
	// Names that are numbers, and a known pair of headings, are more likely an edge list's.
	countedRows := m.named && m.header == nil && scan.IsDecimal(m.rows[0].Cells[0])
	if len(m.header) > 0 && table.NamesEnds(m.header[:min(n, 3)]) && n < 5 || countedRows && n < 4 || n < 2 || n < 3 && !agree {
		if square {
			m.rank = squareOnly
		}
		return true
	}
	regular := rows >= min(n, 3) && (cells.symmetric && n > 3 || cells.zeroDiagonal && (n > 2 || cells.symmetric))
	sparse := n > 4 && rows > 2 && cells.sparse
	switch {
	case square && (cells.binary && rows > 1 && (n > 2 || cells.zeroDiagonal) || regular || sparse):
		m.rank = likely
	case rows > 1 && (n > 4 && cells.binary || sparse || rows > 3 && rows < n && cells.symmetric && cells.zeroDiagonal), m.sample.In.AsStored && cells.binary && rows > 2:
		m.rank = misshapen
	case square:
		m.rank = squareOnly
	}
	return true
}

func (m *Matrix) hasNames(cells survey) bool {
	if m.header != nil && m.named { // any numbers may be names here
		// But the first row of any symmetric matrix is the same as its first column.
		return allDiffer(m.header) && allDiffer(m.rowNames()) && (!m.startsWithValue() || cells.binary && m.columns > 3 && m.rowsAreAmongColumns())
	}
	return (m.header == nil || areNames(m.header)) && (!m.named || areNames(m.rowNames()))
}

// startsWithValue reports whether the header's corner holds a number, as the first row of a bare matrix would.
func (m *Matrix) startsWithValue() bool {
	top := m.sample.All[slices.IndexFunc(m.sample.All, func(r table.Row) bool { return r.Number == m.rows[0].Number })-1]
	return len(top.Cells) > m.columns && scan.IsNumber(top.Cells[0])
}

func (m *Matrix) rowsAreAmongColumns() bool {
	index := m.columnIndex()
	return !slices.ContainsFunc(m.rows, func(r table.Row) bool { _, found := index[naming.Key(r.Cells[0])]; return !found })
}

func (m *Matrix) columnIndex() map[string]uint32 {
	index := make(map[string]uint32, len(m.header))
	for i, name := range m.header {
		index[naming.Key(name)] = uint32(i)
	}
	return index
}

// A survey is what holds for the sampled values.
type survey struct{ binary, symmetric, zeroDiagonal, sparse bool }

// survey fails if a cell is no value, or a row other than a cut last one has too few.
func (m *Matrix) survey() (s survey, ok bool) {
	s = survey{binary: true, symmetric: true, zeroDiagonal: true}
	grid := make([][][]byte, len(m.rows))
	var zeros int
	var leadingZeros [2]int
	for i, r := range m.rows {
		grid[i] = m.values(r.Cells)
		isLast := i > 2 && i == len(m.rows)-1
		if len(grid[i]) != m.columns && (len(grid[i]) > m.columns || !m.hasRoom(r.Text) && !isLast) {
			return s, false
		}
		zeros += m.columns - len(grid[i])
		for j, cell := range grid[i] {
			v := valueOf(cell)
			if v == noValue {
				return s, false
			}
			s.binary, s.zeroDiagonal = s.binary && v != weight, s.zeroDiagonal && (i != j || v == zero)
			if j < i && i < len(grid[j]) && s.symmetric {
				s.symmetric = bytes.Equal(cell, grid[j][i]) || v == zero && valueOf(grid[j][i]) == zero
			}
			if v == zero {
				if zeros++; j < 2 {
					leadingZeros[j]++
				}
			}
		}
	}
	// An edge's two ends are seldom 0, however many attributes are.
	s.sparse = 2*zeros >= len(m.rows)*m.columns && 3*min(leadingZeros[0], leadingZeros[1]) >= len(m.rows)
	return s, true
}

// hasRoom reports whether a line has a delimiter for every blank cell at its end.
func (m *Matrix) hasRoom(line []byte) bool {
	if m.named {
		return m.sample.Room(line) > m.columns
	}
	return m.sample.Room(line) >= m.columns
}

type value int

const (
	zero value = iota
	one
	weight
	noValue
)

var words = map[string]value{
	"false": zero, "f": zero, "no": zero, "na": zero, "nan": zero, "inf": zero, "infinity": zero, "∞": zero, "none": zero, "null": zero,
	".": zero, "-": zero, "⋅": zero, "true": one, "t": one, "yes": one, "x": one,
}

func valueOf(cell []byte) value {
	switch {
	case len(cell) == 0 || len(cell) == 1 && cell[0] == '0':
		return zero
	case len(cell) == 1 && cell[0] == '1':
		return one
	}
	if slices.Contains(cell, ',') { // a decimal comma
		cell = bytes.Replace(cell, []byte{','}, []byte{'.'}, 1)
	}
	if !scan.IsDecimal(cell) {
		if v, known := words[string(bytes.ToLower(cell))]; known {
			return v
		}
		return noValue
	}
	if scan.IsZero(cell) {
		return zero
	}
	if rest := bytes.TrimLeft(cell[1:], ".0"); cell[0] == '1' && cell[min(1, len(cell)-1)] == '.' && (len(rest) == 0 || string(rest) == "e+00") {
		return one
	}
	return weight
}
