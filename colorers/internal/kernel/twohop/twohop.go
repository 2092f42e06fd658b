// Package twohop is first fit at distance 2, on the graph itself and not its square.
//
// Walking two hops costs the sum of the squared degrees, which is hopeless on a
// star. So each hub keeps a bit set of the colors around it, and a neighbor
// reads those a word at a time, and skips the words that its largest hub has filled.
package twohop

import (
	"context"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

const (
	hubDegree = 24
	// edgesPerWord sizes a hub's set: it reaches 16 times its degree, and the
	// sets together take less memory than the graph.
	edgesPerWord = 4
	full         = ^uint64(0)
)

// Coloring is a distance-2 coloring in the making. In its bit sets, bit c-1 stands for color c.
type Coloring struct {
	Colors   []uint32 // accessed atomically while painting
	g        *graph.Graph
	hubWords []uint64 // likewise
	skips    []uint32 // likewise; for a full word, a later one before which all are full
}

// New returns a coloring with no vertex colored.
func New(g *graph.Graph) *Coloring {
	c := &Coloring{Colors: csr.Make[uint32](g.Vertices()), g: g}
	if g.MaxDegree() >= hubDegree {
		c.hubWords = csr.Make[uint64](int(2 * g.Edges() / edgesPerWord))
		c.skips = csr.Make[uint32](len(c.hubWords))
	}
	return c
}

// Highest returns the highest color.
func (c *Coloring) Highest() int {
	if len(c.Colors) == 0 {
		return 0
	}
	return int(slices.Max(c.Colors))
}

func (c *Coloring) around(hub uint32) []uint64 {
	offsets, _ := c.g.CSR()
	return c.hubWords[offsets[hub]/edgesPerWord : offsets[hub+1]/edgesPerWord]
}

// Paint colors the vertices in order, until ctx ends. Calls may overlap, at the risk of conflicts.
func (c *Coloring) Paint(ctx context.Context, vertices []uint32) {
	p := painter{Coloring: c, near: newColorSet(len(c.Colors))}
	for batch := range slices.Chunk(vertices, 16) {
		if ctx.Err() != nil {
			return
		}
		for _, v := range batch {
			p.paint(v)
		}
	}
}

type painter struct {
	*Coloring
	near colorSet // the colors within two hops, other than by way of hubs
	hubs []uint32
}

func (p *painter) paint(v uint32) {
	row := p.g.Neighbors(int(v))
	p.near.clear()
	p.near.addColors(p.Colors, row)
	p.hubs = p.hubs[:0]
	largest, most := v, 0
	for _, u := range row {
		beyond := p.g.Neighbors(int(u))
		if len(beyond) < hubDegree {
			p.near.addColors(p.Colors, beyond)
			continue
		}
		if p.hubs = append(p.hubs, u); len(beyond) > most {
			largest, most = u, len(beyond)
		}
	}
	word, taken := -1, full
	for taken == full {
		if word++; most > 0 {
			word = p.nextOpen(largest, word)
		}
		taken = p.takenIn(word)
	}
	bit := bits.TrailingZeros64(^taken)
	atomic.StoreUint32(&p.Colors[v], uint32(64*word+bit+1))
	for _, hub := range p.hubs {
		atomic.OrUint64(&p.around(hub)[word], 1<<bit)
	}
}

// nextOpen returns the first word from start on that is not full in a hub's set.
func (c *Coloring) nextOpen(hub uint32, start int) int {
	offsets, _ := c.g.CSR()
	set, skips := c.around(hub), c.skips[offsets[hub]/edgesPerWord:]
	word, steps := start, 0
	for ; word < len(set) && atomic.LoadUint64(&set[word]) == full; steps++ {
		word = max(word+1, int(atomic.LoadUint32(&skips[word])))
	}
	if steps > 1 {
		atomic.StoreUint32(&skips[start], uint32(word))
	}
	return word
}

// takenIn returns one word of the colors within two hops. A hub whose set ends
// before that word is dropped from hubs, and has its row walked instead.
func (p *painter) takenIn(word int) uint64 {
	taken := p.near.words[word]
	for i := len(p.hubs) - 1; i >= 0 && taken != full; i-- {
		hub := p.hubs[i]
		if set := p.around(hub); word < len(set) {
			taken |= atomic.LoadUint64(&set[word])
			continue
		}
		p.near.addColors(p.Colors, p.g.Neighbors(int(hub)))
		taken |= p.near.words[word]
		p.hubs[i] = p.hubs[len(p.hubs)-1]
		p.hubs = p.hubs[:len(p.hubs)-1]
	}
	return taken
}

// EraseLosers uncolors and returns each vertex that has the color of a lower one
// within two hops. Hubs keep the color in their sets, which wastes little: the
// lower vertex still has it.
func (c *Coloring) EraseLosers(ctx context.Context, t *team.Team) []uint32 {
	starts := t.Blocks(c.g)
	lost := make([]atomic.Bool, len(c.Colors))
	t.Each(len(starts)-1, func(b int) {
		seen := newColorSet(len(c.Colors))
		for middle := uint32(starts[b]); int(middle) < starts[b+1] && ctx.Err() == nil; middle++ {
			seen.clear()
			for _, u := range c.g.Neighbors(int(middle)) {
				if color := c.Colors[u]; !seen.add(color) || color == c.Colors[middle] && middle < u {
					lost[u].Store(true)
				}
			}
		}
	})
	var losers []uint32
	for v := range lost {
		if lost[v].Load() {
			c.Colors[v], losers = 0, append(losers, uint32(v))
		}
	}
	return losers
}

// A colorSet is a bit set that clears in time proportional to its use.
type colorSet struct {
	words []uint64
	used  []uint32 // the words that are not zero
}

// newColorSet has room for the colors of n vertices: first fit never skips a color that no vertex has.
func newColorSet(n int) colorSet { return colorSet{words: make([]uint64, n/64+1)} }

// add reports whether the color is new. It ignores 0, the color of the uncolored.
func (s *colorSet) add(color uint32) bool {
	if color == 0 {
		return true
	}
	index, bit := (color-1)/64, uint64(1)<<((color-1)%64)
	word := s.words[index]
	if word == 0 {
		s.used = append(s.used, index)
	}
	s.words[index] = word | bit
	return word&bit == 0
}

func (s *colorSet) addColors(colors, vertices []uint32) {
	var low uint64 // without a branch on the colors that most graphs keep to
	for _, v := range vertices {
		color := atomic.LoadUint32(&colors[v])
		low |= 1 << (color - 1)
		if color > 64 {
			s.add(color)
		}
	}
	s.words[0] |= low
}

func (s *colorSet) clear() {
	s.words[0] = 0
	for _, index := range s.used {
		s.words[index] = 0
	}
	s.used = s.used[:0]
}
