package stats

import (
	"cmp"
	"slices"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/results"
)

// Input is one graph, which several sweeps may share. A file that is colored both as
// a graph and as a matrix is several inputs, since its facts count different things.
type Input struct {
	index   int
	Name    string
	Unit    Unit
	sweep   string // the first that has it
	SHA256  string // empty for an object that no worker has read yet
	columns string
	// Facts is nil until a run has read the graph.
	Facts *results.GraphFacts
}

// ByGraph orders inputs as their plans do.
func ByGraph(a, b *Input) int { return a.index - b.index }

// identifyGraphs gives an input to each run of a plan, given the indexes of those on each of its graphs.
// It takes the input of an earlier sweep where the content is the same, whatever the name.
func (s *Study) identifyGraphs(plan *ledger.Plan, byGraph [][]int) {
	earlier := map[string][]*Input{}
	for _, g := range s.Graphs {
		if g.SHA256 != "" {
			earlier[g.SHA256] = append(earlier[g.SHA256], g)
		}
	}
	for i, planned := range plan.Graphs {
		for unit, runs := range collect.Groups(byGraph[i], func(run int) Unit { return ProblemOf(s.Runs[run].Setting).Unit() }) {
			g := &Input{index: len(s.Graphs), Name: planned.Name, Unit: unit, sweep: plan.ID, SHA256: planned.SHA256, columns: plan.ReadingOf(i).Columns}
			for _, run := range runs {
				r := s.Runs[run]
				g.SHA256 = cmp.Or(g.SHA256, r.GraphSHA256)
				if g.Facts == nil && (r.Status == results.OK || r.Vertices > 0) {
					g.Facts = &r.GraphFacts
				}
			}
			twins := earlier[g.SHA256]
			if at := slices.IndexFunc(twins, g.readAlike); at >= 0 {
				twins[at].Facts = cmp.Or(twins[at].Facts, g.Facts)
				g = twins[at]
				earlier[g.SHA256] = slices.Delete(twins, at, at+1)
			} else {
				s.Graphs = append(s.Graphs, g)
			}
			for _, run := range runs {
				s.Runs[run].Input = g
			}
		}
	}
}

// readAlike reports whether two readings of one file gave the same graph, as far as is known.
func (g *Input) readAlike(other *Input) bool {
	if g.Facts != nil && other.Facts != nil && (g.Facts.Vertices != other.Facts.Vertices || g.Facts.Edges != other.Facts.Edges) {
		return false
	}
	return g.Unit == other.Unit && g.columns == other.columns
}

// tellGraphsApart adds the sweep to the names that stand for different graphs.
func (s *Study) tellGraphsApart() {
	for _, named := range collect.Groups(s.Graphs, func(g *Input) string { return g.Name }) {
		if slices.ContainsFunc(named, func(g *Input) bool { return g.sweep != named[0].sweep && g.SHA256 != named[0].SHA256 }) ||
			len(collect.Distinct(named, func(g *Input) Unit { return g.Unit })) < len(named) {
			for _, g := range named {
				g.Name += " (" + g.sweep + ")"
			}
		}
	}
}

// Size is what a colorer has to read. It is known for a graph with an ok run.
func (g *Input) Size() float64 { return float64(g.Facts.Vertices) + float64(g.Facts.Edges) }

// Warned counts the files that were read with warnings.
func (s *Study) Warned() int {
	warned := collect.Where(s.Graphs, func(g *Input) bool { return g.Facts != nil && len(g.Facts.Warnings) > 0 })
	return len(collect.Distinct(warned, func(g *Input) string { return g.Name }))
}
