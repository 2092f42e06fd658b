package partition

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
)

const (
	// A move can open the way for others, but later rounds gain little.
	maxRounds = 16
	// batchWords bounds the memory that describes a batch of vertices.
	batchWords = 1 << 15
)

type balancer struct {
	g       *graph.Graph
	colors  []uint32
	team    *team.Team
	sizes   []int    // by color
	ranking []uint32 // the colors by rising size
	mean    int
	words   int      // in a set of colors
	taken   []uint64 // for each vertex of a batch, its neighbors' colors
}

// Balance evens out the class sizes of a coloring without adding a
// color. Each vertex of an overfull class moves to the smallest class that holds
// none of its neighbors, as in the guided shuffling of Lu, Halappanavar and
// others ("Balanced coloring for parallel computing applications", 2015).
//
// One class is drained at a time. Its vertices are not adjacent, so no move
// changes what the others may do: threads read the neighborhoods, which is most
// of the work, and one thread picks the classes, the same at every thread count.
//
// It balances, in place, a proper coloring that uses exactly the colors 1 to
// count. The largest class never grows, and no class is emptied.
func Balance(ctx context.Context, g *graph.Graph, colors []uint32, count int, t *team.Team) error {
	if count < 2 {
		return nil
	}
	b := &balancer{
		g: g, colors: colors, team: t, mean: len(colors) / count, words: count/64 + 1,
		sizes: Sizes(colors, count), ranking: Palette(count),
	}
	b.taken = make([]uint64, max(min(batchWords/b.words, len(colors)), 1)*b.words)
	slices.SortStableFunc(b.ranking, func(x, y uint32) int { return cmp.Compare(b.sizes[x], b.sizes[y]) })
	var classes Classes
	for range maxRounds {
		if !b.overfull(b.ranking[count-1]) {
			break
		}
		classes.Group(colors, count)
		before := slices.Clone(b.sizes)
		for _, color := range slices.Backward(slices.Clone(b.ranking)) {
			if err := b.drain(ctx, color, classes.Of(color)); err != nil {
				return err
			}
		}
		if slices.Equal(before, b.sizes) {
			break
		}
	}
	return nil
}

// overfull reports that a class is above the mean, and that a move from it could even things out.
func (b *balancer) overfull(color uint32) bool {
	return b.sizes[color] > max(b.mean, b.sizes[b.ranking[0]]+1)
}

func (b *balancer) drain(ctx context.Context, color uint32, class []uint32) error {
	for len(class) > 0 && b.overfull(color) {
		const minBatch = 256
		batch := class[:min(len(class), len(b.taken)/b.words, b.sizes[color]-b.mean+minBatch)]
		class = class[len(batch):]
		if err := b.team.Batches(ctx, len(batch), b.g.Degree(int(batch[len(batch)/2])), func(from, to int) {
			for i := from; i < to; i++ {
				b.readNeighbors(batch[i], b.takenAt(i))
			}
		}); err != nil {
			return err
		}
		for i := 0; i < len(batch) && b.overfull(color); i++ {
			b.move(batch[i], b.takenAt(i))
		}
	}
	return nil
}

func (b *balancer) takenAt(i int) []uint64 { return b.taken[i*b.words:][:b.words] }

// readNeighbors gathers the low colors in a register, so that one cache miss does not hold up the next.
func (b *balancer) readNeighbors(v uint32, taken []uint64) {
	clear(taken[1:])
	colors, low := b.colors, uint64(0)
	for _, u := range b.g.Neighbors(int(v)) {
		if color := colors[u]; color < 64 {
			low |= 1 << color
		} else {
			taken[color/64] |= 1 << (color % 64)
		}
	}
	taken[0] = low
}

// move puts v in the smallest class that is open to it, if that evens things out.
func (b *balancer) move(v uint32, taken []uint64) {
	from := b.colors[v]
	for place, to := range b.ranking {
		if b.sizes[to]+1 >= b.sizes[from] {
			return
		}
		if taken[to/64]&(1<<(to%64)) == 0 {
			b.colors[v] = to
			b.grow(place)
			b.shrink(from)
			return
		}
	}
}

// firstOfSize returns the first place in the ranking of a class with at least size vertices.
func (b *balancer) firstOfSize(size int) int {
	return sort.Search(len(b.ranking), func(place int) bool { return b.sizes[b.ranking[place]] >= size })
}

// grow counts one more vertex in the class at a place, and keeps the ranking sorted.
func (b *balancer) grow(place int) {
	color := b.ranking[place]
	last := b.firstOfSize(b.sizes[color]+1) - 1
	b.ranking[place], b.ranking[last] = b.ranking[last], color
	b.sizes[color]++
}

// shrink counts one vertex less in a class, and keeps the ranking sorted.
func (b *balancer) shrink(color uint32) {
	equals := b.ranking[b.firstOfSize(b.sizes[color]):]
	equals[slices.Index(equals, color)], equals[0] = equals[0], color
	b.sizes[color]--
}
