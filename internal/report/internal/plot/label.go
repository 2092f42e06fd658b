package plot

import (
	"slices"
	"strings"
)

const lineHeight = 12.0

// textWidth estimates from above the width of text in the style sheet's 12-pixel sans-serif.
func textWidth(text string) float64 {
	width := 0.0
	for _, r := range text {
		switch {
		case strings.ContainsRune(" .,()-fijlrt", r):
			width += 3.7
		case strings.ContainsRune("mwMW", r) || r > 0x2000:
			width += 12
		case r >= 'A' && r <= 'Z':
			width += 9
		default:
			width += 6.7
		}
	}
	return width
}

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

// side is the way that text runs from its place. It is also the text's class.
type side string

const (
	toLeft   side = "left"
	toRight  side = "right"
	centered side = "center"
)

func (s spot) box(width float64) box {
	left := s.X
	switch s.side {
	case toLeft:
		left -= width
	case centered:
		left -= width / 2
	}
	return box{left, s.Y - lineHeight/2, left + width, s.Y + lineHeight/2}
}

// label writes text at the first spot where it covers nothing and could not be
// taken for the label of another mark than its owner, or else not at all.
func (c *canvas) label(class, text string, owner *XY, spots []spot) {
	const clearX, clearY = ringRadius + 4, ringRadius
	for _, s := range spots {
		b := s.box(textWidth(text))
		crowds := func(m XY) bool {
			return (owner == nil || m != *owner) && b.overlaps(box{m.X - clearX, m.Y - clearY, m.X + clearX, m.Y + clearY})
		}
		if c.frame.holds(b) && !slices.ContainsFunc(c.taken, b.overlaps) && !slices.ContainsFunc(c.marks, crowds) {
			c.taken = append(c.taken, box{b.left - 4, b.top, b.right + 4, b.bottom})
			c.write(s.X, b.bottom-2, string(s.side)+" label "+class, text)
			return
		}
	}
}

func (c *canvas) drawLabels(series []Series) {
	for _, strong := range []bool{true, false} {
		class, gap := "quiet", markerRadius+2
		if strong {
			class, gap = "strong", ringRadius+2
		}
		for _, s := range series {
			for _, p := range s.Points {
				if at := c.at(p.XY); p.Label != "" && p.Strong == strong {
					c.label(class, p.Label, &at, around(at, gap))
				}
			}
		}
	}
}

// around lists the spots beside a point, the clearest first.
func around(at XY, gap float64) []spot {
	above, below := at.Y-gap-lineHeight/2, at.Y+gap+lineHeight/2
	return []spot{
		{XY{at.X + gap, at.Y}, toRight}, {XY{at.X - gap, at.Y}, toLeft},
		{XY{at.X, below}, centered}, {XY{at.X, above}, centered},
		{XY{at.X - 4, below}, toRight}, {XY{at.X + 4, below}, toLeft},
		{XY{at.X - 4, above}, toRight}, {XY{at.X + 4, above}, toLeft},
	}
}
