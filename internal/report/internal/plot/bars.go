package plot

import (
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/wording"
)

// Bars divides some times among their phases. Each bar has the full width, since times differ a thousandfold.
type Bars []Bar

// Bar is one time, as the sum of its phases.
type Bar struct {
	Name   string
	Color  Color
	Phases []Phase
}

// Phase is a part of a bar.
type Phase struct {
	Name    string
	Seconds float64
}

// Draw lists every phase under its bar, since some are too narrow for a label.
func (bars Bars) Draw(m Medium) *Picture {
	const margin, barHeight, between = 2.0, 18.0, 8.0
	s, y, room := newSheet(m), 0.0, m.Width-2*margin
	for _, bar := range bars {
		total, details := 0.0, ""
		for _, p := range bar.Phases {
			total, details = total+p.Seconds, phrase.Listed(details, p.Name+"\u00a0"+wording.Seconds(p.Seconds))
		}
		y += s.writeWrapped(XY{margin, y}, bar.Name, strong, room-m.width(wording.Seconds(total), strong)-between) + 1
		s.write(XY{margin + room, y - 4}, wording.Seconds(total), strong, toLeft)
		left := margin
		for i, p := range bar.Phases {
			width := room * p.Seconds / total
			s.add(painted(paint{fill: bar.Color.tint(0.4 - 0.2*float64(i%2)), stroke: white, width: 0.5}, box{left, y, left + width, y + barHeight}.outline()))
			if label := (tone{quiet.size, ink}); m.width(p.Name, label)+4 < width {
				s.write(XY{left + width/2, y + 13}, p.Name, label, centered)
			}
			left += width
		}
		y += barHeight + s.writeWrapped(XY{margin, y + barHeight}, details, quiet, room) + between
	}
	s.Height = y - between + margin
	return &s.Picture
}

// Numbers has a row for each phase.
func (bars Bars) Numbers() [][]string {
	rows := [][]string{{"series", "phase", "seconds"}}
	for _, bar := range bars {
		for _, p := range bar.Phases {
			rows = append(rows, []string{bar.Name, p.Name, exactly(p.Seconds)})
		}
	}
	return rows
}
