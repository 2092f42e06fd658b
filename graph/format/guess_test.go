package format

import (
	"os"
	"strings"
	"testing"
)

func TestManualStatesRulesAndFormats(t *testing.T) {
	manual, err := os.ReadFile("../../docs/formats.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range Names() {
		requireWords(t, string(manual), "\n| `"+name+"` |")
	}
	rest := string(manual)
	for _, r := range rules() {
		var found bool
		if _, rest, found = strings.Cut(rest, "\n| "+r.name+" |"); !found {
			t.Fatalf("the manual lacks the rule %q, or has it in another place", r.name)
		}
	}
}
