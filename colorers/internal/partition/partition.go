// Package partition views a coloring as its classes: the vertices of each color.
// Iterated greedy and balancing improve a coloring class by class.
package partition

import (
	"cmp"
	"slices"
)

// Classes holds the vertices of each color. The zero value is ready for Group.
type Classes struct {
	members []uint32
	starts  []int
}

// Group sorts the vertices by their colors, which are from 1 to count. It
// reuses the memory of the last call.
func (c *Classes) Group(colors []uint32, count int) {
	c.members = slices.Grow(c.members[:0], len(colors))[:len(colors)]
	c.starts = make([]int, count+3)
	for _, color := range colors {
		c.starts[color+2]++
	}
	for i := 1; i < len(c.starts); i++ {
		c.starts[i] += c.starts[i-1]
	}
	for v, color := range colors {
		c.members[c.starts[color+1]] = uint32(v)
		c.starts[color+1]++
	}
}

// Of returns the vertices of one color, in ascending order.
func (c *Classes) Of(color uint32) []uint32 { return c.members[c.starts[color]:c.starts[color+1]] }

// All returns the vertices, class by class.
func (c *Classes) All() []uint32 { return c.members }

// Count returns the highest color, or 0 if there are no vertices.
func Count(colors []uint32) int {
	if len(colors) == 0 {
		return 0
	}
	return int(slices.Max(colors))
}

// Sizes returns the number of vertices of each color from 0 to count.
func Sizes(colors []uint32, count int) []int {
	sizes := make([]int, count+1)
	for _, color := range colors {
		sizes[color]++
	}
	return sizes
}

// Palette returns the colors 1 to count.
func Palette(count int) []uint32 {
	palette := make([]uint32, count)
	for i := range palette {
		palette[i] = uint32(i + 1)
	}
	return palette
}

// Renumber renames the colors in use to 1, 2, ... by falling class size, and returns their number.
func Renumber(colors []uint32) (count int) {
	highest := Count(colors)
	sizes, palette := Sizes(colors, highest), Palette(highest)
	slices.SortStableFunc(palette, func(a, b uint32) int { return cmp.Compare(sizes[b], sizes[a]) })
	names := make([]uint32, highest+1)
	for _, color := range palette {
		if sizes[color] > 0 {
			count++
			names[color] = uint32(count)
		}
	}
	for v, color := range colors {
		colors[v] = names[color]
	}
	return count
}
