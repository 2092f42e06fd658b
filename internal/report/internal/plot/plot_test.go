package plot

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/graph/gen"
)

func xLabels(axis Axis, values ...float64) []string {
	var labels []string
	for _, tick := range axis.fit(values, 0, 400).ticks(func(label string) float64 { return Small.width(label, plain) + 12 }) {
		labels = append(labels, tick.Label)
	}
	return labels
}

func TestTicks(t *testing.T) {
	time := Axis{LogBeyond: 5, Format: Duration}
	for want, got := range map[string][]string{
		"0 0.2 0.4 0.6 0.8 1":              xLabels(Axis{Include: []float64{0}}, 0.4, 1),
		"6 7 8":                            xLabels(Axis{Whole: true}, 7),
		"1 2 3":                            xLabels(Axis{Whole: true}, 1, 3),
		"500µs 1ms 2ms 5ms 10ms":           xLabels(time, 0.0004, 0.01),
		"10ms 15ms 20ms 25ms 30ms":         xLabels(time, 0.01, 0.03),
		"1µs 10µs 100µs 1ms 10ms 100ms 1s": xLabels(time, 1e-6, 1),
		"100 1000 10k 100k 1M 10M 100M 1G": xLabels(Axis{LogBeyond: 5}, 100, 1e9),
		"first second":                     xLabels(Axis{Ticks: []Tick{{0, "first"}, {0.01, "crowded"}, {1, "second"}}}, 0, 1),
	} {
		if got := strings.Join(got, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestEveryRangeHasTwoDistinctTicks(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		low := math.Pow(10, 14*random.Float64()-8)
		high := low * (1 + math.Pow(10, 12*random.Float64()-8))
		labels := xLabels(Axis{LogBeyond: 5, Format: Duration}, low, high)
		if len(labels) < 2 || labels[0] == labels[1] {
			t.Fatalf("from %g to %g: %q", low, high, labels)
		}
	}
}

func TestPointsThatCannotBeShownAreLeftOut(t *testing.T) {
	p := Plot{Y: Axis{LogBeyond: 1}, Series: []Series{{Style: Style{Color: ink}, Points: []Point{{XY: XY{1, 0}, Tip: "zero"}, {XY: XY{math.NaN(), 1}, Tip: "NaN"}}}}}
	if !p.Empty() {
		t.Errorf("would draw %q", p.Numbers())
	}
	p.Series[0].Points = append(p.Series[0].Points, Point{XY: XY{1, 2}, Low: math.Inf(-1), High: math.Inf(1), Tip: "fine"})
	layers := p.Draw(Small).layers
	if series := layers[slices.IndexFunc(layers, func(l layer) bool { return l.class == "series" })]; len(series.parts) != 1 || len(series.parts[0].shapes) != 1 {
		t.Errorf("drew %+v, want one marker and no bar", series)
	}
}

// checkTexts requires all level texts to be in the picture, and apart.
func checkTexts(t *testing.T, p *Picture, m Medium) {
	t.Helper()
	var placed []box
	for _, text := range p.texts {
		width := m.width(text.words, text.tone)
		left := text.side.start(text.X, width)
		b := box{left, text.Y - 0.75*text.tone.size, left + width, text.Y + 0.15*text.tone.size}
		if !text.upward && (slices.ContainsFunc(placed, b.overlaps) || !(box{-0.01, 0, p.Width + 0.01, p.Height}).holds(b)) {
			t.Errorf("%q is at %v", text.words, b)
		}
		if !text.upward {
			placed = append(placed, b)
		}
	}
}

func TestLabelsNeverOverlap(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	points := make([]Point, 60)
	for i := range points {
		points[i] = Point{XY: XY{random.Float64(), random.Float64()}, Tip: "tip", Label: "speculative"}
	}
	picture := (&Plot{Series: []Series{{Style: Style{Color: ink}, Points: points}}}).Draw(Small)
	checkTexts(t, picture, Small)
	if labels := strings.Count(picture.Element(""), ">speculative<"); labels < len(points)/3 {
		t.Errorf("only %d labels", labels)
	}
}

func TestLongNamesStayInAColumn(t *testing.T) {
	names := []string{"jp", strings.Repeat("W", 90), strings.Repeat("order=degree ", 12), strings.Repeat("图", 30), "größe Граф", " "}
	var p Plot
	var bars Bars
	for i, name := range names {
		p.Series = append(p.Series, Series{Style: Style{Color: ink}, Name: name, Line: true, Points: []Point{{XY: XY{0, 1}}, {XY: XY{1e9, float64(i)}}}})
		bars = append(bars, Bar{name, ink, []Phase{{name, 1}, {"color", 2}}})
	}
	p.X = Axis{Title: names[2], Ticks: []Tick{{0, names[1]}, {1e9, names[3]}}}
	for _, m := range []Medium{Column, {Size: Column.Size, ownFont: true}} {
		checkTexts(t, p.Draw(m), m)
		checkTexts(t, bars.Draw(m), m)
	}
}

func TestBarsAreInProportion(t *testing.T) {
	layers := Bars{{"jp", ink, []Phase{{"order", 1}, {"color", 3}}}}.Draw(Small).layers
	width := func(l layer) float64 {
		corners := l.parts[0].shapes[0].outlines[0].points
		return corners[1].X - corners[0].X
	}
	if first, second := width(layers[0]), width(layers[1]); second != 3*first || first+second < 0.95*Small.Width {
		t.Errorf("the parts are %g and %g wide", first, second)
	}
}

func TestACurveOfManyStepsStaysLight(t *testing.T) {
	s := Series{Style: Style{Color: ink}, Line: true, Steps: true}
	for i := range 50000 {
		s.Points = append(s.Points, Point{XY: XY{float64(i), float64(i)}})
	}
	if size := len((&Plot{Series: []Series{s}}).Draw(Large).Element("")); size > 30<<10 {
		t.Errorf("%d bytes", size)
	}
}

func TestLayoutKeepsNeighborsCloseButApart(t *testing.T) {
	g, err := gen.Generate(t.Context(), "rgg", gen.Options{Seed: 1, Params: map[string]string{"n": "300"}})
	if err != nil {
		t.Fatal(err)
	}
	places := fitted(layout(g), Small.Size, 5)
	for v, at := range places {
		if !(box{4.9, 4.9, Small.Width - 4.9, Small.Height - 4.9}).holds(box{at.X, at.Y, at.X, at.Y}) {
			t.Fatalf("vertex %d is at %v", v, at)
		}
		for _, w := range g.Neighbors(v) {
			if length := math.Hypot(at.X-places[w].X, at.Y-places[w].Y); length < 6 || length > Small.Height/4 {
				t.Fatalf("edge %d-%d is %.0f pixels long", v, w, length)
			}
		}
	}
}

func TestLongTextKeepsItsWidthInAnyFont(t *testing.T) {
	// Each digit of Helvetica is 0.556 of the font's size.
	if svg := (Bars{{"0123456789", ink, []Phase{{"color", 1}}}}).Draw(Small).Element(""); !strings.Contains(svg, `textLength="66.7"`) {
		t.Errorf("got %s", svg)
	}
}
