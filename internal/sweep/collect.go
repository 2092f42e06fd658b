package sweep

import (
	"context"
	"fmt"
	"os"
	"path"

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
	results map[Run]*results.Result
}

// Collect makes a tracker keep its results. It must come before the first Refresh.
func Collect(t *Tracker) *Collection {
	c := &Collection{Tracker: t, results: make(map[Run]*results.Result)}
	t.OnResult = func(_ context.Context, run Run, result *results.Result) error {
		c.results[run] = result
		return nil
	}
	return c
}

// Results returns a result for each run, in plan order. One that has not ended has an empty status.
// Runs that have no stored result may be a million, so those that differ only in their graph share one that names none.
func (c *Collection) Results() []*results.Result {
	type likeness struct {
		label, fingerprint, cause string
		threads                   int
		status                    results.Status
	}
	shared := map[likeness]*results.Result{}
	all := make([]*results.Result, 0, c.Plan.Runs())
	for run := range c.ended.all() {
		if c.ended.get(run).status != "" {
			all = append(all, c.results[run])
			continue
		}
		r := c.placeholder(run, c.outcome(run))
		like := likeness{r.Label, r.ColorerSHA256, r.Error, r.Threads, r.Status}
		if shared[like] == nil {
			r.Graph, r.GraphSHA256, shared[like] = "", "", r
		}
		all = append(all, shared[like])
	}
	return all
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
	var file *format.File
	err = f.Download(ctx, input, dir, func(local, _ string) (err error) {
		file, err = format.ReadFile(ctx, local, format.Options{Name: path.Base(input.Name), Format: opts.InputFormat, Columns: opts.Columns})
		return err
	})
	if err != nil {
		return nil, err
	}
	return file.Graph, nil
}
