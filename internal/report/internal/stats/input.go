package stats

import (
	"cmp"
	"slices"

	"github.com/colorfleet/colorfleet/results"
)

// Input is one graph, which several sweeps may share.
type Input struct {
	index   int
	Name    string
	sweep   string // the first that has it
	SHA256  string // empty for an object that no worker has read yet
	columns string
	// Facts is nil until a run has read the graph.
	Facts *results.GraphFacts
}

// identifyGraphs returns the input for each of a plan's graphs, given the results on each.
// It takes the input of an earlier sweep where the content is the same, whatever the name.
func (s *Study) identifyGraphs(plan *results.Sweep, byGraph [][]*results.Result) []*Input {
	earlier := map[string][]*Input{}
	for _, g := range s.Graphs {
		if g.SHA256 != "" {
			earlier[g.SHA256] = append(earlier[g.SHA256], g)
		}
	}
	inputs := make([]*Input, len(plan.Graphs))
	for i, planned := range plan.Graphs {
		g := &Input{index: len(s.Graphs), Name: planned.Name, sweep: plan.ID, SHA256: planned.SHA256, columns: plan.Columns}
		for _, r := range byGraph[i] {
			g.SHA256 = cmp.Or(g.SHA256, r.GraphSHA256)
			if g.Facts == nil && (r.Status == results.OK || r.Vertices > 0) {
				g.Facts = &r.GraphFacts
			}
		}
		twins := earlier[g.SHA256]
		if at := slices.IndexFunc(twins, g.readAlike); at >= 0 {
			inputs[i] = twins[at]
			inputs[i].Facts = cmp.Or(inputs[i].Facts, g.Facts)
			earlier[g.SHA256] = slices.Delete(twins, at, at+1)
		} else {
			inputs[i] = g
			s.Graphs = append(s.Graphs, g)
		}
	}
	return inputs
}

// readAlike reports whether two readings of one file gave the same graph, as far as is known.
func (g *Input) readAlike(other *Input) bool {
	if g.Facts != nil && other.Facts != nil && (g.Facts.Vertices != other.Facts.Vertices || g.Facts.Edges != other.Facts.Edges) {
		return false
	}
	return g.columns == other.columns
}

// tellGraphsApart adds the sweep to the names that stand for different graphs.
func (s *Study) tellGraphsApart() {
	uses := map[string]int{}
	for _, g := range s.Graphs {
		uses[g.Name]++
	}
	for _, g := range s.Graphs {
		if uses[g.Name] > 1 {
			g.Name += " (" + g.sweep + ")"
		}
	}
}

// Size is what a colorer has to read. It is known for a graph with an ok run.
func (g *Input) Size() float64 { return float64(g.Facts.Vertices) + float64(g.Facts.Edges) }
