package format

import (
	"errors"
	"slices"

	"github.com/colorfleet/colorfleet/graph/format/internal/fault"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/table"
	"github.com/colorfleet/colorfleet/internal/csr"
	"github.com/colorfleet/colorfleet/internal/lazy"
)

// Cytoscape's simple interaction format: a vertex, the kind of relation, and
// one or more neighbors. A vertex without edges stands alone on its line.

var cytoscapeRelation = lazy.Regexp(`(?i)^(pp|pd|pr|rc|cr|gl|pm|mp|interacts([-_ ]?with)?)$`)

func readSIF(in *scan.Input) (*File, error) { return withGuess(in, (*guess).readRelations) }

func guessSIF(g *guess) (*File, error) {
	if !g.hasRelations() {
		return nil, nil
	}
	return g.readRelations()
}

// hasRelations reports a second column of few words, which are no vertices, between columns that share theirs.
func (g *guess) hasRelations() bool {
	s := g.AtTabs()
	rows := slices.DeleteFunc(slices.Clone(s.All), func(r table.Row) bool { return len(r.Cells) == 1 })
	if len(rows) > 1 && s.EndsWithinLine() && len(rows[len(rows)-1].Cells) == 2 { // left for the reader to refuse
		rows = rows[:len(rows)-1]
	}
	if len(rows) == 0 || g.Lists {
		return g.In.Hint == sifName && len(rows) == 0
	}
	widths := map[int]bool{}
	for _, r := range rows {
		if widths[len(r.Cells)] = true; len(r.Cells) == 2 || scan.IsDecimal(r.Cells[1]) {
			return false
		}
	}
	ragged := len(widths) > 1 || len(rows) < len(s.All)
	sources, relations, targets := table.ColumnOf(rows, 0), table.ColumnOf(rows, 1), table.ColumnOf(rows, 2)
	if g.In.Hint == sifName {
		return sources.HasWords() == targets.HasWords() || relations.ShareIn(sources) == 0 && relations.Distinct() < len(rows)
	}
	if sources.HasWords() != targets.HasWords() || relations.ShareIn(table.ColumnOf(s.All, 0)) > 0 || relations.ShareIn(targets) > 0 {
		return false
	}
	for _, r := range rows {
		if slices.ContainsFunc(r.Cells[3:], func(cell []byte) bool { return scan.IsDecimal(cell) == targets.HasWords() }) {
			return false
		}
	}
	if !slices.ContainsFunc(rows, func(r table.Row) bool { return !cytoscapeRelation().Match(r.Cells[1]) }) {
		return ragged || widths[3]
	}
	leastShare := 0.0
	if !sources.HasWords() { // a rating is often some user's id too
		leastShare = 0.4
	}
	fewRelations := relations.Distinct() <= max(len(rows)/3, 1) || sources.HasWords() && relations.Distinct() < len(rows) && len(rows) < scan.SampleLines/4
	return (ragged || widths[3]) && fewRelations && min(sources.ShareIn(targets), targets.ShareIn(sources)) > leastShare
}

func (g *guess) readRelations() (*File, error) {
	f, s := &File{Format: sifName}, g.AtTabs()
	layout, headed := s.Layout, table.NamesEnds(s.Header)
	if !headed && len(s.All) > 0 {
		layout.Start = s.All[0].Here()
	}
	content, err := layout.ReadRecords(s.In, relations{}, f.warn)
	if err != nil {
		return nil, err
	}
	f.take(content)
	if !headed && len(s.All) > 0 && firstEdgeStandsAlone(f.Graph) && len(s.All[0].Cells) > 1 && !table.ColumnOf(s.All[1:], 1).Has(s.All[0].Cells[1]) {
		f.warn("line %d: %s was read as an edge, but its words never recur; if it is a header, remove it", s.All[0].Number, fault.Excerpt(s.All[0].Text))
	}
	return f, nil
}

type relations struct{}

func (relations) Begin() {}

func (relations) Labels(cells [][]byte) ([][]byte, error) {
	switch len(cells) {
	case 1:
		return cells, nil
	case 2:
		return nil, errors.New("a relation needs a vertex on either side")
	}
	cells[1] = cells[0]
	return cells[1:], nil
}

func (relations) Join(_ []byte, vertices []uint32, edges *csr.Adder) error {
	for _, v := range vertices[1:] {
		edges.Add(vertices[0], v)
	}
	return nil
}
