package scan

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// FuzzDigits holds the fast paths to the plain tokenizer.
func FuzzDigits(f *testing.F) {
	f.Add("12 34 56 7\t12345678 123456789 1x", uint32(1<<30))
	f.Add("2147483647 4294967297", uint32(1<<31))
	f.Fuzz(func(t *testing.T, line string, count uint32) {
		line, _, _ = strings.Cut(line, "\n")
		text := []byte(line + "\n" + strings.Repeat("7", chunkPadding))[:len(line)+1]
		ids := Numbering{1, uint64(count / 2)}
		fast, stop := ids.AppendPlain(nil, text, 0)
		var plain []uint32
		for token, rest := NextToken(text[:stop]); len(token) > 0; token, rest = NextToken(rest) {
			v, err := ids.Vertex(token)
			if err != nil {
				t.Fatalf("%q: got %v, want %v", text[:stop], fast, err)
			}
			plain = append(plain, v)
		}
		if !slices.Equal(fast, plain) || stop > 0 && stop < len(line) && !IsSpace(text[stop-1]) {
			t.Fatalf("%q: got %v, want %v", text[:stop], fast, plain)
		}
		if u, v, end := PlainPair(text, 0, ','); end > 0 && fmt.Sprint(u, ",", v) != line[:end] {
			t.Fatalf("%q is read as %d and %d", line[:end], u, v)
		}
	})
}
