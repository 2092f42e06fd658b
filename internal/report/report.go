// Package report turns the results of sweeps into tables, data files and charts. It reads nothing from a store.
//
// This package has the formats, one to a file. Under internal, stats sorts the runs and
// compares them, table and chart say what a report shows, and plot draws the charts.
package report

import (
	"bufio"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/internal/report/internal/chart"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/report/internal/table"
	"github.com/colorfleet/colorfleet/results"
)

type (
	// Sweep is a plan with what has come of it so far.
	Sweep = stats.Sweep
	// Loader returns the graph and the coloring of a result, for a drawing. It may be nil.
	Loader = chart.Loader
	// Brief is the table that a sweep prints when it has been waited for.
	Brief = table.Brief
	// Problem is what a coloring has to achieve. The colors of two problems do not compare.
	Problem = stats.Problem
	// Unit is what a problem colors: vertices, columns or rows.
	Unit = stats.Unit
	// Revisions labels the fingerprints of users' colorers as old and new.
	Revisions = stats.Revisions
)

// ProblemOf returns the problem that a setting solves.
func ProblemOf(s results.Setting) Problem { return stats.ProblemOf(s) }

type format struct {
	name string
	// extensions are those of the files that imply the format.
	extensions []string
	// write may leave an error of its writer for Flush to find.
	write func(*bufio.Writer, *stats.Study, Loader) error
}

// formats has a row for each format, whose writer has a file of its own.
var formats = []format{
	{"table", nil, writeText},
	{"markdown", []string{".md"}, writeMarkdown},
	{"csv", []string{".csv"}, writeCSV},
	{"json", []string{".json"}, writeJSON},
	{"benchstat", nil, writeBenchstat},
	{"html", []string{".html", ".htm"}, writeHTML},
	{"latex", []string{".tex"}, writeLaTeX},
}

// FormatOf returns the format that a file's extension implies, or "".
func FormatOf(file string) string {
	for _, f := range formats {
		if slices.Contains(f.extensions, strings.ToLower(filepath.Ext(file))) {
			return f.name
		}
	}
	return ""
}

// Extension returns the one for a file of a format, or "".
func Extension(format string) string {
	if i := slices.Index(Formats(), format); i >= 0 && len(formats[i].extensions) > 0 {
		return formats[i].extensions[0]
	}
	return ""
}

// Formats lists the formats that Write knows.
func Formats() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	return names
}

// Write reports on the sweeps, finished or not. Later sweeps are compared with the first.
func Write(w io.Writer, format string, sweeps []Sweep, load Loader) error {
	i := slices.Index(Formats(), format)
	if i < 0 {
		return fmt.Errorf("unknown report format %q: choose from %s", format, strings.Join(Formats(), ", "))
	}
	s, err := stats.NewStudy(sweeps)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	if err := formats[i].write(out, s, load); err != nil {
		return err
	}
	return out.Flush()
}
