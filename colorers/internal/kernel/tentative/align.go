package tentative

import (
	"bytes"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
)

// A seam says which narrow colors of a block meet which of the block before.
type seam struct {
	meets  [256][4]uint64 // by the block's color, a bit for the other
	skips  bool           // some edge reaches further back
	colors uint8          // the block has 1 to colors
	large  bool           // and some that no byte can name
}

// A renaming is a permutation of the narrow colors.
type renaming [256]uint8

func identity() (r renaming) {
	for color := range r {
		r[color] = uint8(color)
	}
	return r
}

// align renames the colors of each block for which that ends all conflicts with the block before.
func (c *Coloring) align() {
	seams, names := make([]seam, len(c.workers)), make([]renaming, len(c.workers))
	c.team.Each(len(seams)-1, func(i int) { c.survey(i+1, &seams[i+1]) })
	names[0] = identity()
	for b := 1; b < len(seams); b++ {
		var clean bool
		if names[b], clean = seams[b].rename(&names[b-1]); clean && !seams[b].skips {
			c.workers[b].border = nil
		}
	}
	// Each block goes in two halves, because the first block never needs a thread.
	c.team.Each(2*(len(names)-1), func(i int) {
		b := 1 + i/2
		if block := c.Narrow[c.starts[b]:c.starts[b+1]]; names[b] != names[0] {
			names[b].apply(block[len(block)*(i%2)/2 : len(block)*(i%2+1)/2])
		}
	})
}

func (r *renaming) apply(colors []uint8) {
	team.Count(team.Cost{Bytes: 2 * len(colors)})
	for v, color := range colors {
		colors[v] = r[color]
	}
}

func (c *Coloring) survey(b int, s *seam) {
	narrow := c.Narrow
	for _, v := range c.workers[b].border {
		earlier := c.earlier(v, b)
		team.Count(team.Cost{Edges: len(earlier)})
		s.skips = s.skips || int(earlier[0]) < c.starts[b-1]
		meets := &s.meets[narrow[v]]
		for _, u := range earlier {
			meets[narrow[u]/64] |= 1 << (narrow[u] % 64)
		}
	}
	// A first-fit block has every color up to its highest.
	block := narrow[c.starts[b]:c.starts[b+1]]
	for !s.large {
		first := bytes.IndexByte(block, s.colors+1)
		if first < 0 {
			team.Count(team.Cost{Bytes: len(block)})
			break
		}
		team.Count(team.Cost{Bytes: first})
		s.colors++
		s.large = !c.IsSmall(s.colors)
	}
}

// rename returns names under which no color meets itself, or else the identity.
// It seeks a perfect matching of old names with new, by augmenting paths.
func (s *seam) rename(before *renaming) (names renaming, clean bool) {
	if s.large {
		return identity(), false
	}
	m := matching{seam: s, newName: identity()}
	for old, name := range before {
		m.nameBefore[name] = uint8(old)
	}
	for old := uint8(1); old <= s.colors; old++ {
		if !m.augment(old, &[256]bool{}) {
			return identity(), false
		}
	}
	return m.newName, true
}

type matching struct {
	*seam
	nameBefore renaming // what the block before used to call each color
	newName    renaming
	oldName    [256]uint8 // 0 for a name not yet given
}

// augment finds a name for a color, trying its own first.
func (m *matching) augment(old uint8, tried *[256]bool) bool {
	for step := range int(m.colors) {
		name := uint8((int(old)-1+step)%int(m.colors) + 1)
		team.Count(team.Cost{Vertices: 1})
		if other := m.nameBefore[name]; tried[name] || m.meets[old][other/64]>>(other%64)&1 != 0 {
			continue
		}
		if tried[name] = true; m.oldName[name] == 0 || m.augment(m.oldName[name], tried) {
			m.newName[old], m.oldName[name] = name, old
			return true
		}
	}
	return false
}
