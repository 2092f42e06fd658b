package scan_test

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan/scantest"
)

func TestRewrittenTextCanBeReadTwice(t *testing.T) {
	const lines = 40000 // more than the head holds
	in, err := scantest.Input(t, "skipped\n"+strings.Repeat("a b\n", lines)).Rewritten(len("skipped\n"), func(text *bufio.Reader) scan.Step {
		return func(dst []byte) ([]byte, error) {
			line, err := text.ReadSlice('\n')
			return append(dst, bytes.ToUpper(line)...), err
		}
	})
	if err != nil || in.Whole {
		t.Fatal(err, in.Whole)
	}
	for range 2 {
		text, err := in.TextFrom(len("A B\n"))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := io.ReadAll(text); err != nil || string(got) != strings.Repeat("A B\n", lines-1) {
			t.Fatalf("got %d bytes from %.20q, and %v", len(got), got, err)
		}
	}
}
