package boeing

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

var errCutField = errors.New("the last number does not fill its field")

// A block is the pointers or the indices.
type block struct {
	fault.Tally
	fields layout
	// loose is set once a line has not kept to its fields, as when a program wrote another width than it declared.
	loose   bool
	numbers []int64
}

// parse returns a line's numbers.
func (b *block) parse(l scan.BodyLine) ([]int64, error) {
	fields, fits := b.fields[:min(int64(len(b.fields)), b.Declared-b.Found)], false
	if !b.loose {
		b.numbers, fits = fields.appendIntegers(b.numbers[:0], l.Text)
	}
	switch {
	case fits && l.Unterminated && len(l.Text) < fields[len(fields)-1].end:
		return nil, errCutField
	case !fits:
		if err := b.parseLoosely(l); err != nil {
			return nil, err
		}
	}
	b.Found += int64(len(b.numbers))
	return b.numbers, nil
}

func (b *block) parseLoosely(l scan.BodyLine) error {
	if l.Unterminated && !b.loose && b.Found > 0 {
		return errCutField
	}
	b.loose, b.numbers = true, b.numbers[:0]
	for token, rest := scan.NextToken(l.Text); len(token) > 0; token, rest = scan.NextToken(rest) {
		number, ok := scan.WholeNumber(token)
		if !ok {
			return fmt.Errorf("expected %s, found %s: %v", b.Noun, fault.Excerpt(token), b.Tally)
		}
		if b.numbers = append(b.numbers, number); b.Found+int64(len(b.numbers)) > b.Declared {
			return fmt.Errorf("the line runs past the %d %s that the header declares", b.Declared, b.Noun)
		}
	}
	return nil
}

// A body reads the lines below the header: pointers, indices, values, and right-hand sides.
type body struct {
	*header
	ctx    context.Context
	budget budget.Limit
	matrix *scan.Matrix

	pointers, indices block
	starts            scan.Starts
	cursor            scan.Cursor
	element           element

	rest       fault.Tally // the lines below the indices
	keptFields bool        // the latest of them ended where a field does
}

// Read returns the entries of the matrix in the input. The values are only counted, to notice a cut.
func Read(in *scan.Input) (*scan.Matrix, error) {
	h, err := readHeader(in)
	if err != nil {
		return nil, err
	}
	matrix, err := in.NewMatrix(h.Shape)
	if err != nil {
		return nil, err
	}
	b := &body{
		header: h, ctx: in.Ctx, budget: in.Budget, matrix: matrix,
		pointers: block{Tally: fault.Tally{Noun: "pointers", Declared: h.pointers}, fields: h.pointerFields},
		indices:  block{Tally: fault.Tally{Noun: "indices", Declared: h.indices}, fields: h.indexFields},
		starts:   scan.Starts{First: 1, Entries: h.indices},
		rest:     fault.Tally{Noun: "lines of values", Declared: h.valueLines + h.sideLines},
	}
	end, err := in.EachLine(h.body, b.afford, b.readLine)
	tally := b.unfinished()
	switch {
	case tally == nil:
		return matrix, err
	case err != nil:
		return nil, tally.Explain(err)
	}
	return nil, tally.Check(end.LastLine)
}

// unfinished returns the count of the part that is being read, or nil at the end.
func (b *body) unfinished() *fault.Tally {
	for _, t := range []*fault.Tally{&b.pointers.Tally, &b.indices.Tally, &b.rest} {
		if t.Found < t.Declared {
			return t
		}
	}
	return nil
}

func (b *body) afford() error {
	return errors.Join(b.matrix.Afford(), b.budget.Afford(b.starts.Bytes()+b.element.bytes(), "the pointers and one element"))
}

func (b *body) readLine(l scan.BodyLine) error {
	if l.Text = bytes.TrimRight(l.Text, " \t"); len(l.Text) == 0 {
		return nil
	}
	switch b.unfinished() {
	case &b.pointers.Tally:
		return b.readPointers(l)
	case &b.indices.Tally:
		return b.readIndices(l)
	}
	return b.passValues(l)
}

func (b *body) readPointers(l scan.BodyLine) error {
	pointers, err := b.pointers.parse(l)
	if err != nil {
		return err
	}
	for _, pointer := range pointers {
		if err := b.starts.Add(pointer); err != nil {
			return err
		}
	}
	if b.pointers.Found < b.pointers.Declared {
		return nil
	}
	b.cursor = b.starts.From(0)
	return b.starts.CheckEnd()
}

func (b *body) readIndices(l scan.BodyLine) error {
	indices, err := b.indices.parse(l)
	if err != nil {
		return err
	}
	entries := b.matrix.Adder(0) // one line is read at a time
	for _, index := range indices {
		if index < 1 || index > b.Rows {
			return fmt.Errorf("index %d is out of range: the matrix has %d rows, numbered from 1", index, b.Rows)
		}
		list, last := b.cursor.Next()
		if !b.elemental() {
			entries.Add(uint32(index-1), list)
		} else if err := b.addToElement(list, uint32(index-1), last); err != nil {
			return err
		}
	}
	return nil
}

func (b *body) passValues(l scan.BodyLine) error {
	if k, _ := parseTypeLine(l.Text); k != "" {
		return errors.New("a second matrix starts above this line: give each matrix a file of its own")
	}
	if l.Unterminated && b.rest.Found < b.rest.Declared && b.isCut(l.Text) {
		return errors.New("the line of values is incomplete")
	}
	b.keptFields = b.restFields().endsField(len(l.Text))
	b.rest.Found++
	return nil
}

// restFields returns the fields of the next line below the indices.
func (b *body) restFields() layout {
	if b.rest.Found < b.valueLines {
		return b.valueFields
	}
	return b.sideFields
}

// isCut judges a last line of values that has no newline.
func (b *body) isCut(line []byte) bool {
	fields := b.restFields()
	if b.rest.Found < b.valueLines {
		wanted := min(b.values-b.rest.Found*int64(len(fields)), int64(len(fields)))
		if wanted > 0 && int64(scan.CountTokens(line)) < wanted && len(line) < fields[wanted-1].end {
			return true
		}
	}
	return b.keptFields && !fields.endsField(len(line))
}
