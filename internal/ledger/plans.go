package ledger

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// tasksInMemory is the most tasks whose record is put together in memory, and not in a temporary file.
const tasksInMemory = 50_000

// SweepIDs lists the sweeps' folders. One may lack its plan.
func (l *Ledger) SweepIDs(ctx context.Context) (ids []string, err error) {
	err = l.Retry(ctx, func() error {
		ids, err = l.Store.Folders(ctx, results.SweepsFolder)
		return err
	})
	return ids, err
}

// Sweep returns a sweep's plan, with all its extensions.
func (l *Ledger) Sweep(ctx context.Context, id string) (*Plan, error) {
	if err := results.CheckSweepID(id); err != nil {
		return nil, err
	}
	var plan *Plan
	err := l.readPlanRecord(ctx, results.SweepKey(id), func(body io.Reader) error {
		plan = NewPlan(results.Sweep{})
		rest, err := splitRecord(body, plan)
		if err != nil {
			return err
		}
		head, err := results.DecodeSweep(rest)
		if err != nil {
			return err
		}
		if head.ID != id {
			return fmt.Errorf("%w: it is the plan of sweep %s", results.ErrMalformed, head.ID)
		}
		plan.Sweep = *head
		return plan.checkTasks(0)
	})
	if errors.Is(err, objstore.ErrNotFound) {
		return nil, fmt.Errorf("sweep %s %w in %s; `submit status` lists the sweeps there", id, objstore.ErrNotFound, l.Store)
	}
	if err != nil {
		return nil, err
	}
	return l.Grown(ctx, plan)
}

func (l *Ledger) readPlanRecord(ctx context.Context, key string, decode func(io.Reader) error) error {
	err := l.Retry(ctx, func() error {
		body, _, err := l.Store.Get(l.resuming(ctx), key)
		if err != nil {
			return err
		}
		defer func() { _ = body.Close() }()
		return decode(body)
	})
	if Unreadable(err) {
		return fmt.Errorf("%s/%s: %w", l.Store, key, err)
	}
	return err
}

func (p *Plan) checkTasks(first int) error {
	for i := first; i < p.Len(); i++ {
		if err := p.CheckTask(new(p.Task(i))); err != nil {
			return fmt.Errorf("%w: task %d %w", results.ErrMalformed, i, err)
		}
	}
	return nil
}

// errForeignExtension is for an extension of another sweep that has, or had, the same name.
var errForeignExtension = errors.New("it extends another sweep of that name")

// Grown returns the plan with the extensions that have been stored since it was
// read. If there is none, which takes one request to find out, it returns plan itself.
func (l *Ledger) Grown(ctx context.Context, plan *Plan) (*Plan, error) {
	for {
		next, err := l.nextExtension(ctx, plan)
		if errors.Is(err, objstore.ErrNotFound) || errors.Is(err, errForeignExtension) {
			return plan, nil
		}
		if err != nil {
			return nil, err
		}
		plan = next
	}
}

func (l *Ledger) nextExtension(ctx context.Context, plan *Plan) (grown *Plan, err error) {
	err = l.readPlanRecord(ctx, results.ExtensionKey(plan.ID, plan.extensions+1), func(body io.Reader) error {
		added := NewPlan(results.Sweep{})
		rest, err := splitRecord(body, added)
		if err != nil {
			return err
		}
		extension, err := results.DecodeExtension(rest)
		if err != nil {
			return err
		}
		if extension.Sweep != plan.ID || !extension.Created.Equal(plan.Created) {
			return errForeignExtension
		}
		grown = plan.Draft()
		for _, change := range extension.Timeouts {
			if slices.ContainsFunc(change.Tasks, func(task int) bool { return task < 0 || task >= plan.Len() }) {
				return fmt.Errorf("%w: a timeout is for a task that the sweep lacks", results.ErrMalformed)
			}
			grown.setTimeout(change)
		}
		grown.Graphs = append(grown.Graphs, extension.Graphs...)
		for _, task := range added.Tasks() {
			grown.Add(task)
		}
		return grown.checkTasks(plan.Len())
	})
	return grown, err
}

// CreateSweep stores a plan. It returns objstore.ErrExists if the name is taken.
func (l *Ledger) CreateSweep(ctx context.Context, plan *Plan) error {
	plan.Format = plan.NeededFormat()
	return l.createPlanRecord(ctx, results.SweepKey(plan.ID), plan.Len(), plan.WriteJSON)
}

// Extend stores what a Draft of a plan has more, and new timeouts, and returns the sweep as it then is.
// It returns objstore.ErrExists if the sweep has grown meanwhile.
func (l *Ledger) Extend(ctx context.Context, plan, draft *Plan, timeouts []results.NewTimeout) (*Plan, error) {
	extension := &results.Extension{
		Format: results.NewestFormat, Sweep: plan.ID, Created: plan.Created, Added: time.Now().UTC(), Version: machine.Version(),
		Timeouts: timeouts, Graphs: append([]results.Graph{}, draft.Graphs[len(plan.Graphs):]...),
	}
	key := results.ExtensionKey(plan.ID, plan.extensions+1)
	err := l.createPlanRecord(ctx, key, draft.Len()-plan.Len(), func(w io.Writer) error { return writeRecord(w, extension, draft, plan.Len()) })
	if errors.Is(err, objstore.ErrExists) {
		if _, readErr := l.nextExtension(ctx, plan); errors.Is(readErr, errForeignExtension) {
			return nil, fmt.Errorf("%s/%s: %w; if sweep %s was not replaced just now, delete that file", l.Store, key, readErr, plan.ID)
		}
	}
	if err != nil {
		return nil, err
	}
	return l.Grown(ctx, plan)
}

func (l *Ledger) createPlanRecord(ctx context.Context, key string, tasks int, write func(io.Writer) error) error {
	if tasks <= tasksInMemory {
		var record bytes.Buffer
		if err := write(&record); err != nil {
			return err
		}
		return l.createFrom(ctx, key, bytes.NewReader(record.Bytes()), int64(record.Len()))
	}
	file, err := os.CreateTemp("", "colorfleet-plan-")
	if err != nil {
		return err
	}
	defer func() { _, _ = file.Close(), os.Remove(file.Name()) }()
	if err := write(file); err != nil {
		return err
	}
	size, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return err
	}
	return l.createFrom(ctx, key, file, size)
}
