package plot

import "slices"

const lineHeight = 14.0

// sheet is a picture in the making.
type sheet struct {
	Picture
	medium Medium
}

func newSheet(m Medium) sheet { return sheet{Picture{Size: m.Size}, m} }

func (s *sheet) add(parts ...part) { s.addLayer(layer{parts: parts}) }

func (s *sheet) addLayer(l layer) {
	l.parts = slices.DeleteFunc(l.parts, func(p part) bool { return len(p.shapes) == 0 })
	if len(l.parts) > 0 {
		s.layers = append(s.layers, l)
	}
}

func (s *sheet) write(at XY, words string, t tone, to side) {
	s.texts = append(s.texts, text{XY: at, words: s.medium.spell(words), tone: t, side: to})
}

// writeWrapped writes lines to the right of a corner, and returns their height.
func (s *sheet) writeWrapped(corner XY, words string, t tone, room float64) float64 {
	lines := s.medium.wrap(words, t, room)
	for i, words := range lines {
		s.write(XY{corner.X, corner.Y + lineHeight*float64(i) + 11}, words, t, toRight)
	}
	return lineHeight * float64(len(lines))
}

// key explains a symbol in a legend.
type key struct {
	name  string
	width float64
	// symbol draws it around its middle.
	symbol func(XY) []part
}

// addLegend makes the picture taller by rows of keys.
func (s *sheet) addLegend(keys []key) {
	const margin, inside, between, rowGap = 4, 4, 11, 3
	corner, rowHeight := XY{margin, s.Height}, 0.0
	for _, k := range keys {
		width := k.width + inside + s.medium.width(k.name, plain)
		if corner.X > margin && corner.X+width > s.Width {
			corner, rowHeight = XY{margin, corner.Y + rowHeight + rowGap}, 0
		}
		s.add(k.symbol(XY{corner.X + k.width/2, corner.Y + lineHeight/2})...)
		left := corner.X + k.width + inside
		rowHeight = max(rowHeight, s.writeWrapped(XY{left, corner.Y}, k.name, plain, s.Width-left+1e-6))
		corner.X += width + between
	}
	s.Height = corner.Y + rowHeight + rowGap
}
