package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/internal/lazy"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// ErrRunning is for a sweep that cannot be deleted yet.
var ErrRunning = errors.New("is running")

// The objects that colorfleet writes in a sweep's folder, beside the plan and its markers.
var (
	resultName    = lazy.Regexp(`^[^/]+/[^/]+/t(\d+|auto)\.json$`)
	coloringName  = lazy.Regexp(`^[^/]+/[^/]+/colors-[0-9a-f]+\.txt\.gz$`)
	extensionName = lazy.Regexp(`^extensions/\d+\.json$`)
)

// Removal is a sweep that can be deleted.
type Removal struct {
	ID      string
	Results int
	Bytes   int64
	// Foreign counts the files in the sweep's folder that someone else put there, and that stay.
	Foreign int

	fleet *Fleet
	// tracker is nil if the plan is gone or damaged.
	tracker                        *Tracker
	results, colorings, extensions []string
}

// PlanRemoval finds what belongs to a sweep. It refuses one that is running, or of a newer format.
func (f *Fleet) PlanRemoval(ctx context.Context, id string) (*Removal, error) {
	r := &Removal{ID: id, fleet: f}
	tracker, planErr := f.Look(ctx, id)
	switch {
	case planErr == nil:
		r.tracker = tracker
		if err := tracker.checkAtRest(ctx); err != nil {
			return nil, err
		}
	case !errors.Is(planErr, objstore.ErrNotFound) && !errors.Is(planErr, results.ErrMalformed):
		return nil, planErr
	}
	if err := r.list(ctx); err != nil {
		return nil, err
	}
	// What a killed rm or a late worker left has no plan, and can be deleted all the same.
	if r.Bytes == 0 && planErr != nil {
		return nil, planErr
	}
	return r, nil
}

func (r *Removal) list(ctx context.Context) error {
	folder := results.SweepFolder(r.ID)
	sizes := make(map[string]int64)
	if err := r.fleet.Each(ctx, r.fleet.Store, folder, func(object objstore.Info) { sizes[object.Key] = object.Size }); err != nil {
		return err
	}
	r.results, r.colorings, r.extensions, r.Bytes, r.Foreign = nil, nil, nil, 0, 0
	for key, size := range sizes {
		switch name := strings.TrimPrefix(key, folder); {
		case resultName().MatchString(name):
			r.results = append(r.results, key)
		case coloringName().MatchString(name):
			r.colorings = append(r.colorings, key)
		case extensionName().MatchString(name):
			r.extensions = append(r.extensions, key)
		case !slices.Contains(ledger.OwnKeys(r.ID), key):
			r.Foreign++
			continue
		}
		r.Bytes += size
	}
	r.Results = len(r.results)
	return nil
}

// Do deletes the sweep. Stopped at any point, it leaves a canceled sweep whose remaining results are whole, or none.
func (r *Removal) Do(ctx context.Context) error {
	f := r.fleet
	if r.tracker != nil {
		if err := r.tracker.Cancel(ctx); err != nil {
			return err
		}
	}
	// The newest extension goes first, so that their numbers never have a gap.
	slices.SortFunc(r.extensions, func(a, b string) int { return cmp.Or(cmp.Compare(len(b), len(a)), cmp.Compare(b, a)) })
	steps := [][]string{{ledger.TallyKey(r.ID)}, r.results, r.colorings}
	for _, key := range append(r.extensions, results.SweepKey(r.ID), results.CanceledKey(r.ID)) {
		steps = append(steps, []string{key})
	}
	for _, keys := range steps {
		if err := ledger.ForAll(ctx, keys, f.Delete); err != nil {
			return err
		}
	}
	return nil
}

// checkAtRest refuses a sweep that workers have, or will take up by themselves.
func (t *Tracker) checkAtRest(ctx context.Context) error {
	summary := t.Summary()
	running := summary.State == Running || summary.State == Queued || len(summary.Active) > 0
	if summary.State == Unfinished {
		// Redis may be out of reach, or just wiped.
		storeID, err := t.fleet.StoreID(ctx)
		if err == nil {
			running, err = t.fleet.Exists(ctx, queue.ForSweep(nil, storeID, t.Plan).Key())
		}
		if err != nil {
			return err
		}
	}
	if running {
		return fmt.Errorf("sweep %s %w", t.Plan.ID, ErrRunning)
	}
	return nil
}
