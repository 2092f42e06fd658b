package format

import (
	"github.com/colorfleet/colorfleet/graph/format/internal/boeing"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// Harwell-Boeing and Rutherford-Boeing: a header, then a matrix by columns or
// by finite elements, in Fortran's fields of fixed width. Package boeing reads them.

func readBoeing(in *scan.Input) (*File, error) {
	m, err := boeing.Read(in)
	if err != nil {
		return nil, err
	}
	return (&File{Format: boeingName, FirstID: 1}).build(m)
}
