package gen

import (
	"slices"
	"testing"
)

func TestSparseMatrix(t *testing.T) {
	opts := Options{Seed: 3, Params: map[string]string{"rows": "3000", "columns": "700", "entries": "5"}}
	m, err := GenerateMatrix(t.Context(), "Sparse", opts)
	if err != nil {
		t.Fatal(err)
	}
	if m.Rows() != 3000 || m.Columns() != 700 || m.DensestRow() != 5 || m.Entries() < 14_800 {
		t.Errorf("got %d by %d, with %d entries and at most %d in a row", m.Rows(), m.Columns(), m.Entries(), m.DensestRow())
	}
	if again, _ := GenerateMatrix(t.Context(), "sparse", opts); !slices.Equal(again.Column(699), m.Column(699)) {
		t.Error("one seed gives two matrices")
	}
	_, asGraph := Generate(t.Context(), "sparse", Options{})
	if _, asMatrix := GenerateMatrix(t.Context(), "grid", Options{}); asGraph == nil || asMatrix == nil {
		t.Errorf("the wrong kind gives %v and %v", asGraph, asMatrix)
	}
}
