package main

import "testing"

func TestComparisonTakesTheRivalWithTheBestMedian(t *testing.T) {
	ours, steady, erratic := method{"ours", 2}, method{"steady", 1}, method{"erratic", 1}
	var s shape
	for _, times := range [][3]float64{{1, 4, 1}, {2, 4, 9}, {1, 5, 9}, {1, 3, 9}} {
		s.rounds = append(s.rounds, round{ours: {seconds: times[0]}, steady: {seconds: times[1]}, erratic: {seconds: times[2]}})
	}
	if got, want := (comparison{over: []method{erratic, steady}, under: ours}).on(s), (spread{3.5, 2, 5}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	if s.rounds = s.rounds[:3]; s.spread(seconds(erratic)).median != 9 {
		t.Errorf("the median of 1, 9 and 9 is %v", s.spread(seconds(erratic)))
	}
}

func TestGeometricMean(t *testing.T) {
	if got, want := geometricMean([]spread{{2, 1, 4}, {8, 4, 9}}).String(), "4.0 (2.0–6.0)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
