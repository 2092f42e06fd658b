// Package corpus gives tests and benchmarks a folder of public graph files and
// the right answer for each, which the folder's expected.tsv lists.
package corpus

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// Variable is the environment variable that names the folder.
const Variable = "COLORFLEET_CORPUS"

// Outcome is what reading a file must lead to.
type Outcome string

// The outcomes. A warning or a refusal must name the cause in Row.Note.
const (
	OK     Outcome = "ok"
	Warn   Outcome = "warn"
	Refuse Outcome = "refuse"
	// ReadOrRefuse allows the right graph or a refusal, and never another graph.
	ReadOrRefuse Outcome = "read-or-refuse"
)

// Row is one file and its answers. A number that is not known is 0.
type Row struct {
	File    string // relative to the folder, with slashes
	Path    string // absolute
	Outcome Outcome
	Note    string

	Vertices, MaxDegree int
	Edges               int64

	FirstFit, LDF             int // colors in vertex order, and by falling degree with ties to the lower index
	FirstFitDigest, LDFDigest string
	LDFTiesHigh               int // colors with ties to the higher index

	Degeneracy, Clique, BestKnown int

	Matrix
}

// Matrix is the answers for a file as it is stored, in the folder of matrices.
type Matrix struct {
	Rows, Columns, Entries    int
	DensestRow, DensestColumn int

	ColumnFirstFit, RowFirstFit int
	// The fewest colors over ColPack's orders.
	ColPackColumn, ColPackRow, ColPackStar, ColPackAcyclic int
}

// Rows returns the corpus that Variable names, and skips the test if it is not set.
func Rows(t testing.TB) []Row {
	t.Helper()
	dir := os.Getenv(Variable)
	if dir == "" {
		t.Skip(Variable + " is not set")
	}
	rows, err := Load(dir)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// Matrices returns the folder "matrices" beside the corpus, and skips the test if that is missing.
func Matrices(t testing.TB) []Row {
	t.Helper()
	return beside(t, "matrices")
}

// Inputs does the same for the folder "inputs", of files as people's tools save them.
func Inputs(t testing.TB) []Row {
	t.Helper()
	return beside(t, "inputs")
}

func beside(t testing.TB, folder string) []Row {
	t.Helper()
	dir := os.Getenv(Variable)
	rows, err := Load(filepath.Join(dir, "..", folder))
	if dir == "" || errors.Is(err, fs.ErrNotExist) {
		t.Skipf("there is no folder %q beside %s", folder, Variable)
	} else if err != nil {
		t.Fatal(err)
	}
	return rows
}

// Load reads the expected.tsv in dir.
func Load(dir string) ([]Row, error) {
	table, err := filepath.Abs(filepath.Join(dir, "expected.tsv"))
	if err != nil {
		return nil, err
	}
	text, err := os.ReadFile(table)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(strings.TrimRight(string(text), "\n"), "\n")
	if len(lines) < 2 {
		return nil, fmt.Errorf("%s has no rows", table)
	}
	rows := make([]Row, len(lines)-1)
	for i, line := range lines[1:] {
		if err := rows[i].parse(strings.Split(lines[0], "\t"), strings.Split(line, "\t")); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", table, i+2, err)
		}
		rows[i].Path = filepath.Join(filepath.Dir(table), filepath.FromSlash(rows[i].File))
	}
	return rows, nil
}

func (r *Row) parse(columns, cells []string) error {
	if len(cells) != len(columns) {
		return fmt.Errorf("%d cells under %d columns", len(cells), len(columns))
	}
	var edges int
	texts := map[string]*string{
		"file": &r.File, "outcome": (*string)(&r.Outcome), "note": &r.Note,
		"first_fit_digest": &r.FirstFitDigest, "ldf_digest": &r.LDFDigest,
	}
	numbers := map[string]*int{
		"vertices": &r.Vertices, "edges": &edges, "max_degree": &r.MaxDegree,
		"first_fit": &r.FirstFit, "ldf": &r.LDF, "ldf_ties_high": &r.LDFTiesHigh,
		"degeneracy": &r.Degeneracy, "clique": &r.Clique, "best_known": &r.BestKnown,
		"rows": &r.Rows, "columns": &r.Columns, "entries": &r.Entries, "densest_row": &r.DensestRow, "densest_column": &r.DensestColumn,
		"column_first_fit": &r.ColumnFirstFit, "row_first_fit": &r.RowFirstFit, "colpack_column_best": &r.ColPackColumn, "colpack_row_best": &r.ColPackRow,
		"colpack_star_best": &r.ColPackStar, "colpack_acyclic_best": &r.ColPackAcyclic,
	}
	for i, column := range columns {
		if text := texts[column]; text != nil {
			*text = cells[i]
		} else if number := numbers[column]; number != nil && cells[i] != "" {
			var err error
			if *number, err = strconv.Atoi(cells[i]); err != nil {
				return fmt.Errorf("column %s: %w", column, err)
			}
		}
	}
	r.Edges = int64(edges)
	return nil
}

// Digest returns the first 16 hex digits of the SHA-256 of the colors, written one a line.
func Digest(colors []uint32) string {
	text := make([]byte, 0, 3*len(colors))
	for _, color := range colors {
		text = append(strconv.AppendUint(text, uint64(color), 10), '\n')
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:8])
}
