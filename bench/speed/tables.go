package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/colorfleet/colorfleet/bench/internal/shapes"
)

// A shape holds the rounds on all the graphs of one kind.
type shape struct {
	label  string
	rounds []round
}

// A spread is the median of a figure over the rounds, and its range.
type spread struct{ median, least, most float64 }

func (s spread) String() string { return fmt.Sprintf("%.1f (%.1f–%.1f)", s.median, s.least, s.most) }

func (s shape) spread(figure func(round) float64) spread {
	var values []float64
	for _, r := range s.rounds {
		values = append(values, figure(r))
	}
	slices.Sort(values)
	last := len(values) - 1
	return spread{(values[last/2] + values[(last+1)/2]) / 2, values[0], values[last]}
}

// geometricMean of the ranges runs from the worst round of every shape to the best of every shape.
func geometricMean(spreads []spread) spread {
	mean, weight := spread{1, 1, 1}, 1/float64(len(spreads))
	for _, s := range spreads {
		mean = spread{mean.median * math.Pow(s.median, weight), mean.least * math.Pow(s.least, weight), mean.most * math.Pow(s.most, weight)}
	}
	return mean
}

// fastest returns the method with the best median. Taking the best of each round would reward noise.
func (s shape) fastest(methods ...method) method {
	return slices.MinFunc(methods, func(a, b method) int {
		return cmp.Compare(s.spread(seconds(a)).median, s.spread(seconds(b)).median)
	})
}

func seconds(m method) func(round) float64 { return func(r round) float64 { return r[m].seconds } }

// A comparison is the time of one method, or of the fastest of several, over that of another.
type comparison struct {
	name  string
	over  []method
	under method
}

func (c comparison) on(s shape) spread {
	over := s.fastest(c.over...)
	return s.spread(func(r round) float64 { return r[over].seconds / r[c.under].seconds })
}

func colPackMethods(threads int, names ...string) (methods []method) {
	for _, name := range names {
		methods = append(methods, colPackMethod(name, threads))
	}
	return methods
}

func printRatios(out io.Writer, all []shape, threads int) {
	ldfPlus, speculative := method{"ldf-plus", threads}, method{"speculative", threads}
	comparisons := []comparison{
		{"ldf-plus: speed against LARGEST_FIRST", colPackMethods(threads, "LARGEST_FIRST"), ldfPlus},
		{"against 1 thread", []method{{"ldf-plus", 1}}, ldfPlus},
		{"against the portable loop", []method{portable(ldfPlus)}, ldfPlus},
		{"speculative: speed against ColPack's fastest", colPackMethods(threads, "NATURAL", "GM3P", "GMMP"), speculative},
		{"against 1 thread", []method{{"speculative", 1}}, speculative},
		{"against the portable loop", []method{portable(speculative)}, speculative},
	}
	header, means := []string{fmt.Sprintf("at %d threads", threads)}, []string{"geometric mean"}
	columns := make([][]spread, len(comparisons))
	for i, c := range comparisons {
		for _, s := range all {
			columns[i] = append(columns[i], c.on(s))
		}
		header, means = append(header, c.name), append(means, geometricMean(columns[i]).String())
	}
	shapes.PrintHeader(out, header...)
	for row, s := range all {
		cells := []string{s.label}
		for _, column := range columns {
			cells = append(cells, column[row].String())
		}
		shapes.PrintRow(out, cells...)
	}
	shapes.PrintRow(out, means...)
}

func printTimes(out io.Writer, all []shape, threads int) {
	methods := slices.Concat([]method{{"ldf-plus", threads}}, colPackMethods(threads, "LARGEST_FIRST"),
		[]method{{"speculative", threads}}, colPackMethods(threads, "NATURAL", "GM3P", "GMMP"))
	header := []string{"median ms, colors"}
	for _, m := range methods {
		header = append(header, m.name)
	}
	shapes.PrintHeader(out, header...)
	for _, s := range all {
		cells := []string{s.label}
		for _, m := range methods {
			colors := s.spread(func(r round) float64 { return r[m].colors })
			cells = append(cells, fmt.Sprintf("%.1f, %.0f", 1e3*s.spread(seconds(m)).median, colors.median))
		}
		shapes.PrintRow(out, cells...)
	}
}
