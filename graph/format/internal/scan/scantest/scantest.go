// Package scantest gives the readers' tests an input from a string.
package scantest

import (
	"io"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/unpack"
)

// Input returns the text with its head read. Two threads will parse it, in small chunks.
func Input(t testing.TB, text string) *scan.Input {
	t.Helper()
	file := io.NewSectionReader(strings.NewReader(text), 0, int64(len(text)))
	in := scan.NewInput(&unpack.Source{Ctx: t.Context(), File: file, Budget: budget.New(0), Threads: 2}, 16)
	content, err := in.Open()
	if err == nil {
		err = in.ReadHead(content)
	}
	if err != nil {
		t.Fatal(err)
	}
	return in
}
