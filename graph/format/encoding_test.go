package format

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

func TestSameAsCleanFile(t *testing.T) {
	replace := func(from, to string) func(string) string { return strings.NewReplacer(from, to).Replace }
	encode := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			encoded, err := e.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
			if err != nil {
				t.Fatal(err)
			}
			return encoded
		}
	}
	changes := map[string]func(string) string{
		"byte order mark":      encode(unicode.UTF8BOM),
		"UTF-16":               encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE, unmarked":   encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":               encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"lone CR":              replace("\n", "\r"),
		"CR CR LF":             replace("\n", "\r\r\n"),
		"tabs":                 replace(" ", "\t"),
		"runs of spaces":       replace(" ", "   "),
		"commas":               replace(" ", ","),
		"semicolons":           replace(" ", ";"),
		"padded lines":         replace("\n", " \n "),
		"blank lines":          replace("\n", "\n\n"),
		"upper case":           strings.ToUpper,
		"no final newline":     strings.TrimSpace,
		"Ctrl-Z":               func(text string) string { return text + "\x1a" },
		"long comment":         func(text string) string { return "%" + strings.Repeat("\xe9", scan.DefaultChunkBytes+1) + "\n" + text },
		"long line at the end": func(text string) string { return text + strings.Repeat(" ", scan.DefaultChunkBytes+1) },
	}
	for name, content := range map[string]string{
		"g.graph": pawMETIS, "g.gra": pawGRA, "g.mtx": pawMTX, "g.col": pawDIMACS, "g.gr": pawPACE, "g.txt": pawEdges, "g.csv": "from to\n" + pawEdges,
	} {
		want := paw
		if name == "g.gra" {
			want = pawFrom0
		}
		var examples []example
		for about, change := range changes {
			examples = append(examples, example{about: name + " " + about, content: change(content), want: want})
		}
		testExamples(t, name, examples)
	}
}
