package tentative

import (
	"bytes"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
)

// A seam says which narrow colors of a block meet which of the block before.
type seam struct {
	meets  [256][256]bool // by the block's color, then the other
	skips  bool           // some edge reaches further back
	colors uint8          // the block has 1 to colors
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
	seams, names := make([]seam, len(c.suspects)), make([]renaming, len(c.suspects))
	c.team.Each(len(seams)-1, func(i int) { c.survey(i+1, &seams[i+1]) })
	names[0] = identity()
	for b := 1; b < len(seams); b++ {
		var clean bool
		if names[b], clean = seams[b].rename(&names[b-1]); clean && !seams[b].skips {
			c.suspects[b] = nil
		}
	}
	for b := range names {
		if names[b] == names[0] {
			continue
		}
		block := c.Narrow[c.starts[b]:c.starts[b+1]]
		c.team.Ranges(len(block), func(from, to int) {
			for v := from; v < to; v++ {
				block[v] = names[b][block[v]]
			}
		})
	}
}

func (c *Coloring) survey(b int, s *seam) {
	narrow := c.Narrow
	for _, border := range c.suspects[b] {
		s.skips = s.skips || int(border.unseen[0]) < c.starts[b-1]
		meets := &s.meets[narrow[border.vertex]]
		for _, u := range border.unseen {
			meets[narrow[u]] = true
		}
	}
	// A first-fit block has every color up to its highest.
	for s.colors < fit.Large && bytes.IndexByte(narrow[c.starts[b]:c.starts[b+1]], s.colors+1) >= 0 {
		s.colors++
	}
}

// rename returns names under which no color meets itself, or else the identity.
// It seeks a perfect matching of old names with new, by augmenting paths.
func (s *seam) rename(before *renaming) (names renaming, clean bool) {
	if s.colors == fit.Large {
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
		if tried[name] || m.meets[old][m.nameBefore[name]] {
			continue
		}
		if tried[name] = true; m.oldName[name] == 0 || m.augment(m.oldName[name], tried) {
			m.newName[old], m.oldName[name] = name, old
			return true
		}
	}
	return false
}
