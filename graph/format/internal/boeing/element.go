package boeing

import "slices"

// An element is a dense block of a finite-element matrix.
type element struct {
	indices []uint32 // of the list that is being read
	// rows is the list before that, and rowsOf its number, where elements are rectangular.
	rows   []uint32
	rowsOf uint32
}

func (e *element) bytes() int64 { return 4 * int64(cap(e.indices)+cap(e.rows)) }

// addToElement takes one index of a list, and adds the element's entries after its last.
func (b *body) addToElement(list, index uint32, last bool) error {
	e := &b.element
	if e.indices = append(e.indices, index); !last {
		return nil
	}
	slices.Sort(e.indices)
	columns := slices.Compact(e.indices)
	e.indices = e.indices[:0]
	switch {
	case !b.rectangularElements():
		return b.addBlock(columns, columns)
	case list%2 == 0:
		e.rows, e.rowsOf = append(e.rows[:0], columns...), list
	case e.rowsOf == list-1:
		return b.addBlock(e.rows, columns)
	}
	return nil
}

// addBlock checks the budget first, since a short list makes a large block.
func (b *body) addBlock(rows, columns []uint32) error {
	const leastEntryBytes = 4
	if err := b.budget.Afford(leastEntryBytes*min(int64(len(rows))*int64(len(columns)), 1<<60), "one finite element"); err != nil {
		return err
	}
	entries := b.matrix.Adder(0)
	for _, row := range rows {
		for _, column := range columns {
			entries.Add(row, column)
		}
		if err := b.ctx.Err(); err != nil {
			return err
		}
	}
	return b.matrix.Afford()
}
