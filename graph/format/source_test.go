package format

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"context"
	"errors"
	"io"
	"io/fs"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/graph/format/internal/scan"
	"github.com/colorfleet/colorfleet/graph/format/internal/unpack"
)

// pawBzip2 is pawEdges as bzip2 packs it; Go has no writer for that.
const pawBzip2 = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x09\x79\xe9\xe1\x00\x00\x04\x58\x00\x00\x10\x40\x00\x3c\x00\x20\x00\x21\xa7\xa8\xda\x83\x00\x6b\x19\xbb\x62\x10\x3c\x5d\xc9\x14\xe1\x42\x40\x25\xe7\xa7\x84"

func pack(t testing.TB, extension, content string) string {
	_, c := unpack.SplitCompression(extension)
	var packed strings.Builder
	if err := encode(&packed, c, func(w *bufio.Writer) { _, _ = w.WriteString(content) }); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

// tarOf and zipOf take names and contents in turn.
func tarOf(t testing.TB, members ...string) string {
	var archive strings.Builder
	w := tar.NewWriter(&archive)
	for m := range slices.Chunk(members, 2) {
		err := w.WriteHeader(&tar.Header{Name: m[0], Size: int64(len(m[1]))})
		if _, writeErr := io.WriteString(w, m[1]); err != nil || writeErr != nil {
			t.Fatal(err, writeErr)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return archive.String()
}

func zipOf(t testing.TB, members ...string) string {
	var archive strings.Builder
	w := zip.NewWriter(&archive)
	for m := range slices.Chunk(members, 2) {
		member, err := w.Create(m[0])
		if err != nil {
			t.Fatal(err)
		}
		if _, err := io.WriteString(member, m[1]); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return archive.String()
}

func TestPacking(t *testing.T) {
	const other = "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n"
	gzipped := pack(t, ".gz", pawEdges)
	damaged := gzipped[:len(gzipped)-8] + "oops" + gzipped[len(gzipped)-4:]
	testExamples(t, "download", []example{
		{about: "bzip2", content: pawBzip2, want: paw},
		{about: "two layers", content: pack(t, ".gz", pack(t, ".xz", pawMETIS)), want: paw},
		{about: "joined gzip, padded", content: pack(t, ".gz", pawMTX[:60]) + pack(t, ".gz", pawMTX[60:]) + "\x00\x00", want: paw},
		{about: "SuiteSparse", content: pack(t, ".gz", tarOf(t, "m/", "", "m/m_b.mtx", other, "m/m_A_2.mtx", other, "m/m.mtx", pawMTX, "m/m_nodename.txt", "a\n")), want: paw},
		{about: "SuiteSparse, flattened", content: zipOf(t, "m_coord.mtx", other, "m.mtx", pawMTX), want: paw},
		{about: "Network Repository", content: zipOf(t, "readme.html", "<html>", "g.edges", pawEdges, "g.node_labels", "1 1\n"), want: paw},
		{about: "KONECT", content: tarOf(t, "g/README.g", "text", "g/meta.g", "a: b", "g/out.g", pawEdges, "g/ent.g.name", "x"), want: paw},
		{about: "from a Mac", content: zipOf(t, "__MACOSX/", "", "__MACOSX/._g.graph", "\x00", ".git/HEAD", "ref", "g.graph", pawMETIS), want: paw},
		{about: "packed member", content: zipOf(t, "g.txt.bz2", pawBzip2), want: paw},
		{about: "beside notes", content: zipOf(t, "notes.txt", "hello", "g.col", pawDIMACS), want: paw, warns: `"g.col", and not "notes.txt"`},
		{about: "beside a node table", content: zipOf(t, "nodes.csv", "id\n1\n", "edges.csv", pawEdges), want: paw, warns: `"edges.csv"`},

		{about: "two graphs", content: zipOf(t, "g.mtx", pawMTX, "g_2.mtx", other), refuses: `several members..."g.mtx", "g_2.mtx"`},
		{about: "no graph", content: tarOf(t, "README", "text"), refuses: `no graph..."README"`},
		{about: "bad member", content: zipOf(t, "g.col", "p edge 2 1\ne 1 3\n"), refuses: `member "g.col": line 2`},
		{about: "nested", content: zipOf(t, "inner", tarOf(t, "g.col", pawDIMACS)), refuses: "archive within an archive"},
		{about: "spreadsheet", content: zipOf(t, "[Content_Types].xml", "<x/>"), refuses: "spreadsheet"},
		{about: "wrong checksum", content: damaged, refuses: "gzip stream is damaged"},
		{about: "cut tar", content: tarOf(t, "g.txt", pathEdges(500))[:1512], refuses: "cut short...declares 3786 bytes...has 1000"},
	})
}

func TestEveryCutOfAPackedFileIsRefused(t *testing.T) {
	for name, content := range map[string]string{
		"gzip": pack(t, ".gz", pawEdges), "zstd": pack(t, ".zst", pawEdges), "xz": pack(t, ".xz", pawEdges), "bzip2": pawBzip2,
		"zip": zipOf(t, "g.txt", pawEdges), "tar.gz": pack(t, ".gz", tarOf(t, "g.txt", pawEdges)),
	} {
		for length := range len(content) {
			if _, err := readString(t, content[:length], Options{Threads: 1}, 64); !refused(err) {
				t.Errorf("%s cut to %d of %d bytes: got %v", name, length, len(content), err)
			}
		}
	}
}

func TestCutStreamGivesBothCounts(t *testing.T) {
	content := pack(t, ".gz", "p tw 50001 50000\n"+pathEdges(50000))
	testExamples(t, "g.gr.gz", []example{
		{about: "gzip", content: content[:len(content)/2], refuses: "line 2...gzip stream is cut short...declares 50000 edges, and the file has 2"},
	})
}

// A word after many numbers makes the reader start over, here from a member deep in an archive.
func TestStartingOver(t *testing.T) {
	content := pack(t, ".zst", tarOf(t, "README", "text", "g.txt", "5 1\n"+pathEdges(20000)+"x 1\n"))
	f, err := readString(t, content, Options{}, 1000)
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(f); !strings.HasPrefix(got, "5 1 2 3 4 6 ") || f.Graph.Edges() != 20002 || f.Labels.Len() != 20002 {
		t.Errorf("%d edges between %.40s", f.Graph.Edges(), got)
	}
}

func TestMemoryLimit(t *testing.T) {
	const limit = 4 << 20
	bomb := strings.Repeat("1 2\n#"+strings.Repeat(" ", 250)+"\n", limit/128)
	for about, content := range map[string]string{
		"isolated vertices":  "p edge 2000000000 0\n",
		"empty matrix":       "%%MatrixMarket matrix coordinate real general\n90000000 90000000 0\n",
		"packed header":      pack(t, ".gz", "p tw 50001 9000000000\n"+pathEdges(50000)),
		"packed METIS":       pack(t, ".gz", "900000000 9000000000\n"+repeat(50000, func(int) string { return "1\n2 3\n" })),
		"bomb":               pack(t, ".gz", bomb),
		"bomb in a zip":      zipOf(t, "g.txt", bomb),
		"bomb beside":        pack(t, ".gz", tarOf(t, "README", bomb, "g.col", pawDIMACS)),
		"xz dictionary":      strings.Replace(pack(t, ".xz", pawEdges), "\x21\x01\x16", "\x21\x01\x28", 1),
		"endless line":       pawEdges + strings.Repeat("x", 4*limit),
		"edges as they come": pathEdges(limit / 6),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := readString(t, content, Options{Name: "g", MemoryLimit: limit, Threads: 2}, scan.DefaultChunkBytes)
		runtime.ReadMemStats(&after)
		if tooLarge, ok := errors.AsType[*MemoryError](err); !ok || tooLarge.Limit != limit || tooLarge.Need <= limit || tooLarge.Name[0] != 'g' {
			t.Errorf("%s: got %v", about, err)
		}
		if taken := after.TotalAlloc - before.TotalAlloc; taken > 12*limit {
			t.Errorf("%s: took %d bytes before the refusal", about, taken)
		}
	}
}

type failingDisk struct {
	content string
	from    int64
}

func (d failingDisk) ReadAt(p []byte, offset int64) (int, error) {
	if offset+int64(len(p)) > d.from {
		return 0, &fs.PathError{Op: "read", Path: "g", Err: fs.ErrClosed}
	}
	return strings.NewReader(d.content).ReadAt(p, offset)
}

func TestPassingTroubleIsNoRefusal(t *testing.T) {
	canceled, cancel := context.WithCancel(t.Context())
	cancel()
	text := pathEdges(100000)
	for _, content := range []string{text, pack(t, ".gz", text), zipOf(t, "g", text), tarOf(t, "g", text)} {
		size := int64(len(content))
		for _, from := range []int64{0, size / 2} {
			if _, err := read(t.Context(), io.NewSectionReader(failingDisk{content, from}, 0, size), Options{}, reading{chunkBytes: 1000}); !errors.Is(err, fs.ErrClosed) {
				t.Errorf("a disk that fails at byte %d: got %v", from, err)
			}
		}
		if _, err := read(canceled, io.NewSectionReader(strings.NewReader(content), 0, size), Options{}, reading{chunkBytes: 1000}); !errors.Is(err, context.Canceled) {
			t.Errorf("canceled: got %v", err)
		}
	}
}

func TestNoDamagedByteChangesTheGraph(t *testing.T) {
	for _, packed := range []string{pawBzip2, pack(t, ".gz", pawEdges), pack(t, ".zst", pawEdges), pack(t, ".xz", pawEdges)} {
		const magicBytes = 10
		for at := magicBytes; at < len(packed); at++ {
			damaged := []byte(packed)
			damaged[at] ^= 0x10
			if f, err := readString(t, string(damaged), Options{}, 64); !isRefusal(err) && (err != nil || describe(f) != paw) {
				t.Errorf("%q at byte %d: got %+v and %v", packed[:4], at, f, err)
			}
		}
	}
}
