//go:build counted

package colorers

import "github.com/colorfleet/colorfleet/colorers/internal/kernel/team"

// Counts is what one coloring did on simulated processors, one for each thread.
// It exists only under the counted build tag, for bench/cores, and is not part of the stable API.
type Counts struct {
	Edges, Vertices, Bytes int
	// Work is the sum of the three, with 8 bytes to a unit, and Chain the most of it that was done in sequence.
	Work, Chain int64
}

// Count counts the work of the one call to [Color] that color makes, which must be for ldf-plus or speculative.
func Count(color func()) Counts {
	cost, work, chain := team.Measure(color)
	return Counts{Edges: cost.Edges, Vertices: cost.Vertices, Bytes: cost.Bytes, Work: work, Chain: chain}
}
