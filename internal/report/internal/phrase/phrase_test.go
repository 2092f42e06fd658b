package phrase

import (
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/results"
)

func TestPhrases(t *testing.T) {
	for want, got := range map[string]string{
		"a, b, c, d, e, f":              SomeOf(strings.Fields("a b c d e f")),
		"a, b, c, d, e and 2 more":      SomeOf(strings.Fields("a b c d e f g")),
		"1 ok, 2 timeout, 1 unfinished": Tally([]results.Status{"", results.Timeout, results.OK, results.Timeout}),
		"jp":                            Detailed("jp", "", ""),
		"jp (auto threads, night)":      Detailed("jp", Threads(results.AutoThreads), "", "night"),
		"":                              WarningsNote(0),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
