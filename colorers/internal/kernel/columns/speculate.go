package columns

import (
	"context"
	"slices"
	"sort"

	"github.com/colorfleet/colorfleet/colorers/internal/kernel/order"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
)

// Assign colors all columns in blocks, one for each thread, side by side. The threads
// share the rows' sets, so only two that choose in the same instant can conflict.
func (c *Coloring) Assign(ctx context.Context, t *team.Team) {
	starts := c.blocks(t)
	if len(starts) > 2 {
		t.Ranges(c.rows.Len(), func(from, to int) { c.markShared(starts, from, to) })
	}
	t.Each(len(starts)-1, func(b int) {
		p, columns := painter{Coloring: c}, make([]uint32, batch)
		for from := starts[b]; from < starts[b+1] && ctx.Err() == nil; from += batch {
			p.paint(order.Range(columns[:0], from, min(from+batch, starts[b+1])))
		}
	})
}

// blocks divides the columns by their work. Block b is starts[b] up to starts[b+1].
func (c *Coloring) blocks(t *team.Team) (starts []int) {
	const columnWork = 4 // in entries
	n := len(c.Colors)
	total := int64(len(c.columns.Indices)) + columnWork*int64(n)
	parts := int64(t.Parts(total))
	for part := range parts + 1 {
		starts = append(starts, sort.Search(n, func(j int) bool {
			return c.columns.Offsets[j]+columnWork*int64(j) >= total*part/parts
		}))
	}
	return starts
}

// markShared marks, in a range of rows, those whose columns lie in several blocks.
func (c *Coloring) markShared(starts []int, from, to int) {
	start, end := 0, 0 // of the block in which the latest row began
	for i := from; i < to; i++ {
		row := c.rows.Line(i)
		if len(row) == 0 {
			continue
		}
		if first := int(row[0]); first < start || first >= end {
			next := sort.SearchInts(starts, first+1)
			start, end = starts[next-1], starts[next]
		}
		if int(row[len(row)-1]) >= end {
			c.low[i] = shared
		}
	}
}

// EraseLosers uncolors and returns each column that has the color of an earlier one in a
// row. It looks row by row, as Taş, Kaya and Saule do ("Greed is good", 2017). The
// loser's other rows keep the color in their sets, which wastes little.
func (c *Coloring) EraseLosers(ctx context.Context, t *team.Team) []uint32 {
	n := c.rows.Len()
	found := make([][]uint32, t.Parts(int64(len(c.rows.Indices))))
	t.Each(len(found), func(part int) {
		var seen colorSet
		for i := n * part / len(found); i < n*(part+1)/len(found); i++ {
			if c.low[i]&shared == 0 {
				continue
			}
			if i%batch == 0 && ctx.Err() != nil {
				return
			}
			found[part] = c.appendLosers(found[part], c.rows.Line(i), &seen)
		}
	})
	losers := slices.Concat(found...)
	slices.Sort(losers)
	for _, j := range losers {
		c.Colors[j] = 0
	}
	return slices.Compact(losers)
}

func (c *Coloring) appendLosers(losers, row []uint32, seen *colorSet) []uint32 {
	seen.clear()
	var low uint64 // spares most matrices the set
	for _, j := range row {
		color := c.Colors[j]
		if low>>color&1 != 0 || color >= wordBits && !seen.add(color) {
			losers = append(losers, j)
		}
		low |= 1 << color
	}
	return losers
}
