package sweep

import (
	"context"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/results"
)

// maxDrawnFile is the largest file that a report reads to draw a small graph.
const maxDrawnFile = 32 << 20

// Collection is a Tracker that keeps the results that it reads, for reports.
type Collection struct {
	*Tracker
	results [][]*results.Result
}

// Collect makes a tracker keep its results. It must come before the first Refresh.
func Collect(t *Tracker) *Collection {
	c := &Collection{Tracker: t, results: make([][]*results.Result, len(t.ended))}
	for task := range t.ended {
		c.results[task] = make([]*results.Result, len(t.ended[task]))
	}
	t.OnResult = func(_ context.Context, run Run, result *results.Result) error {
		c.results[run.Task][run.Slot] = result
		return nil
	}
	return c
}

// Results returns a result for each run, in plan order. One that has not ended has an empty status.
func (c *Collection) Results() []*results.Result {
	for run, placeholder := range c.WithoutResult() {
		c.results[run.Task][run.Slot] = placeholder
	}
	return slices.Concat(c.results...)
}

// Loader returns the function by which a report gets the graphs that it draws.
func (f *Fleet) Loader(ctx context.Context, plans ...*ledger.Plan) func(*results.Result) (*graph.Graph, []uint32, error) {
	return func(result *results.Result) (*graph.Graph, []uint32, error) {
		colors, err := f.colors(ctx, result)
		if err != nil {
			return nil, nil, err
		}
		for _, plan := range plans {
			for i := range plan.Graphs {
				if input := &plan.Graphs[i]; plan.ID == result.Sweep && input.Name == result.Graph {
					g, err := f.readSmallGraph(ctx, input, plan.ReadingOf(i))
					return g, colors, err
				}
			}
		}
		return nil, nil, fmt.Errorf("sweep %s has no graph %s", result.Sweep, result.Graph)
	}
}

func (f *Fleet) readSmallGraph(ctx context.Context, input *results.Graph, opts results.ReadOptions) (*graph.Graph, error) {
	if input.Size > maxDrawnFile {
		return nil, fmt.Errorf("the file has %s, too much to read for a drawing", humanize.IBytes(uint64(input.Size)))
	}
	dir, err := os.MkdirTemp("", "colorfleet-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	local := filepath.Join(dir, "graph")
	if _, err := f.Download(ctx, input, local); err != nil {
		return nil, err
	}
	file, err := format.ReadFile(ctx, local, format.Options{Name: path.Base(input.Name), Format: opts.InputFormat, Columns: opts.Columns})
	if err != nil {
		return nil, err
	}
	return file.Graph, nil
}
