package head

import (
	"math/rand/v2"

	"github.com/colorfleet/colorfleet/colorers/internal/partition"
)

// crossover is Galinier and Hao's greedy partition crossover. The parents take
// turns to hand down the class with the most vertices that the child still
// lacks. Vertices left over get color 0.
func crossover(parents [2][]uint32, colors int, rng *rand.Rand) (child []uint32) {
	var classes [2]partition.Classes
	var lacking [2][]int
	for p, parent := range parents {
		classes[p].Group(parent, colors)
		lacking[p] = partition.Sizes(parent, colors)
	}
	child = make([]uint32, len(parents[0]))
	for turn := range colors {
		p := turn % 2
		for _, v := range classes[p].Of(largest(lacking[p], rng)) {
			if child[v] == 0 {
				child[v] = uint32(turn + 1)
				lacking[0][parents[0][v]]--
				lacking[1][parents[1][v]]--
			}
		}
	}
	return child
}

// largest returns the color of a largest class, with ties broken at random.
func largest(sizes []int, rng *rand.Rand) uint32 {
	best, ties := 0, 0
	for color, size := range sizes {
		if size > sizes[best] {
			best, ties = color, 1
		} else if size == sizes[best] {
			if ties++; rng.IntN(ties) == 0 {
				best = color
			}
		}
	}
	return uint32(best)
}

// distance estimates how many vertices must change class to turn a into b. It
// pairs each class of a with the class of b that holds most of it.
func distance(a, b []uint32, colors int) int {
	var classes partition.Classes
	classes.Group(a, colors)
	shared := make([]int, colors+1)
	moved := len(a)
	for color := range uint32(colors) {
		class, most := classes.Of(color+1), 0
		for _, v := range class {
			shared[b[v]]++
			most = max(most, shared[b[v]])
		}
		for _, v := range class {
			shared[b[v]] = 0
		}
		moved -= most
	}
	return moved
}
