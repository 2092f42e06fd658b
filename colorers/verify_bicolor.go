package colorers

import (
	"fmt"
	"slices"

	"github.com/colorfleet/colorfleet/graph"
)

// This file shares no code with the colorers, so that one bug cannot hide in both.

// TwoColorError names a path of four vertices, or a cycle, that has only two colors.
type TwoColorError struct {
	// Vertices are numbered from 0, and listed in order along the path or around the cycle.
	Vertices []int
	Cycle    bool
}

func (e *TwoColorError) Error() string {
	if e.Cycle {
		return fmt.Sprintf("the cycle through the vertices %v has only two colors", e.Vertices)
	}
	return fmt.Sprintf("the path through the vertices %v has only two colors", e.Vertices)
}

// VerifyStar is [Verify], and also checks that every path of four vertices has three
// colors or more. It reports one that has not as a [*TwoColorError].
func VerifyStar(g *graph.Graph, colors []uint32) error {
	if err := Verify(g, colors); err != nil {
		return err
	}
	// An edge is the middle of such a path if each end has a second neighbor with the other's color.
	classes, count := classesOf(colors)
	offsets, neighbors := g.CSR()
	repeated := make([]bool, len(neighbors))
	tally := make([]uint32, count)
	for u := range g.Vertices() {
		row := g.Neighbors(u)
		for _, v := range row {
			tally[classes[v]]++
		}
		for i, v := range row {
			repeated[offsets[u]+int64(i)] = tally[classes[v]] > 1
		}
		for _, v := range row {
			tally[classes[v]] = 0
		}
	}
	for u := range g.Vertices() {
		for i, v := range g.Neighbors(u) {
			if int(v) < u || !repeated[offsets[u]+int64(i)] {
				continue
			}
			if back, _ := slices.BinarySearch(g.Neighbors(int(v)), uint32(u)); repeated[offsets[v]+int64(back)] {
				return &TwoColorError{Vertices: []int{lookalike(g, colors, u, int(v)), u, int(v), lookalike(g, colors, int(v), u)}}
			}
		}
	}
	return nil
}

// lookalike returns another neighbor of u with the color of v.
func lookalike(g *graph.Graph, colors []uint32, u, v int) int {
	row := g.Neighbors(u)
	return int(row[slices.IndexFunc(row, func(w uint32) bool { return int(w) != v && colors[w] == colors[v] })])
}

// VerifyAcyclic is [Verify], and also checks that every cycle has three colors or
// more. It reports one that has not as a [*TwoColorError].
func VerifyAcyclic(g *graph.Graph, colors []uint32) error {
	if err := Verify(g, colors); err != nil {
		return err
	}
	classes, count := classesOf(colors)
	members := make([][]uint32, count)
	for v, class := range classes {
		members[class] = append(members[class], uint32(v))
	}
	parents := make([]uint32, g.Vertices())
	toClass := make([][][2]uint32, count) // the edges from the class at hand to each later one
	for class, vertices := range members {
		var reached []uint32
		for _, u := range vertices {
			for _, v := range g.Neighbors(int(u)) {
				if other := classes[v]; int(other) > class {
					if toClass[other] = append(toClass[other], [2]uint32{u, v}); len(toClass[other]) == 1 {
						reached = append(reached, other)
					}
				}
			}
		}
		for _, other := range reached {
			edges := toClass[other]
			if closing := firstCycleEdge(edges, parents); closing >= 0 {
				return &TwoColorError{Vertices: pathInForest(edges[:closing], edges[closing]), Cycle: true}
			}
			toClass[other] = edges[:0]
		}
	}
	return nil
}

// firstCycleEdge returns the index of the first edge whose ends the earlier ones connect, or -1. Parents is scratch.
func firstCycleEdge(edges [][2]uint32, parents []uint32) int {
	for _, e := range edges {
		parents[e[0]], parents[e[1]] = e[0], e[1]
	}
	root := func(v uint32) uint32 {
		for parents[v] != v {
			parents[v], v = parents[parents[v]], parents[v]
		}
		return v
	}
	for i, e := range edges {
		a, b := root(e[0]), root(e[1])
		if a == b {
			return i
		}
		parents[a] = b
	}
	return -1
}

// pathInForest returns the vertices from one end to the other, which the edges connect.
func pathInForest(edges [][2]uint32, ends [2]uint32) []int {
	adjacent := make(map[uint32][]uint32)
	for _, e := range edges {
		adjacent[e[0]], adjacent[e[1]] = append(adjacent[e[0]], e[1]), append(adjacent[e[1]], e[0])
	}
	toward := map[uint32]uint32{ends[1]: ends[1]}
	for queue := []uint32{ends[1]}; len(queue) > 0; queue = queue[1:] {
		for _, v := range adjacent[queue[0]] {
			if _, seen := toward[v]; !seen {
				toward[v], queue = queue[0], append(queue, v)
			}
		}
	}
	path := []int{int(ends[0])}
	for v := ends[0]; v != ends[1]; v = toward[v] {
		path = append(path, int(toward[v]))
	}
	return path
}
