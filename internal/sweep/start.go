package sweep

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// Save uploads a plan's local inputs and then stores the plan, so that a stored
// plan is always whole. If the same plan is stored already, it returns that one.
func (f *Fleet) Save(ctx context.Context, plan *ledger.Plan, inputs []Input, meter Meter) (*ledger.Plan, error) {
	var files []*localFile
	for i, input := range inputs {
		if input.Path != "" {
			files = append(files, &localFile{Graph: &plan.Graphs[i], path: input.Path})
		}
	}
	if err := hashFiles(ctx, files, meter); err != nil {
		return nil, err
	}
	if _, err := f.Init(ctx); err != nil {
		return nil, err
	}
	stored, err := f.samePlan(ctx, plan)
	if err != nil && !errors.Is(err, objstore.ErrNotFound) {
		return nil, err
	}
	if err := f.uploadFiles(ctx, files, meter); err != nil {
		return nil, err
	}
	if stored != nil {
		return stored, nil
	}
	if err := f.CreateSweep(ctx, plan); !errors.Is(err, objstore.ErrExists) {
		return plan, err
	}
	return f.samePlan(ctx, plan)
}

func (f *Fleet) samePlan(ctx context.Context, plan *ledger.Plan) (*ledger.Plan, error) {
	stored, err := f.Sweep(ctx, plan.ID)
	if err != nil {
		return nil, err
	}
	if what := difference(stored, plan); what != "" {
		return nil, fmt.Errorf("sweep %s exists with another plan: it has other %s; choose another --name, or use `submit resume %s`", plan.ID, what, plan.ID)
	}
	return stored, nil
}

// difference names the first thing that would make two plans give other results, or returns "".
func difference(a, b *ledger.Plan) string {
	switch {
	case !slices.EqualFunc(a.Graphs, b.Graphs, sameGraph):
		return "graphs"
	case !sameTasks(a, b):
		return "algorithms, parameters, seeds, threads or versions of your own colorers"
	case a.RunOptions != b.RunOptions:
		return "values of --repeat, --warmup, --cores or --timeout"
	case a.ReadOptions != b.ReadOptions:
		return "values of --input-format or --columns"
	case a.Queue != b.Queue:
		return "workers, those of --queue " + a.Queue
	}
	return ""
}

func sameGraph(a, b results.Graph) bool {
	return a.Name == b.Name && a.SHA256 == b.SHA256 && a.Size == b.Size && a.Bucket == b.Bucket &&
		(a.Bucket == "" || a.Key == b.Key && a.ETag == b.ETag && a.Modified.Equal(b.Modified))
}

func sameTasks(stored, planned *ledger.Plan) bool {
	if stored.Len() != planned.Len() {
		return false
	}
	for i, task := range stored.Tasks() {
		if !sameTask(task, planned.Task(i)) {
			return false
		}
	}
	return true
}

// sameTask lets the later plan have more parameters, as a later version may add some.
func sameTask(stored, planned results.Task) bool {
	shared := maps.Clone(planned.Params)
	maps.DeleteFunc(shared, func(name string, _ results.Value) bool {
		_, known := stored.Params[name]
		return !known
	})
	return stored.Key == planned.Key && slices.Equal(stored.Threads, planned.Threads) && maps.Equal(stored.Params, shared)
}
