package format

import (
	"cmp"
	"encoding/binary"
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/npy"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/unpack"
)

// SciPy's save_npz: a zip archive of NumPy arrays that give a sparse matrix's
// format, shape and indices. Every stored entry counts, as in Matrix Market.

const (
	npyExtension = ".npy"
	saveAsNPZ    = "save it with scipy.sparse.save_npz(file, scipy.sparse.csr_matrix(matrix))"
)

// isNPZ goes by the name in the archive's first header.
func isNPZ(start []byte) bool {
	const nameLength, name = 26, 30
	if len(start) < name || !unpack.StartsWith("PK\x03\x04")(start) {
		return false
	}
	end := name + int(binary.LittleEndian.Uint16(start[nameLength:]))
	return strings.HasSuffix(string(start[name:min(end, len(start))]), npyExtension)
}

// areArrays reports whether an archive's members make one .npz file.
func areArrays(members []unpack.Member) bool {
	return len(members) > 0 && !slices.ContainsFunc(members, func(m unpack.Member) bool { return path.Ext(m.Name) != npyExtension })
}

type npzReader struct {
	in      *scan.Input
	members []unpack.Member
	opened  []*npzArray
	matrix  *scan.Matrix
	added   int64
}

func readNPZ(in *scan.Input) (*File, error) {
	if content, err := in.Open(); err != nil {
		return nil, err
	} else if !isNPZ(unpack.Peek(content)) {
		return nil, fault.Refuse(0, "this is no .npz file, which is a zip archive of NumPy arrays")
	}
	members, err := in.ListZip()
	if err != nil {
		return nil, err
	}
	r := &npzReader{in: in, members: members}
	if err := r.read(); err != nil {
		return nil, err
	}
	for _, a := range r.opened {
		if err := a.Drain(); err != nil {
			return nil, err
		}
	}
	return (&File{Format: npzName}).build(r.matrix)
}

func (r *npzReader) read() error {
	layout, err := r.readLayout()
	if err != nil {
		return err
	}
	if !slices.Contains([]string{"csr", "csc", "coo"}, layout) {
		return fault.Refuse(0, "the matrix has the format %s, and only csr, csc and coo can be read: %s", fault.Excerpt(layout), saveAsNPZ)
	}
	shape, err := r.readShape()
	if err != nil {
		return err
	}
	if r.matrix, err = r.in.NewMatrix(shape); err != nil {
		return err
	}
	values, err := r.open("data", -1)
	switch {
	case err != nil:
		return err
	case layout == "coo":
		return r.readCoordinates(values.Len)
	}
	return r.readCompressed(values.Len, layout == "csc")
}

func (r *npzReader) readLayout() (string, error) {
	a, err := r.open("format", 1)
	if err != nil {
		return "", err
	}
	layout, err := a.Text()
	return layout, a.explain(err)
}

func (r *npzReader) readShape() (shape scan.Shape, err error) {
	a, err := r.open("shape", -1)
	if err != nil {
		return shape, err
	}
	if a.Len != 2 {
		return shape, fault.Refuse(0, "the sparse array has %d dimensions, and a matrix has 2", a.Len)
	}
	rows, rowsErr := a.below(1 << 56)
	columns, columnsErr := a.below(1 << 56)
	return scan.Shape{Rows: rows, Columns: columns}, cmp.Or(rowsErr, columnsErr)
}

func (r *npzReader) readCompressed(entries int64, byColumn bool) error {
	lines, across := r.matrix.Rows, r.matrix.Columns
	if byColumn {
		lines, across = across, lines
	}
	starts, used, err := r.readStarts(lines+1, entries)
	if err != nil {
		return err
	}
	indices, err := r.open("indices", entries)
	if err != nil {
		return err
	}
	cursor := starts.From(0)
	for range used {
		line, _ := cursor.Next()
		index, err := indices.below(across)
		row, column := int64(line), index
		if byColumn {
			row, column = column, row
		}
		if err := r.add(row, column, err); err != nil {
			return err
		}
	}
	return nil
}

// readStarts also returns how many entries are in use: SciPy may keep room for more.
func (r *npzReader) readStarts(count, entries int64) (starts *scan.Starts, used int64, err error) {
	pointers, err := r.open("indptr", count)
	if err != nil {
		return nil, 0, err
	}
	starts = &scan.Starts{Entries: entries}
	for range count {
		if used, err = pointers.below(entries + 1); err != nil {
			return nil, 0, err
		}
		if err := starts.Add(used); err != nil {
			return nil, 0, fault.Refuse(0, "%s: %v", pointers.name, err)
		}
	}
	return starts, used, nil
}

func (r *npzReader) readCoordinates(entries int64) error {
	rows, columns, err := r.openCoordinates(entries)
	if err != nil {
		return err
	}
	for range entries {
		row, rowErr := rows.below(r.matrix.Rows)
		column, columnErr := columns.below(r.matrix.Columns)
		if err := r.add(row, column, cmp.Or(rowErr, columnErr)); err != nil {
			return err
		}
	}
	return nil
}

// openCoordinates finds two arrays, or one array "coords" that has the rows above the columns.
func (r *npzReader) openCoordinates(entries int64) (rows, columns *npzArray, err error) {
	if r.find("coords") < 0 {
		rows, rowsErr := r.open("row", entries)
		columns, columnsErr := r.open("col", entries)
		return rows, columns, cmp.Or(rowsErr, columnsErr)
	}
	if rows, err = r.open("coords", 2*entries); err != nil || rows.Fortran {
		return rows, rows, err
	}
	columns, err = r.open("coords", 2*entries)
	for i := int64(0); i < entries && err == nil; i++ {
		_, err = columns.below(r.matrix.Rows)
	}
	return rows, columns, err
}

// add takes an entry, unless reading it has failed.
func (r *npzReader) add(row, column int64, err error) error {
	if err != nil {
		return err
	}
	r.matrix.Adder(0).Add(uint32(row), uint32(column))
	if r.added++; r.added%(1<<16) == 0 {
		return r.matrix.Afford()
	}
	return nil
}

func (r *npzReader) find(array string) int {
	return slices.IndexFunc(r.members, func(m unpack.Member) bool { return m.Name == array+npyExtension })
}

// open refuses an array of another length than the given one, unless that is -1.
func (r *npzReader) open(array string, length int64) (*npzArray, error) {
	at := r.find(array)
	if at < 0 {
		return nil, fault.Refuse(0, "this .npz file has the arrays %s but no %q, and so is no sparse matrix: %s", memberNames(r.members), array, saveAsNPZ)
	}
	content, err := r.members[at].Open()
	if err != nil {
		return nil, err
	}
	a := &npzArray{name: "the array " + array}
	if a.Array, err = npy.Open(content); err != nil {
		return nil, a.explain(err)
	}
	if length >= 0 && a.Len != length {
		return nil, fault.Refuse(0, "%s has %d elements, and the other arrays call for %d", a.name, a.Len, length)
	}
	r.opened = append(r.opened, a)
	return a, nil
}

type npzArray struct {
	*npy.Array
	name string
}

// below returns the next element, which must lie from 0 up to the limit.
func (a *npzArray) below(limit int64) (int64, error) {
	value, err := a.Next()
	if err != nil {
		return 0, a.explain(err)
	}
	if value < 0 || value >= limit {
		return 0, fault.Refuse(0, "%s holds %d, which is not from 0 to %d", a.name, value, limit-1)
	}
	return value, nil
}

func (a *npzArray) explain(err error) error {
	if _, ok := errors.AsType[npy.FormatError](err); ok {
		return fault.Refuse(0, "%s %v", a.name, err)
	}
	return err
}
