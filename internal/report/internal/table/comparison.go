package table

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
)

// settingsPerTable keeps a table from growing with the square of a plan that gives each graph its own settings.
const settingsPerTable = 30

// caveat is a reason for care with a time, and its mark.
type caveat struct {
	mark, note string
	applies    func(*stats.Cell) bool
}

var caveats = []caveat{
	{"†", phrase.ProcessNote, func(c *stats.Cell) bool { return !c.OwnTime() }},
	{"!", phrase.DisturbedNote, stats.IsDisturbed},
	{"+", phrase.OversubscribedNote, stats.IsOversubscribed},
	{"?", "Some seeds have no ok run here, so these figures are never counted as the best.", func(c *stats.Cell) bool { return !c.Complete() }},
}

// Comparisons returns, for each problem, the table of colors and times with graphs down and settings across.
func Comparisons(s *stats.Study) []*Table {
	var tables []*Table
	for problem, entries := range collect.Groups(s.Entries(stats.AcrossSeeds), func(e *stats.Entry) stats.Problem { return e.Problem }) {
		best := bestOf(entries)
		for first := 0; first < len(entries); first += settingsPerTable {
			some := entries[first:min(first+settingsPerTable, len(entries))]
			t := comparison(s, some, best)
			t.Title = wording.Printable("Colors and time" + problem.Suffix())
			if len(some) < len(entries) {
				t.Title += fmt.Sprintf(", settings %d to %d of %d", first+1, first+len(some), len(entries))
			}
			tables = append(tables, t)
		}
	}
	return tables
}

func comparison(s *stats.Study, entries []*stats.Entry, best bests) *Table {
	t := &Table{Columns: []Column{key("graph")}}
	graphs := map[*stats.Input]bool{}
	for _, e := range entries {
		group := &Group{wording.Printable(e.Setting), s.Details(e.Variant, phrase.Threads(e.Threads))}
		t.Columns = append(t.Columns, Column{Name: "colors", Kind: Numeric, Group: group}, Column{Name: "time", Kind: Numeric, Group: group})
		for g := range e.Cells {
			graphs[g] = true
		}
	}
	var shown []*stats.Cell
	for _, g := range slices.SortedFunc(maps.Keys(graphs), stats.ByGraph) {
		row := []Cell{{Text: wording.Printable(g.Name)}}
		for _, e := range entries {
			colors, time := best.cells(e.Cells[g])
			if colors.Best || time.Best {
				t.best = "the fewest colors and the least time on each graph"
			}
			if row = append(row, colors, time); e.Cells[g] != nil {
				shown = append(shown, e.Cells[g])
			}
		}
		t.Rows = append(t.Rows, row)
	}
	shown = stats.Finished(shown)
	t.note(phrase.When(len(shown) > 0, "Colors are means and times are medians, over seeds and repeats. "+phrase.FeaturedNote),
		phrase.When(len(collect.Distinct(shown, func(c *stats.Cell) stats.Arena { return c.Arena() })) > 1, "Times compete only on the same hardware."))
	for _, c := range caveats {
		t.note(phrase.When(slices.ContainsFunc(shown, c.applies), c.mark+" "+c.note))
	}
	return t
}

// race is where figures compete: on one graph and, for times, in one arena.
type race struct {
	graph *stats.Input
	arena stats.Arena
}

// record is the lowest figure of a race, and how many settings took part.
type record struct {
	lowest  float64
	entered int
}

// bests has the records of one problem.
type bests struct{ colors, times map[race]record }

func bestOf(entries []*stats.Entry) bests {
	b := bests{map[race]record{}, map[race]record{}}
	enter := func(records map[race]record, r race, c *stats.Cell, figure float64) {
		held, seen := records[r]
		if !seen {
			held.lowest = math.Inf(1)
		}
		if c.Complete() {
			held.lowest = min(held.lowest, figure)
		}
		records[r] = record{held.lowest, held.entered + 1}
	}
	for _, e := range entries {
		for g, c := range e.Cells {
			enter(b.colors, race{graph: g}, c, c.Colors.Mean)
			if e.OwnTime() {
				enter(b.times, race{g, e.Arena()}, c, c.Time())
			}
		}
	}
	return b
}

// heldBy is false where there was no rival, since being best would say nothing.
func (r record) heldBy(figure float64) bool { return r.entered > 1 && figure == r.lowest }

// cells shows what came of a setting on a graph. It is blank where the plan does not have the pair.
func (b bests) cells(c *stats.Cell) (colors, time Cell) {
	if c == nil {
		return colors, time
	}
	if len(c.Ok) == 0 {
		return Cell{Text: phrase.StatusText(slices.Max(c.Missed))}, Cell{Text: phrase.Missing}
	}
	colors = Cell{Text: strconv.Itoa(c.Colors.Min), Best: c.Complete() && b.colors[race{graph: c.Graph}].heldBy(c.Colors.Mean)}
	if c.Colors.Min < c.Colors.Max {
		colors.Text = strconv.FormatFloat(c.Colors.Mean, 'f', 1, 64)
	}
	time = Cell{Text: wording.Seconds(c.Time()), Best: c.Complete() && c.OwnTime() && b.times[race{c.Graph, c.Arena()}].heldBy(c.Time())}
	for _, caveat := range caveats {
		time.Marks += phrase.When(caveat.applies(c), caveat.mark)
	}
	return colors, time
}
