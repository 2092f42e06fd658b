package format

import (
	"github.com/colorfleet/colorfleet/graph/format/internal/dense"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

// An adjacency matrix as a table: a cell that is not zero, false or blank is an
// edge. The first row, the first column or both may name the vertices.

func readAdjacencyMatrix(in *scan.Input) (*File, error) {
	return withGuess(in, func(g *guess) (*File, error) {
		m := dense.Likeliest(g.Sample)
		if m == nil {
			return nil, g.In.Missing("a matrix of numbers")
		}
		return readDense(m)
	})
}

func guessAdjacencyMatrix(g *guess) (*File, error) {
	if m := dense.Likeliest(g.Sample); m != nil && m.IsLikely() {
		return readDense(m)
	}
	return nil, nil
}

func readDense(m *dense.Matrix) (*File, error) {
	f := &File{Format: adjacencyMatrixName}
	scan.WarnOfTitle(f.warn, m.Title)
	entries, names, err := m.Read()
	if err != nil {
		return nil, err
	}
	f.setNames(names)
	return f.build(entries)
}
