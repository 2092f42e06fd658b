package chart

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/plot"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
)

// byParameters plots colors and rounds against each swept parameter.
// It is for the featured cells of one graph, grouped across machines.
func (st stage) byParameters(cells []*stats.Cell) []*Figure {
	names := map[string]bool{}
	for _, c := range cells {
		for name := range c.Ok[0].Params {
			names[name] = true
		}
	}
	var figures []*Figure
	for _, name := range slices.Sorted(maps.Keys(names)) {
		if swept := st.sweptBy(name, cells); len(swept.lines) > 0 {
			figures = append(figures,
				st.parameterChart(swept, "Colors", func(c *stats.Cell) stats.Spread { return c.Colors }),
				st.parameterChart(swept, "Rounds", func(c *stats.Cell) stats.Spread { return c.Rounds }))
		}
	}
	return present(figures...)
}

// parameterSweep has the cells that differ from another in one parameter alone.
type parameterSweep struct {
	name  string
	lines []parameterLine
	// omitted counts the lines for which there was no style left.
	omitted int
}

type parameterLine struct {
	rest  stats.Variant // without the parameter
	style plot.Style
	cells []*stats.Cell
}

func (p parameterSweep) value(c *stats.Cell) string { return c.Ok[0].Params[p.name].Text }

func (st stage) sweptBy(name string, cells []*stats.Cell) parameterSweep {
	swept := parameterSweep{name: name}
	restOf := func(c *stats.Cell) stats.Variant {
		return stats.Variant{Recipe: stats.Recipe{Sweep: c.Sweep, Algo: c.Algo, Fingerprint: c.Fingerprint, Setting: stats.Without(c.Setting, name)}}
	}
	var lines []parameterLine
	for rest, own := range collect.Groups(cells, restOf) {
		if len(collect.Distinct(own, swept.value)) > 1 {
			lines = append(lines, parameterLine{rest: rest, cells: own})
		}
	}
	for algo, own := range collect.Groups(lines, func(l parameterLine) string { return l.rest.Algo }) {
		for i, line := range collect.Sampled(own, plot.Variants) {
			line.style = st.styleOf(algo, i)
			swept.lines = append(swept.lines, line)
		}
	}
	swept.omitted = len(lines) - len(swept.lines)
	return swept
}

func (st stage) parameterChart(swept parameterSweep, what string, count func(*stats.Cell) stats.Spread) *Figure {
	var all []*stats.Cell
	for _, line := range swept.lines {
		all = append(all, line.cells...)
	}
	x, places := parameterAxis(wording.Printable(swept.name), collect.Distinct(all, swept.value))
	p := &plot.Plot{X: x, Y: plot.Axis{Title: strings.ToLower(what), Whole: true, LogBeyond: 20}}
	for _, line := range swept.lines {
		var points []plot.Point
		for _, c := range line.cells {
			n := count(c)
			points = append(points, plot.Point{
				XY: plot.XY{X: places[swept.value(c)], Y: n.Mean}, Low: float64(n.Min), High: float64(n.Max),
				Tip: fmt.Sprintf("%s: %s %s", st.describe(c), n, p.Y.Title),
			})
		}
		slices.SortFunc(points, func(a, b plot.Point) int { return cmp.Compare(a.X, b.X) })
		p.Series = append(p.Series, plot.Series{Style: line.style, Name: st.Name(line.rest), Line: true, Points: thinMarks(points, 2*marksPerLine)})
	}
	varies := slices.ContainsFunc(all, func(c *stats.Cell) bool { return count(c).Min < count(c).Max })
	return figure(p.Y.Title+"-by-"+swept.name, what+" against the parameter "+wording.Printable(swept.name), p,
		phrase.When(varies, "Means over seeds and repeats, with bars from the fewest to the most."),
		phrase.When(swept.omitted > 0, fmt.Sprintf("%d of %d combinations of the other parameters are shown.", len(swept.lines), len(swept.lines)+swept.omitted)))
}

// parameterAxis puts numbers to scale unless they would crowd, as 0, 0.3, 1 and 30 do, and all else in even steps.
func parameterAxis(name string, values []string) (plot.Axis, map[string]float64) {
	axis, places := plot.Axis{Title: name, Heading: name, Named: true}, map[string]float64{}
	for _, value := range values {
		if number, err := strconv.ParseFloat(value, 64); err == nil {
			places[value] = number
		} else if duration, err := time.ParseDuration(value); err == nil {
			places[value] = duration.Seconds()
		}
	}
	toScale := len(places) == len(values)
	if toScale {
		slices.SortFunc(values, func(a, b string) int { return cmp.Compare(places[a], places[b]) })
		evenStep := (places[values[len(values)-1]] - places[values[0]]) / float64(len(values)-1)
		for i, value := range values[1:] {
			toScale = toScale && places[value]-places[values[i]] > evenStep/4
		}
		axis.Title += phrase.When(!toScale, " (not to scale)")
	}
	for i, value := range values {
		if !toScale {
			places[value] = float64(i)
		}
		axis.Ticks = append(axis.Ticks, plot.Tick{At: places[value], Label: wording.Printable(value)})
	}
	return axis, places
}
