package report

import (
	"testing"

	"github.com/colorfleet/colorfleet/internal/report/internal/fixture"
	"github.com/colorfleet/colorfleet/results"
)

func TestRankingIsByGeometricMean(t *testing.T) {
	// By the arithmetic mean, ldf would be the faster.
	checkTable(t, []Sweep{fixture.Sweep("s",
		fixture.Ran("a", "jp", 4, 8, 0.01), fixture.Ran("a", "ldf", 4, 2, 1), fixture.Ran("a", "luby", 4, 8, 1),
		fixture.Ran("b", "jp", 4, 5, 100), fixture.Ran("b", "ldf", 4, 5, 25), fixture.Ran("b", "luby", 4, 5, 100),
	)}, `Ranking over 2 graphs

setting|threads|by time|time|vs fastest|by colors|vs fewest|fewest on|notes
jp|4|1|1.00s|2.00x|2|2.000x|1 of 2|best trade-off
ldf|4|2|5.00s|10.0x|1|1.000x|2 of 2|best trade-off
luby|4|3|10.0s|20.0x|2|2.000x|1 of 2
`, "!Left out")
}

func TestRankingUsesOneSetOfGraphs(t *testing.T) {
	var runs []*results.Result
	for _, g := range []string{"a", "b", "c"} {
		runs = append(runs, fixture.Ran(g, "jp", 1, 5, 1), fixture.Ran(g, "ldf", 1, 5, 2))
	}
	timeout := fixture.Ended(results.Timeout, "too slow")
	runs = append(runs,
		fixture.Ran("a", "dsatur", 1, 4, 9), fixture.Ran("b", "dsatur", 1, 0, 0, timeout),
		fixture.Ran("hard", "jp", 1, 5, 1000), fixture.Ran("hard", "ldf seed=1", 1, 5, 1), fixture.Ran("hard", "ldf seed=2", 1, 0, 0, timeout),
		fixture.Ran("empty", "jp", 1, 0, 1), fixture.Ran("empty", "ldf", 1, 0, 1),
		fixture.Ran("instant", "jp", 1, 5, 0), fixture.Ran("instant", "ldf", 1, 5, 1))
	checkTable(t, []Sweep{fixture.Sweep("s", runs...)},
		"Ranking over 3 graphs", "jp|1|1|1.00s|1.00x", "ldf|1|2|2.00s|2.00x",
		": hard, empty, instant.", "on these graphs: dsatur (has 1 of the 3).", "!NaN", "!Inf")
}

func TestRankingTakesTheMostThreadsThatFit(t *testing.T) {
	checkTable(t, []Sweep{fixture.Sweep("s",
		fixture.Ran("a", "jp", 2, 5, 1), fixture.Ran("a", "jp", 4, 5, 2), fixture.Ran("a", "jp", 8, 5, 0.5),
		fixture.Ran("a", "ldf", 8, 5, 3), fixture.Ran("a", "ldf", 16, 5, 1),
	)}, "\njp|4|1|2.00s", "\nldf|8|2|3.00s|1.50x|1|1.000x|1 of 1|oversubscribed")
}

func TestRankingKeepsProblemsAndHardwareApart(t *testing.T) {
	checkTable(t, []Sweep{fixture.Sweep("s",
		fixture.Ran("a", "first-fit", 1, 5, 1), fixture.Ran("a", "seq-ldf", 1, 4, 2), fixture.Ran("a", "jp", 1, 8, 0.1, fixture.OnSlowCPU),
		fixture.Ran("a", "first-fit distance=2", 1, 50, 8), fixture.Ran("a", "seq-ldf distance=2", 1, 40, 4),
	)},
		"Ranking over 1 graph, by colors, on all hardware", "\njp|1|3|2.000x|0 of 1\n",
		"Ranking over 1 graph, on Fast, 4 cores", "\nfirst-fit|1|1|1.00s|1.00x|2|1.250x",
		"Ranking over 1 graph, at distance 2, on Fast, 4 cores", "\nfirst-fit distance=2|1|2|8.00s|2.00x|2|1.250x",
		"!graph, on Slow")
}

func TestRankingAcrossSweeps(t *testing.T) {
	large := fixture.Sweep("large", fixture.Ran("a", "jp", 1, 5, 1), fixture.Ran("b", "jp", 1, 5, 9), fixture.Ran("c", "jp", 1, 5, 9))
	checkTable(t, []Sweep{large, fixture.Sweep("part", fixture.Ran("a", "jp", 1, 5, 3))}, "Ranking over 1 graph\n", "\njp|part|1|2|3.00s|3.00x")

	first := fixture.Sweep("first", fixture.Ran("a", "jp", 1, 5, 1), fixture.Ran("a", "ldf", 1, 5, 2))
	second := fixture.Sweep("second", fixture.Ran("b", "jp", 1, 5, 4), fixture.Ran("b", "ldf", 1, 5, 1))
	checkTable(t, []Sweep{first, second}, "\nldf|first|1|2|2.00s|2.00x", "\njp|second|1|2|4.00s|4.00x", "!Not ranked")
}

func TestAProcessTimeIsRankedByColorsAlone(t *testing.T) {
	sweep := fixture.Sweep("s",
		fixture.Ran("a", "mine", 1, 4, 0.1, fixture.ProcessTimed), fixture.Ran("a", "jp", 1, 5, 1), fixture.Ran("a", "ldf", 1, 6, 2))
	checkTable(t, []Sweep{sweep}, `
jp|1|1|1.00s|1.00x|2|1.250x|0 of 1|best trade-off
ldf|1|2|2.00s|2.00x|3|1.500x|0 of 1
mine|1|-|100ms|-|1|1.000x|1 of 1|process time
`, "a|4*|100ms†|5|1.00s*|6|2.00s\n", "a|mine|1|4|100ms|1|-|-|60.0k|20.0MiB|process time\n", "never ranked with a colorer's own time")
}

func TestASettingPlannedOnFewGraphsIsRankedOnThose(t *testing.T) {
	runs := []*results.Result{fixture.Ran("a", "best", 1, 4, 8)}
	for _, g := range []string{"a", "b", "c"} {
		runs = append(runs, fixture.Ran(g, "jp", 1, 5, 1), fixture.Ran(g, "ldf", 1, 5, 2))
	}
	checkTable(t, []Sweep{fixture.Sweep("s", runs...)},
		"Ranking over 3 graphs", "Ranking over 1 graph", "\nbest|1|3|8.00s|8.00x|1|1.000x|1 of 1", "!Not ranked")
}
