package scan

import (
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
)

// Every text of up to seven letters and line ends is tried, at every split.
func TestNewlinesAtAnySplit(t *testing.T) {
	lineEnd := regexp.MustCompile(`\r{0,2}\n|\r`)
	for texts := []string{""}; len(texts[0]) <= 7; texts = texts[1:] {
		text := texts[0]
		texts = append(texts, text+"\r", text+"\n", text+"a")
		readers := []io.Reader{iotest.OneByteReader(&newlineReader{reader: strings.NewReader(text)})}
		for split := range len(text) + 1 {
			readers = append(readers, &newlineReader{reader: io.MultiReader(strings.NewReader(text[:split]), strings.NewReader(text[split:]))})
		}
		want := lineEnd.ReplaceAllString(text, "\n")
		for _, r := range readers {
			if got, err := io.ReadAll(r); err != nil || string(got) != want {
				t.Fatalf("%q: got %q and %v, want %q", text, got, err, want)
			}
		}
	}
}
