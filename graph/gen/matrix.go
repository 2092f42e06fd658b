package gen

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

var sparse = Kind{
	Name:    "sparse",
	Summary: "a rectangular matrix with entries in random columns, like a least-squares Jacobian",
	Params:  []Param{{"rows", "2^12", "rows"}, {"columns", "2^11", "columns"}, {"entries", "8", "draws for each row; repeats are merged"}},
	plan: func(args *arguments) plan {
		rows, columns, draws := sparseSize(args)
		return plan{vertices: float64(max(rows, columns)), edges: float64(rows) * float64(draws), copies: drawnCopies}
	},
	matrix: func(ctx context.Context, args *arguments, seed uint64) (*csr.Pattern, error) {
		rows, columns, draws := sparseSize(args)
		set, err := drawSet(ctx, seed, rows, func(i int, random *rand.Rand, entries *csr.Adder) {
			for range draws {
				entries.AddEntry(uint32(i), uint32(random.IntN(columns)))
			}
		})
		if err != nil {
			return nil, err
		}
		return set.BuildPattern(ctx, rows, columns)
	},
}

func sparseSize(args *arguments) (rows, columns, draws int) {
	return args.count("rows", 0, graph.MaxVertices), args.count("columns", 1, graph.MaxVertices), args.count("entries", 0, graph.MaxVertices)
}

// MatrixKinds lists the generators of matrices that are not graphs.
func MatrixKinds() []Kind {
	kind := sparse
	kind.Params = slices.Clone(kind.Params)
	return []Kind{kind}
}

// IsMatrix reports whether the named kind is one of MatrixKinds.
func IsMatrix(kind string) bool {
	return slices.ContainsFunc(MatrixKinds(), func(k Kind) bool { return strings.EqualFold(k.Name, kind) })
}

// GenerateMatrix builds a matrix of the named kind, which is one of MatrixKinds.
func GenerateMatrix(ctx context.Context, kind string, opts Options) (*graph.Pattern, error) {
	k, args, _, err := prepare(kind, opts)
	if err != nil {
		return nil, err
	}
	if k.matrix == nil {
		return nil, fmt.Errorf("%s is a kind of graph, not of matrix", k.Name)
	}
	m, err := k.matrix(ctx, args, opts.Seed)
	return (*graph.Pattern)(m), err
}
