package bicolor

import (
	"math"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// MaxAcyclicEdges is the most edges of a graph that NewAcyclic can take: each may start a tree.
const MaxAcyclicEdges = math.MaxUint32 - 1

// forest lets two colors form no cycle. A table's value for a color is the tree in which
// the vertex lies with its neighbors of that color. The trees are disjoint sets, from 1.
type forest struct {
	*Coloring
	parents   []uint32
	reachedIn []uint32 // for a root, the latest turn that reached it
	rivals    []uint32 // the neighbors at hand whose color is repeated
}

// NewAcyclic returns an acyclic coloring with no vertex colored.
func NewAcyclic(g *graph.Graph) *Coloring {
	c, most := newColoring(g), int(g.Edges())+1
	c.rule = &forest{Coloring: c, parents: csr.Make[uint32](most)[:1], reachedIn: csr.Make[uint32](most)}
	return c
}

func (f *forest) firstAllowed() uint32 {
	f.rivals = f.rivals[:0]
	for _, w := range f.colored {
		if f.repeated(w.color) {
			f.rivals = append(f.rivals, w.vertex)
		}
	}
	color := f.nextUnmarked(0)
	for f.makesCycle(color) {
		color = f.nextUnmarked(color)
	}
	return color
}

// makesCycle looks for two neighbors in one tree that has the color.
func (f *forest) makesCycle(color uint32) bool {
	for _, w := range f.rivals {
		if tree := f.tables.find(w, color).value(); tree != 0 {
			root := f.root(tree)
			if f.reachedIn[root] == f.turn {
				return true
			}
			f.reachedIn[root] = f.turn
		}
	}
	return false
}

func (f *forest) join(v, color uint32) {
	for _, w := range f.colored {
		mine, theirs := f.tables.find(v, w.color), f.tables.find(w.vertex, color)
		tree := f.unite(mine.value(), theirs.value())
		mine.set(w.color, tree)
		theirs.set(color, tree)
	}
}

// unite returns the tree that holds two trees, of which either or both may be 0 for none.
func (f *forest) unite(a, b uint32) uint32 {
	switch {
	case a == 0 && b == 0:
		a = uint32(len(f.parents))
		f.parents = append(f.parents, a)
		return a
	case a == 0 || b == 0:
		return a + b
	}
	a, b = f.root(a), f.root(b)
	f.parents[max(a, b)] = min(a, b)
	return min(a, b)
}

// root halves the path as it goes.
func (f *forest) root(tree uint32) uint32 {
	for parents := f.parents; parents[tree] != tree; tree = parents[tree] {
		parents[tree] = parents[parents[tree]]
	}
	return tree
}
