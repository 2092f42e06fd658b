// Package order puts vertices in the orders in which the greedy colorers visit them.
package order

import (
	"math/rand/v2"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// Range appends the vertices from up to to.
func Range(dst []uint32, from, to int) []uint32 {
	team.Count(team.Cost{Bytes: 4 * (to - from)})
	kept := len(dst)
	dst = slices.Grow(dst, to-from)[:kept+to-from]
	added := dst[kept:]
	for i := range added {
		added[i] = uint32(from + i)
	}
	return dst
}

// All returns the vertices 0 to n-1.
func All(n int) []uint32 { return Range(csr.Make[uint32](n)[:0], 0, n) }

// Random returns a uniformly random permutation of n vertices.
func Random(n int, seed uint64) []uint32 {
	vertices := All(n)
	shuffle(vertices, rand.New(rand.NewPCG(seed, 0)))
	return vertices
}

func shuffle(vertices []uint32, random *rand.Rand) {
	for i := len(vertices) - 1; i > 0; i-- {
		j := random.IntN(i + 1)
		vertices[i], vertices[j] = vertices[j], vertices[i]
	}
}

// Weights gives each vertex a random weight. No two vertices get the same.
type Weights struct{ before, between uint32 }

// NewWeights draws weights. Each stream of a seed is independent of the others.
func NewWeights(seed, stream uint64) Weights {
	keys := rand.NewPCG(seed, stream).Uint64()
	return Weights{uint32(keys), uint32(keys >> 32)}
}

// Of returns the weight of v. It is Wellons's "lowbias32" mixer with keys; every step can be undone.
func (w Weights) Of(v uint32) uint32 {
	x := v ^ w.before
	x = (x ^ x>>16) * 0x7feb352d
	x = (x ^ x>>15 ^ w.between) * 0x846ca68b
	return x ^ x>>16
}
