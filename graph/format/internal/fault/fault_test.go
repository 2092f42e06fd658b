package fault

import (
	"io"
	"strings"
	"testing"
)

func TestTally(t *testing.T) {
	short := Tally{"edges", 9, 4}
	for want, err := range map[string]error{
		"line 7: the file is cut short, with fewer edges":                short.Check(7),
		"line 7: too many edges: the header declares 1":                  Tally{"edges", 1, 4}.Check(7),
		"line 3: gzip: the header declares 9 edges, and the file has 4":  short.Explain(&Refusal{Line: 3, Cause: "gzip", Cut: true}),
		"line 3: no number; the file is cut short, with fewer edges tha": short.Explain(&Refusal{Line: 3, Cause: "no number", InLastLine: true}),
	} {
		if !IsRefusal(err) || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if err := (Tally{"edges", 4, 4}).Check(7); err != nil {
		t.Error(err)
	}
	if IsRefusal(short.Explain(io.ErrClosedPipe)) {
		t.Error("trouble with the disk became a refusal")
	}
}

func TestExcerptIsShortAndSafe(t *testing.T) {
	if got := Excerpt("\x1b[2J" + strings.Repeat("x", 500)); len(got) > 70 || !strings.HasPrefix(got, `"\x1b[2J`) || !strings.HasSuffix(got, `"...`) {
		t.Errorf("got %s", got)
	}
}
