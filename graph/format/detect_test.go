package format

import (
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
)

func TestContentOutweighsName(t *testing.T) {
	for format, content := range map[string]string{
		metisName: pawMETIS, graName: pawGRA, mtxName: pawMTX, dimacsName: pawDIMACS, binaryName: pawBinary, paceName: pawPACE, edgeListName: pawEdges,
	} {
		for _, name := range []string{"g", "g.txt", "G.GRAPH", "g.gra", "g.mtx", "g.col", "g.col.b", "g.gr", "g.csv", "out.g", "g.gz"} {
			f, err := readString(t, content+strings.Repeat("3 4\n", strings.Count(format, edgeListName)), Options{Name: name}, scan.DefaultChunkBytes)
			if err != nil {
				t.Errorf("%s named %s: %v", format, name, err)
			} else if got := describe(f); got != paw && got != pawFrom0 || f.Format != format && format != edgeListName {
				t.Errorf("%s named %s is read as %s %q", format, name, f.Format, got)
			}
		}
	}
}

func TestDetection(t *testing.T) {
	const triangle = "3 3\n2 3\n1 3\n1 2\n"
	testExamples(t, "g", []example{
		{about: "METIS or edges", content: triangle, want: "1 2 3 | 1-2 1-3 2-3", warns: "could also be an edge list"},
		{about: "METIS by name", content: triangle, name: "g.graph", want: "1 2 3 | 1-2 1-3 2-3"},
		{about: "cut METIS", content: "9 9\n2 3\n1 3 4\n1\n", refuses: "declares 9 rows...read as METIS"},
		{about: "one edge", content: "1 0\n", want: "0 1 | 0-1"},
		{about: "large ids", content: "2000000000 5\n5 7\n", want: "5 7 2000000000 | 5-7 5-2000000000"},
		{about: "size line", content: "4 4 1\n2 1\n", want: "1 2 3 4 | 1-2"},
		{about: "size line named as METIS", content: "4 4 2\n2 1\n3 1\n", name: "g.graph", want: "1 2 3 4 | 1-2 1-3"},
		{about: "size line over values", content: "4 4 2\n2 1 5\n3 1 5\n", want: "1 2 3 4 | 1-2 1-3"},
		{about: "weighted loop", content: "4 4 7\n2 1 5\n", want: "1 2 4 | 1-2", warns: "size line"},
		{about: "edges named as METIS", content: "0 1\n1 2\n2 3\n", name: "g.graph", want: "0 1 2 3 | 0-1 1-2 2-3", warns: "name suggests"},
		{about: "columns leave other formats alone", content: pawMTX, columns: "from,to", want: paw},

		{about: "empty", content: "", refuses: "empty"},
		{about: "HTML", content: "\n<!DOCTYPE html>\n<html>\n", name: "g.mtx", refuses: "line 1...HTML page"},
		{about: "LFS", content: "version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 12\n", refuses: "Git LFS pointer"},
		{about: "404", content: "404: Not Found", refuses: "error message"},
		{about: "S3 error", content: "<?xml version=\"1.0\"?>\n<Error><Code>NoSuchKey</Code></Error>", refuses: "XML error"},
		{about: "Graphviz", content: "graph G {\na -- b\n}\n", refuses: "Graphviz"},
		{about: "JSON", content: "{\"nodes\": [1, 2],\n\"links\": [[1, 2]]}\n", refuses: "JSON"},
		{about: "JSON records", content: "[{\"source\": 1, \"target\": 2}]\n", refuses: "JSON"},
		{about: "binary", content: "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", refuses: "binary data"},
	})
}

func TestFormatOverridesDetection(t *testing.T) {
	f, err := readString(t, "3 2\n2\n1 3\n2\n", Options{Name: "g.csv", Format: "Chaco"}, scan.DefaultChunkBytes)
	example{want: "1 2 3 | 1-2 2-3"}.check(t, "g.csv", f, err)
	f, err = readString(t, "9 8\n2 3\n", Options{Name: "g.graph", Format: "edgelist"}, scan.DefaultChunkBytes)
	example{want: "2 3 8 9 | 2-3 8-9"}.check(t, "g.graph", f, err)
	for _, format := range Names() {
		f, err = readString(t, "<html>\n", Options{Name: "g", Format: format}, scan.DefaultChunkBytes)
		example{refuses: "HTML"}.check(t, "g", f, err)
	}
}

func TestCheckOptions(t *testing.T) {
	for opts, want := range map[Options]string{
		{Format: "gexf"}:                  "choose from metis, gra, mtx",
		{Columns: "from"}:                 "two different names",
		{Columns: "a,b,c"}:                "two different names",
		{Columns: "2,2"}:                  "two different names",
		{Columns: "0,1"}:                  "numbered from 1",
		{Format: "metis", Columns: "1,2"}: "applies to edge lists",
	} {
		if err := opts.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", opts, err, want)
		}
	}
}

func TestNames(t *testing.T) {
	for _, c := range []struct{ name, hint, skip string }{
		{"a/B.MTX.GZ", mtxName, ""},
		{"g.col.b", binaryName, ""},
		{"out.usa", edgeListName, ""},
		{"g.txt", "", ""},
		{"license-network.csv", edgeListName, ""},
		{"graphs/README.md", "", "a README"},
		{"README.usa", "", "a README"},
		{"LICENSE", "", "a license"},
		{"SHA256SUMS", "", "a checksum file"},
		{"g.mtx.md5", "", "a checksum file"},
		{"web.mtx_$folder$", "", "Hadoop's marker of a folder"},
		{"a/._g.mtx", mtxName, "a hidden file"},
	} {
		if hint, skip := NameHint(c.name), SkipReason(c.name); hint != c.hint || skip != c.skip {
			t.Errorf("%s: hint %q and skip %q, want %q and %q", c.name, hint, skip, c.hint, c.skip)
		}
	}
}
