package ledger

import (
	"context"
	"crypto/rand"
	"errors"
	"path"
	"strings"
	"time"

	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// Cancel stores a sweep's cancel marker.
func (l *Ledger) Cancel(ctx context.Context, id string) error {
	return l.Write(ctx, results.CanceledKey(id), []byte(time.Now().UTC().Format(time.RFC3339)+" "+rand.Text()+"\n"))
}

// Cancellation reports whether a sweep is canceled. The stamp tells this cancel from an earlier one that a shared disk still shows.
func (l *Ledger) Cancellation(ctx context.Context, id string) (stamp string, canceled bool, err error) {
	data, err := l.Read(ctx, results.CanceledKey(id))
	if errors.Is(err, objstore.ErrNotFound) {
		return "", false, nil
	}
	return string(data), err == nil, err
}

// OpenSweep names a sweep that a fleet is to finish, whatever becomes of its Redis. An empty
// object says so, outside the sweep's folder, so that one small listing finds all of a queue's.
type OpenSweep struct {
	Queue, ID string
	// Mark tells the sweep from a deleted one of the same name.
	Mark string
}

func openFolder(queue string) string { return "open/" + queue + "/" }

// Key returns the key of the object.
func (o OpenSweep) Key() string { return openFolder(o.Queue) + o.ID + "." + o.Mark }

// OpenSweeps lists a queue's open sweeps.
func (l *Ledger) OpenSweeps(ctx context.Context, queue string) (open []OpenSweep, err error) {
	err = l.Each(ctx, l.Store, openFolder(queue), func(object objstore.Info) {
		name := strings.TrimPrefix(object.Key, openFolder(queue))
		if suffix := path.Ext(name); len(suffix) > 1 && results.CheckSweepID(name[:len(name)-len(suffix)]) == nil {
			open = append(open, OpenSweep{Queue: queue, ID: strings.TrimSuffix(name, suffix), Mark: suffix[1:]})
		}
	})
	if errors.Is(err, objstore.ErrNotFound) {
		return nil, nil
	}
	return open, err
}
