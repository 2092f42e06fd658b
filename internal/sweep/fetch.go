package sweep

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/internal/disk"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/results"
)

// Colorings reads stored colorings. It keeps the last graph's vertex names, since results come graph by graph.
type Colorings struct {
	Fleet     *Fleet
	labelsKey string
	labels    coloring.Names
}

// Read returns an ok result's coloring, and the names of its vertices.
func (c *Colorings) Read(ctx context.Context, result *results.Result) ([]uint32, coloring.Names, error) {
	colors, err := c.Fleet.colors(ctx, result)
	if err != nil || result.Labels == "" {
		return colors, coloring.Numbered(result.FirstVertex), err
	}
	if c.labelsKey != result.Labels {
		stored, err := c.Fleet.Read(ctx, result.Labels)
		if err != nil {
			return nil, nil, err
		}
		names, err := coloring.DecodeNames(stored, result.Vertices)
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", result.Labels, err)
		}
		c.labelsKey, c.labels = result.Labels, names
	}
	return colors, c.labels, nil
}

func (f *Fleet) colors(ctx context.Context, result *results.Result) ([]uint32, error) {
	stored, err := f.Read(ctx, result.Coloring)
	if err != nil {
		return nil, err
	}
	colors, err := coloring.Decode(stored, result.Vertices)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", result.Coloring, err)
	}
	return colors, nil
}

// Fetch writes a run's result under dir, as the store lays it out, and beside it
// the coloring of an ok one, whose absolute path it puts in the result.
func (c *Colorings) Fetch(ctx context.Context, dir string, plan *ledger.Plan, run Run, result *results.Result) error {
	task := plan.Task(run.Task)
	relative, err := filepath.Localize(strings.TrimPrefix(task.Key, results.SweepsFolder))
	if err != nil {
		return fmt.Errorf("task key %q: %w", task.Key, err)
	}
	stem, err := filepath.Abs(filepath.Join(dir, relative, results.RunName(task.Threads[run.Slot])))
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(stem), 0o777); err != nil {
		return err
	}
	if result.Status == results.OK {
		colors, names, err := c.Read(ctx, result)
		if err != nil {
			return err
		}
		result.ColoringFile = stem + ".tsv"
		if err := disk.Output(result.ColoringFile, func(w *os.File) error { return coloring.WriteTable(w, names, colors) }); err != nil {
			return err
		}
	}
	line, err := result.Encode()
	if err != nil {
		return err
	}
	return disk.Output(stem+".json", func(w *os.File) error {
		_, err := w.Write(line)
		return err
	})
}
