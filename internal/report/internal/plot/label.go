package plot

import (
	"slices"
)

func (b box) overlaps(o box) bool {
	return b.left < o.right && o.left < b.right && b.top < o.bottom && o.top < b.bottom
}

func (b box) holds(o box) bool {
	return b.left <= o.left && o.right <= b.right && b.top <= o.top && o.bottom <= b.bottom
}

// spot is a place for a label: the middle of its near end, or its center.
type spot struct {
	XY
	side side
}

func (s spot) box(width float64) box {
	const half = 6
	left := s.side.start(s.X, width)
	return box{left, s.Y - half, left + width, s.Y + half}
}

// label writes text at the first spot where it covers nothing and could not be
// taken for the label of another mark than its owner, or else not at all.
func (c *canvas) label(words string, t tone, owner *XY, spots []spot) {
	const clearX, clearY = ringRadius + 4, ringRadius
	for _, s := range spots {
		b := s.box(c.medium.width(words, t))
		crowds := func(m XY) bool {
			return (owner == nil || m != *owner) && b.overlaps(box{m.X - clearX, m.Y - clearY, m.X + clearX, m.Y + clearY})
		}
		if c.frame.holds(b) && !slices.ContainsFunc(c.taken, b.overlaps) && !slices.ContainsFunc(c.marks, crowds) {
			c.taken = append(c.taken, box{b.left - 4, b.top, b.right + 4, b.bottom})
			c.write(XY{s.X, b.bottom - 2}, words, t, s.side)
			return
		}
	}
}

// drawLabels gives the best trade-offs the first choice of room.
func (c *canvas) drawLabels(series []Series) {
	for _, best := range []bool{true, false} {
		t := quiet
		if best {
			t = strong
		}
		for _, s := range series {
			for _, p := range s.Points {
				gap := markerRadius + 2
				if p.Badges != (Badges{}) {
					gap = ringRadius + 2
				}
				if at := c.at(p.XY); p.Label != "" && p.BestTradeoff == best {
					c.label(p.Label, t, &at, around(at, gap))
				}
			}
		}
	}
}

// around lists the spots beside a point, the clearest first.
func around(at XY, gap float64) []spot {
	above, below := at.Y-gap-plain.size/2, at.Y+gap+plain.size/2
	return []spot{
		{XY{at.X + gap, at.Y}, toRight}, {XY{at.X - gap, at.Y}, toLeft},
		{XY{at.X, below}, centered}, {XY{at.X, above}, centered},
		{XY{at.X - 4, below}, toRight}, {XY{at.X + 4, below}, toLeft},
		{XY{at.X - 4, above}, toRight}, {XY{at.X + 4, above}, toLeft},
	}
}
