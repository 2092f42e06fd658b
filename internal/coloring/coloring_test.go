package coloring

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/internal/testbed/corpus"
)

func TestStoredFormRoundTrips(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, vertices := range []int{0, 1, 5000} {
		colors := make([]uint32, vertices)
		for v := range colors {
			colors[v] = 1 + random.Uint32N(1<<random.UintN(20))
		}
		stored, hash, err := Encode(colors)
		decoded, decodeErr := Decode(stored, vertices)
		if err != nil || decodeErr != nil || !slices.Equal(decoded, colors) || hash != corpus.Digest(colors) {
			t.Errorf("%d vertices: hash %s, errors %v and %v", vertices, hash, err, decodeErr)
		}
		if _, err := Decode(stored[:len(stored)-3], vertices); err == nil {
			t.Error("a cut coloring was read")
		}
		if _, err := Decode(stored, vertices+1); err == nil {
			t.Error("another graph's coloring was read")
		}
	}
}

func TestAwkwardNamesSurviveEveryForm(t *testing.T) {
	labels := []string{"#tag", "a b", "tab\there", "ends,", "caf\xe9", " padded ", "7", strings.Repeat("long", 50000)}
	stored, err := EncodeNames(func(dst []byte, v int) []byte { return append(dst, labels[v]...) }, len(labels))
	if err != nil {
		t.Fatal(err)
	}
	names, err := DecodeNames(stored, len(labels))
	if err != nil {
		t.Fatal(err)
	}
	var table bytes.Buffer
	if err := WriteTable(&table, names, []uint32{1, 2, 3, 4, 5, 6, 7, 8}); err != nil {
		t.Fatal(err)
	}
	lines := slices.Collect(strings.Lines(table.String()))
	slices.Reverse(lines)
	for _, text := range []string{table.String(), strings.Join(lines, "")} {
		read, err := ReadForeign(strings.NewReader(text), names, len(labels))
		if err != nil || !slices.Equal(read.Colors, []uint32{2, 3, 4, 5, 6, 7, 8, 9}) {
			t.Errorf("got %v, %v", read.Colors, err)
		}
	}
}

func TestReadForeign(t *testing.T) {
	packed, _, _ := Encode([]uint32{0, 1})
	for _, text := range []string{"0\n1", "\ufeff0\r\n\r\n1\r\n", "% note\ncolor\n 0\n 1\n", "2   1\n1, 0\n", `"1";0` + "\n2;1\n", string(packed)} {
		if read, err := ReadForeign(strings.NewReader(text), Numbered(1), 2); err != nil || !slices.Equal(read.Colors, []uint32{1, 2}) {
			t.Errorf("%q: got %v, %v", text, read.Colors, err)
		}
	}
	for text, incomplete := range map[string]bool{"": true, "1\n2\n3\n": true, "1 1\n1 2\n": true, "0 1\n1 2\n": true, "-1\n2\n": false, "1\n2 2\n": false, "1.5\n2\n": false} {
		if _, err := ReadForeign(strings.NewReader(text), Numbered(1), 2); err == nil || errors.Is(err, ErrIncomplete) != incomplete {
			t.Errorf("%q: got %v", text, err)
		}
	}
}
