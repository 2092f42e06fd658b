package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/colorfleet/colorfleet/internal/report/plot"
	"github.com/colorfleet/colorfleet/internal/wording"
)

// byParameters plots colors and rounds against each swept parameter.
// It is for the featured cells of one graph, grouped across machines.
func (st stage) byParameters(cells []*cell) []*figure {
	names := map[string]bool{}
	for _, c := range cells {
		for name := range c.ok[0].Params {
			names[name] = true
		}
	}
	var figures []*figure
	for _, name := range slices.Sorted(maps.Keys(names)) {
		if swept := sweptBy(name, cells); len(swept.lines) > 0 {
			figures = append(figures,
				st.parameterChart(swept, "Colors", func(c *cell) spread { return c.colors }),
				st.parameterChart(swept, "Rounds", func(c *cell) spread { return c.rounds }))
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
	rest  variant // without the parameter
	style plot.Style
	cells []*cell
}

func (p parameterSweep) value(c *cell) string { return c.ok[0].Params[p.name].Text }

func sweptBy(name string, cells []*cell) parameterSweep {
	swept := parameterSweep{name: name}
	restOf := func(c *cell) variant { return variant{sweep: c.sweep, algo: c.algo, setting: without(c.setting, name)} }
	var lines []parameterLine
	for rest, own := range groups(cells, restOf) {
		if len(distinct(own, swept.value)) > 1 {
			lines = append(lines, parameterLine{rest: rest, cells: own})
		}
	}
	for algo, own := range groups(lines, func(l parameterLine) string { return l.rest.algo }) {
		for i, line := range sampled(own, plot.Variants) {
			line.style = styleOf(algo, i)
			swept.lines = append(swept.lines, line)
		}
	}
	swept.omitted = len(lines) - len(swept.lines)
	return swept
}

func (st stage) parameterChart(swept parameterSweep, what string, count func(*cell) spread) *figure {
	var all []*cell
	for _, line := range swept.lines {
		all = append(all, line.cells...)
	}
	x, places := parameterAxis(wording.Printable(swept.name), distinct(all, swept.value))
	p := &plot.Plot{X: x, Y: plot.Axis{Title: strings.ToLower(what), Whole: true, LogBeyond: 20}}
	for _, line := range swept.lines {
		var points []plot.Point
		for _, c := range line.cells {
			n := count(c)
			points = append(points, plot.Point{
				XY: plot.XY{X: places[swept.value(c)], Y: n.mean}, Low: float64(n.min), High: float64(n.max),
				Tip: fmt.Sprintf("%s: %s %s", st.describe(c), n, p.Y.Title),
			})
		}
		slices.SortFunc(points, func(a, b plot.Point) int { return cmp.Compare(a.X, b.X) })
		p.Series = append(p.Series, plot.Series{Style: line.style, Name: st.name(line.rest), Line: true, Points: thinMarks(points, 2*marksPerLine)})
	}
	varies := slices.ContainsFunc(all, func(c *cell) bool { return count(c).min < count(c).max })
	return st.chart(what+" against the parameter "+wording.Printable(swept.name), p,
		when(varies, "Means over seeds and repeats, with bars from the fewest to the most."),
		when(swept.omitted > 0, fmt.Sprintf("%d of %d combinations of the other parameters are shown.", len(swept.lines), len(swept.lines)+swept.omitted)))
}

// parameterAxis puts numbers to scale unless they would crowd, as 0, 0.3, 1 and 30 do, and all else in even steps.
func parameterAxis(name string, values []string) (plot.Axis, map[string]float64) {
	axis, places := plot.Axis{Title: name}, map[string]float64{}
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
		axis.Title += when(!toScale, " (not to scale)")
	}
	for i, value := range values {
		if !toScale {
			places[value] = float64(i)
		}
		axis.Ticks = append(axis.Ticks, plot.Tick{At: places[value], Label: wording.Printable(value)})
	}
	return axis, places
}
