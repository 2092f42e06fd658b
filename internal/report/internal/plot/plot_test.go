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
	for _, tick := range axis.fit(values, 0, 400).ticks(func(label string) float64 { return textWidth(label) + 12 }) {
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
	p := Plot{Y: Axis{LogBeyond: 1}, Series: []Series{{Points: []Point{{XY: XY{1, 0}, Tip: "zero"}, {XY: XY{math.NaN(), 1}, Tip: "NaN"}}}}}
	if picture := p.Draw(Small); picture != nil {
		t.Errorf("drew %+v", picture)
	}
	p.Series[0].Points = append(p.Series[0].Points, Point{XY: XY{1, 2}, Low: math.Inf(-1), High: math.Inf(1), Tip: "fine"})
	if trace := p.Draw(Small).Traces[0]; len(trace.Marks) != 1 || trace.Bars != "" {
		t.Errorf("drew %+v", trace)
	}
}

func TestLabelsNeverOverlap(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	points := make([]Point, 60)
	for i := range points {
		points[i] = Point{XY: XY{random.Float64(), random.Float64()}, Tip: "tip", Label: "speculative"}
	}
	var placed []box
	for _, text := range (&Plot{Series: []Series{{Points: points}}}).Draw(Small).Texts {
		if !strings.Contains(text.Class, "label") {
			continue
		}
		way, _, _ := strings.Cut(text.Class, " ")
		b := spot{XY{float64(text.X), float64(text.Y) - 4}, side(way)}.box(textWidth(text.Text))
		b.top++ // places are rounded to a pixel
		if slices.ContainsFunc(placed, b.overlaps) || !(box{0, 0, Small.Width, Small.Height}).holds(b) {
			t.Errorf("a label at %v", b)
		}
		placed = append(placed, b)
	}
	if len(placed) < len(points)/3 {
		t.Errorf("only %d labels", len(placed))
	}
}

func TestLayoutKeepsNeighborsCloseButApart(t *testing.T) {
	g, err := gen.Generate(t.Context(), "rgg", gen.Options{Seed: 1, Params: map[string]string{"n": "300"}})
	if err != nil {
		t.Fatal(err)
	}
	places := Layout(g, 5)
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
