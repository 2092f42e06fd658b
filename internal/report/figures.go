package report

import (
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/colorfleet/colorfleet/internal/disk"
	"github.com/colorfleet/colorfleet/internal/report/internal/chart"
	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/plot"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// captionsFile has the titles and notes of the figures, which a paper sets in its own type.
const captionsFile = "captions.txt"

// WriteFigures writes every chart into a directory, as a PDF and an SVG with its numbers as CSV. It returns how many there were.
func WriteFigures(ctx context.Context, dir string, sweeps []Sweep, load Loader) (int, error) {
	s, err := stats.NewStudy(sweeps)
	if err != nil {
		return 0, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return 0, err
	}
	gallery, folder := chart.NewGallery(s, load, chart.ForFiles), &figureFolder{dir: dir, names: fileNames{}}
	if err := folder.add("", "", gallery.Overview); err != nil {
		return 0, err
	}
	prefixes := fileNames{}
	for name, inputs := range collect.Groups(gallery.Charted, func(g *stats.Input) string { return g.Name }) {
		prefix := prefixes.claim("", cmp.Or(slug(name), "graph")) + "_"
		for _, g := range inputs {
			if err := cmp.Or(ctx.Err(), folder.add(prefix, wording.Printable(name)+": ", gallery.OfGraph(g))); err != nil {
				return 0, err
			}
		}
	}
	return folder.count, folder.write(captionsFile, func(w io.Writer) error {
		_, err := fmt.Fprintf(w, "%s\n%s", strings.Join(slices.Concat([]string{s.Title()}, s.MachineNotes(), s.Revisions.Notes(), gallery.Notes), "\n"), &folder.captions)
		return err
	})
}

type figureFolder struct {
	dir      string
	names    fileNames
	captions strings.Builder
	count    int
}

// add writes some figures, with what comes before their names and before their titles.
func (d *figureFolder) add(prefix, subject string, figures []*chart.Figure) error {
	for _, f := range figures {
		name, title := d.names.claim(prefix, slug(f.Name)), subject+f.Title
		fmt.Fprintf(&d.captions, "\n%s%s\n%s.%s\n", name, phrase.When(f.Chart == nil, " (no files)"), title, phrase.When(f.Note != "", " "+f.Note))
		if f.Chart == nil {
			continue
		}
		d.count++
		if err := cmp.Or(
			d.write(name+".pdf", func(w io.Writer) error { return plot.WritePDF(w, title, f.Chart) }),
			d.write(name+".svg", func(w io.Writer) error { return plot.WriteSVG(w, title, f.Chart) }),
			d.write(name+".csv", func(w io.Writer) error { return writeNumbers(w, f.Chart.Numbers()) }),
		); err != nil {
			return err
		}
	}
	return nil
}

func (d *figureFolder) write(name string, write func(io.Writer) error) error {
	return disk.Replace(filepath.Join(d.dir, name), func(file *os.File) error { return write(file) })
}

func writeNumbers(w io.Writer, rows [][]string) error {
	for _, row := range rows {
		for i, text := range row {
			_, err := strconv.ParseFloat(text, 64)
			row[i] = spreadsheetText(results.Value{Text: text, Literal: err == nil})
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// slug keeps of some words what every file system and \includegraphics take.
func slug(words string) string {
	const longest = 80
	parts := strings.FieldsFunc(strings.ToLower(words), func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') })
	joined := strings.Join(parts, "-")
	return strings.TrimSuffix(joined[:min(len(joined), longest)], "-")
}

// fileNames counts how often each name has been asked for.
type fileNames map[string]int

// claim numbers a name that is taken. A slug has no "--", so no other name can come out the same.
func (n fileNames) claim(prefix, slug string) string {
	name := prefix + slug
	n[name]++
	return name + phrase.When(n[name] > 1, "--"+strconv.Itoa(n[name]))
}
