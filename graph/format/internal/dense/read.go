package dense

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/naming"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/table"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

// A reader matches each row with its vertex: by name if the columns have the same names, and otherwise by position.
type reader struct {
	*Matrix
	entries *scan.Matrix
	index   map[string]uint32 // of the columns' names
	// inOrder is set if rows and columns may have different names, since those on one side are defaults.
	inOrder    bool
	keepHeader bool // its names say more than the rows' do
	unrelated  bool // the names are of no use

	count  int64
	labels [][]byte
	seen   []bool
}

// A chunkRow is a row's name and the columns of its entries.
type chunkRow struct {
	start   int
	name    []byte
	columns []uint32
}

// Read returns the entries, and the vertices' names.
func (m *Matrix) Read() (*scan.Matrix, naming.Names, error) {
	in, n := m.sample.In, int64(m.columns)
	entries, err := in.NewMatrix(scan.Shape{Line: m.rows[0].Number, Rows: n, Columns: n})
	if err != nil {
		return nil, naming.Names{}, err
	}
	r := &reader{Matrix: m, entries: entries, index: m.columnIndex(), labels: make([][]byte, n), seen: make([]bool, n)}
	copy(r.labels, m.header)
	if m.named && m.header != nil {
		apart := !slices.ContainsFunc(m.rows, func(row table.Row) bool { _, found := r.index[naming.Key(row.Cells[0])]; return found })
		r.keepHeader = table.Counts(m.rowNames()) && !areDefaults(m.header)
		r.inOrder = apart && (r.keepHeader || areDefaults(m.header))
		// A stored matrix may name its rows and columns as it likes.
		r.unrelated = in.AsStored && !r.inOrder && (!m.rowsAreAmongColumns() || m.sample.Whole && len(m.rows) != m.columns)
	}
	end, err := in.Scan(m.rows[0].Here(), func(c *scan.Chunk) error {
		rows, err := r.parse(c)
		if err != nil {
			return err
		}
		return c.InTurn(func() error { return r.commit(c, rows) })
	})
	switch {
	case err != nil:
		return nil, naming.Names{}, err
	case r.count == n && !r.unrelated:
		names, err := r.names()
		return entries, names, err
	case in.AsStored && (r.unrelated || r.inOrder || !m.named || m.header == nil):
		entries.Rows = r.count
		return entries, naming.Names{}, nil
	}
	return nil, naming.Names{}, fault.Refuse(end.LastLine, "the matrix is rectangular or cut short, %d by %d, and only a square one is a graph: %s", r.count, n, scan.ColorItsLines)
}

var defaultName = lazy.Regexp(`^(|V|X|x|Var|Var1_|Column|col)[01]$`)

// areDefaults reports names such as V1, V2, ..., which R, MATLAB, Julia and pandas make up.
func areDefaults(names [][]byte) bool {
	stem, first := names[0][:len(names[0])-1], int(names[0][len(names[0])-1]-'0')
	for i, name := range names {
		if string(name) != string(stem)+strconv.Itoa(first+i) {
			return false
		}
	}
	return defaultName().Match(names[0])
}

func (r *reader) parse(c *scan.Chunk) (rows []chunkRow, err error) {
	var cells [][]byte
	var columns []uint32
	for next := 0; next < len(c.Text); {
		start, line := next, c.RestOfLine(next)
		next += len(line) + 1
		if cells, err = r.sample.Split(cells[:0], line); err != nil {
			return nil, c.Refuse(start, err)
		} else if len(cells) == 0 {
			continue
		}
		values, before := r.values(cells), len(columns)
		if len(values) > r.columns || len(values) < r.columns && !r.hasRoom(line) {
			return nil, c.Refuse(start, fmt.Errorf("this row has %d values, and the matrix has %d columns", len(values), r.columns))
		}
		for column, cell := range values {
			switch valueOf(cell) {
			case noValue:
				return nil, c.Refuse(start, scan.NotANumber(cell))
			case one, weight:
				columns = append(columns, uint32(column))
			}
		}
		rows = append(rows, chunkRow{start, cells[0], columns[before:]})
	}
	return rows, nil
}

func (r *reader) commit(c *scan.Chunk, rows []chunkRow) error {
	adder, asStored := r.entries.Adder(c.Worker), r.sample.In.AsStored
	for _, row := range rows {
		vertex, err := r.vertexOf(row.name)
		if r.count++; err != nil {
			return c.Refuse(row.start, err)
		} else if r.count > graph.MaxVertices {
			return c.Refuse(row.start, fmt.Errorf("the matrix has more than %d rows", graph.MaxVertices))
		}
		for i := 0; i < len(row.columns) && (asStored || r.count <= int64(r.columns)); i++ {
			adder.Add(vertex, row.columns[i])
		}
	}
	return r.entries.Afford()
}

// vertexOf returns the vertex of the next row, and notes its name.
func (r *reader) vertexOf(name []byte) (uint32, error) {
	vertex := uint32(r.count)
	if !r.named || r.unrelated || r.count >= int64(r.columns) {
		return vertex, nil
	}
	if column, found := r.index[naming.Key(name)]; found && !r.inOrder {
		vertex = column
	} else if r.header != nil && !r.inOrder && !isMangled(name, r.header[vertex]) {
		return 0, fmt.Errorf("the row %s names no column, so rows and columns are not the same vertices: %s", fault.Excerpt(name), scan.ColorItsLines)
	}
	if r.seen[vertex] {
		return 0, fmt.Errorf("%s has a second row", fault.Excerpt(name))
	}
	if r.seen[vertex] = true; !r.inOrder || !r.keepHeader {
		r.labels[vertex] = bytes.Clone(name)
	}
	return vertex, nil
}

// isMangled reports whether a heading is what R or MATLAB makes of a name, as X1 is of 1 and a.b of "a b".
func isMangled(name, heading []byte) bool {
	letters := func(text []byte) string {
		return string(bytes.Join(bytes.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), nil))
	}
	plain := letters(name)
	return strings.EqualFold(plain, letters(heading)) || strings.EqualFold("X"+plain, letters(heading))
}

func (r *reader) names() (naming.Names, error) {
	if !r.named && r.header == nil {
		return naming.Names{Vertices: r.columns}, nil
	}
	for _, label := range r.labels {
		if err := table.CheckLabel(label); err != nil {
			return naming.Names{}, fault.Refuse(0, "%v", err)
		}
	}
	if !allDiffer(r.labels) {
		return naming.Names{}, fault.Refuse(0, "two of the matrix's rows have the same name, or one has none")
	}
	list := naming.NewTable()
	err := list.Add(list.LookUp(nil, r.labels), r.labels)
	return naming.Names{Vertices: r.columns, Labels: &list.List}, err
}
