package colorers

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/rounds"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

func bksParams() []Param {
	return []Param{
		{
			Name: "bias", Kind: ParamFloat, Default: "0",
			Summary: "the j-th color left has weight exp(-bias*j): more bias, fewer colors, more rounds",
		},
		{
			Name: "variant", Kind: ParamChoice, Default: "delayed", Choices: []string{"delayed", "simd"},
			Summary: "a palette by degree and final colors known one round late, or one palette for all and no delay",
		},
		{
			Name: "palette", Kind: ParamInt, Default: "1", min: 1, max: 1000,
			Summary: "m gives m*degree+1 colors to draw from; with simd, m*(highest degree)+1",
		},
		{
			Name: "processors", Kind: ParamInt, Default: "0", max: graph.MaxVertices,
			Summary: "simulated processors, each coloring its vertices in turn; 0 is one for each vertex",
		},
		{
			Name: "local-delay", Kind: ParamBool, Default: "false",
			Summary: "delay final colors even between vertices of one processor",
		},
	}
}

// bks is the algorithm of Bhandari, Krishna and Siewiorek (1987). In each round,
// every active vertex draws from what is left of its palette, and keeps the color
// unless a neighbor holds it or one of lower index drew it too. The paper's run
// times count one closing round more than Rounds does.
func bks(ctx context.Context, g *graph.Graph, s settings) (*Result, error) {
	t := team.New(s.threads)
	defer t.Close()
	b := newBKS(g, s)
	sweeper := rounds.NewSweeper(ctx, g, t)
	result := &Result{Colors: b.colors}
	active := b.firstVertices()
	var losers []uint32
	for left := g.Vertices(); left > 0; {
		result.ActivePerRound = append(result.ActivePerRound, left)
		b.round++
		sweeper.Each(active, b.draw)
		losers = sweeper.Keep(append(losers[:0], active...), b.loses)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		left -= len(active) - len(losers)
		active = b.settle(active, losers)
	}
	result.Rounds, result.NumColors = int(b.round), closeGaps(b.colors)
	return result, nil
}

type bksState struct {
	g                *graph.Graph
	seed             uint64
	bias             float64
	simd, localDelay bool
	multiple         uint64
	processors       uint64

	round   uint32
	colors  []uint32 // final or drawn; 0 before a vertex's turn
	settled []uint32 // the round in which the color became final, or 0
}

func newBKS(g *graph.Graph, s settings) *bksState {
	n := g.Vertices()
	b := &bksState{
		g: g, seed: s.seed, bias: s.params.float("bias"),
		simd: s.params["variant"] == "simd", localDelay: s.params.boolean("local-delay"),
		multiple: uint64(s.params.integer("palette")), processors: uint64(n),
		colors: csr.Make[uint32](n), settled: csr.Make[uint32](n),
	}
	if p := s.params.integer("processors"); 0 < p && p < n {
		b.processors = uint64(p)
	}
	return b
}

// processor deals out the vertices in consecutive blocks.
func (b *bksState) processor(v uint32) uint64 {
	return uint64(v) * b.processors / uint64(len(b.colors))
}

func (b *bksState) firstVertices() []uint32 {
	first := make([]uint32, b.processors)
	for p := range b.processors {
		first[p] = uint32((p*uint64(len(b.colors)) + b.processors - 1) / b.processors)
	}
	return first
}

// knows reports whether v has learned the final color of its neighbor u.
func (b *bksState) knows(v, u uint32) bool {
	round := b.settled[u]
	return round != 0 && (b.simd || round+1 < b.round || !b.localDelay && b.processor(u) == b.processor(v))
}

// draw rebuilds each palette from the neighbors' colors, so that none has to be stored.
func (b *bksState) draw(vertices []uint32) {
	var struck []uint32
	var source rand.PCG
	for _, v := range vertices {
		row := b.g.Neighbors(int(v))
		degree := len(row)
		if b.simd {
			degree = b.g.MaxDegree()
		}
		size := uint32(min(b.multiple*uint64(degree)+1, math.MaxUint32))
		struck = struck[:0]
		for _, u := range row {
			if b.knows(v, u) && b.colors[u] <= size {
				struck = append(struck, b.colors[u])
			}
		}
		slices.Sort(struck)
		struck = slices.Compact(struck)

		source.Seed(b.seed, uint64(b.round)<<32|uint64(v))
		color := 1 + biasedIndex(float64(source.Uint64()>>11)/(1<<53), b.bias, size-uint32(len(struck)))
		for _, taken := range struck {
			if taken <= color {
				color++
			}
		}
		b.colors[v] = color
	}
}

// biasedIndex maps a uniform number in [0, 1) to an index j below count, with
// weight exp(-bias·j). Inverting the distribution in closed form cannot underflow.
func biasedIndex(uniform, bias float64, count uint32) uint32 {
	index := uniform * float64(count)
	if bias > 1e-300 {
		index = -math.Log1p(uniform*math.Expm1(-bias*float64(count))) / bias
	}
	return uint32(min(index, float64(count-1)))
}

func (b *bksState) loses(v uint32) bool {
	for _, u := range b.g.Neighbors(int(v)) {
		if b.colors[u] == b.colors[v] && (u < v || b.settled[u] != 0) {
			return true
		}
	}
	return false
}

// settle makes the winners' colors final, and moves their processors on to the next vertex.
func (b *bksState) settle(active, losers []uint32) (next []uint32) {
	next = active[:0]
	for _, v := range active {
		if len(losers) > 0 && losers[0] == v {
			next, losers = append(next, v), losers[1:]
			continue
		}
		b.settled[v] = b.round
		if b.processor(v+1) == b.processor(v) {
			next = append(next, v+1)
		}
	}
	return next
}

// closeGaps renumbers the colors as 1 to count, in their order.
func closeGaps(colors []uint32) (count int) {
	if len(colors) == 0 {
		return 0
	}
	used := make([]uint64, slices.Max(colors)/64+1)
	for _, color := range colors {
		used[color/64] |= 1 << (color % 64)
	}
	before := make([]uint32, len(used))
	for i, word := range used {
		before[i] = uint32(count)
		count += bits.OnesCount64(word)
	}
	for v, color := range colors {
		colors[v] = before[color/64] + uint32(bits.OnesCount64(used[color/64]<<(63-color%64)))
	}
	return count
}
