package corpus

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func load(t *testing.T, table string) (dir string, rows []Row, err error) {
	dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "expected.tsv"), []byte(table), 0o666); err != nil {
		t.Fatal(err)
	}
	rows, err = Load(dir)
	return dir, rows, err
}

func TestLoad(t *testing.T) {
	dir, rows, err := load(t, "file\toutcome\tedges\tclique\tnote\na/g.col\twarn\t7\t\t\n")
	want := Row{File: "a/g.col", Path: filepath.Join(dir, "a", "g.col"), Outcome: Warn, Edges: 7}
	if err != nil || len(rows) != 1 || rows[0] != want {
		t.Errorf("got %+v and %v, want %+v", rows, err, want)
	}
	for table, cause := range map[string]string{"file\n": "no rows", "file\tedges\ng\n": ":2: 1 cells", "file\tedges\ng\tx\n": "column edges"} {
		if _, _, err := load(t, table); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v, want %q", table, err, cause)
		}
	}
}

func TestDigest(t *testing.T) {
	// printf '1\n2\n3\n' | sha256sum
	if got := Digest([]uint32{1, 2, 3}); got != "14c5e74c4b96ccef" {
		t.Errorf("got %s", got)
	}
}
