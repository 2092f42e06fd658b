package instance

import (
	"context"
	"io"

	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/results"
)

// File is an instance as it was read.
type File struct {
	Instance
	Facts results.GraphFacts
	// Labels is nil where the vertices are numbered from Facts.FirstVertex.
	Labels *format.Labels
}

// Read reads a graph, or a matrix as it is stored, whichever the rule is about. Its errors are package format's.
func Read(ctx context.Context, content *io.SectionReader, opts format.Options, rule Rule) (*File, error) {
	if rule.Problem.OfMatrix() {
		m, err := format.ReadMatrix(ctx, content, opts)
		if err != nil {
			return nil, err
		}
		in := Instance{Rule: rule, Matrix: m.Pattern}
		return &File{in, results.GraphFacts{
			Vertices: in.Size(), Edges: m.Pattern.Entries(), MaxDegree: in.columns().DensestColumn(),
			Warnings: m.Warnings, InputFormat: m.Format, FirstVertex: m.FirstID,
		}, m.Labels}, nil
	}
	f, err := format.Read(ctx, content, opts)
	if err != nil {
		return nil, err
	}
	return &File{Instance{Rule: rule, Graph: f.Graph}, results.GraphFacts{
		Vertices: f.Graph.Vertices(), Edges: f.Graph.Edges(), MaxDegree: f.Graph.MaxDegree(),
		Warnings: f.Warnings, InputFormat: f.Format, FirstVertex: f.FirstID,
	}, f.Labels}, nil
}

// Names returns the names that the file gives to what is colored.
func (f *File) Names() coloring.Names {
	if f.Labels != nil {
		return f.Labels.Append
	}
	return coloring.Numbered(f.Facts.FirstVertex)
}
