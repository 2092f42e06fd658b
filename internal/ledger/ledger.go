// Package ledger reads and writes colorfleet's records in a store, and rides out the store's outages.
package ledger

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// worthDraining is the size up to which reading an unwanted body is cheaper than a new connection.
const worthDraining = 64 << 10

// Ledger is a store, and the S3 service that holds the inputs read in place.
type Ledger struct {
	Store objstore.Store
	// S3 returns the service, or why there is none. It is called only when a sweep reads in place.
	S3 func() (*objstore.S3, error)
	// Patience is how long one operation is retried while the store is unavailable.
	Patience time.Duration
	// OnRetry, if set, hears of each error that is about to be retried.
	OnRetry func(error)
}

// Unreadable reports whether err is about a record that no retry will make readable.
func Unreadable(err error) bool {
	return errors.Is(err, results.ErrMalformed) || errors.Is(err, results.ErrNewerFormat)
}

// Read returns a small object.
func (l *Ledger) Read(ctx context.Context, key string) (data []byte, err error) {
	err = l.Retry(ctx, func() error {
		body, _, err := l.Store.Get(l.resuming(ctx), key)
		if err != nil {
			return err
		}
		defer func() { _ = body.Close() }()
		data, err = io.ReadAll(body)
		return err
	})
	return data, err
}

// Write stores a small object.
func (l *Ledger) Write(ctx context.Context, key string, data []byte) error {
	return l.Put(ctx, key, bytes.NewReader(data), int64(len(data)))
}

// Get opens an object of any size. A read fails with objstore.ErrUnavailable only if it cannot be resumed.
func (l *Ledger) Get(ctx context.Context, key string) (body io.ReadCloser, info objstore.Info, err error) {
	err = l.Retry(ctx, func() error {
		body, info, err = l.Store.Get(l.resuming(ctx), key)
		return err
	})
	return body, info, err
}

// Put stores an object of any size.
func (l *Ledger) Put(ctx context.Context, key string, body io.ReaderAt, size int64) error {
	return l.Retry(ctx, func() error { return l.Store.Put(l.resuming(ctx), key, body, size) })
}

// Stat describes an object.
func (l *Ledger) Stat(ctx context.Context, key string) (info objstore.Info, err error) {
	err = l.Retry(ctx, func() error {
		info, err = l.Store.Stat(ctx, key)
		return err
	})
	return info, err
}

// Exists reports whether an object is there. In S3, a miss costs Get one request and Stat three.
func (l *Ledger) Exists(ctx context.Context, key string) (bool, error) {
	body, info, err := l.Get(ctx, key)
	if errors.Is(err, objstore.ErrNotFound) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	if info.Size < worthDraining {
		_, _ = io.Copy(io.Discard, body)
	}
	_ = body.Close()
	return true, nil
}

// Delete removes an object.
func (l *Ledger) Delete(ctx context.Context, key string) error {
	return l.Retry(ctx, func() error { return l.Store.Delete(ctx, key) })
}

// Each calls visit for each object of a store under prefix. After a retry it may see an object again.
func (l *Ledger) Each(ctx context.Context, store objstore.Store, prefix string, visit func(objstore.Info)) error {
	return l.Retry(ctx, func() error {
		for info, err := range store.List(l.resuming(ctx), prefix) {
			if err != nil {
				return err
			}
			visit(info)
		}
		return nil
	})
}

func (l *Ledger) create(ctx context.Context, key string, data []byte) error {
	return l.createFrom(ctx, key, bytes.NewReader(data), int64(len(data)))
}

func (l *Ledger) createFrom(ctx context.Context, key string, body io.ReaderAt, size int64) error {
	return l.Retry(ctx, func() error { return l.Store.CreateFrom(ctx, key, body, size) })
}

func readRecord[T any](ctx context.Context, l *Ledger, key string, decode func([]byte) (*T, error)) (*T, error) {
	data, err := l.Read(ctx, key)
	if err != nil {
		return nil, err
	}
	record, err := decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s/%s: %w", l.Store, key, err)
	}
	return record, nil
}

// StoreID returns the store's id, or "" if nothing has been submitted to it yet.
func (l *Ledger) StoreID(ctx context.Context) (string, error) {
	record, err := readRecord(ctx, l, results.StoreKey, results.DecodeStore)
	if errors.Is(err, objstore.ErrNotFound) {
		return "", nil
	}
	if err != nil {
		return "", err
	}
	return record.ID, nil
}

// Init makes the store ready for sweeps if it is not, and returns its id.
func (l *Ledger) Init(ctx context.Context) (string, error) {
	prepare := func() error { return l.Retry(ctx, func() error { return l.Store.Prepare(ctx) }) }
	id, err := l.StoreID(ctx)
	if err == nil && id == "" {
		if err = prepare(); err == nil {
			id, err = l.createID(ctx)
		}
	}
	if err != nil {
		return "", err
	}
	// Only with its anchor in place can a store find out that its service is unfit.
	return id, prepare()
}

func (l *Ledger) createID(ctx context.Context) (string, error) {
	data, err := json.Marshal(results.StoreRecord{Format: results.Format, ID: strings.ToLower(rand.Text())})
	if err != nil {
		return "", err
	}
	if err := l.create(ctx, results.StoreKey, data); err != nil && !errors.Is(err, objstore.ErrExists) {
		return "", err
	}
	return l.StoreID(ctx)
}

// Canceled reports whether a sweep is canceled.
func (l *Ledger) Canceled(ctx context.Context, id string) (bool, error) {
	return l.Exists(ctx, results.CanceledKey(id))
}

// Result returns a run's result, or nil if it has none yet.
func (l *Ledger) Result(ctx context.Context, key string) (*results.Result, error) {
	result, err := readRecord(ctx, l, key, results.DecodeResult)
	if errors.Is(err, objstore.ErrNotFound) {
		return nil, nil
	}
	return result, err
}

// PutResult stores a run's result. The first to arrive stays, unless it is not ok and this one is.
func (l *Ledger) PutResult(ctx context.Context, key string, result *results.Result) error {
	data, err := result.Encode()
	if err != nil {
		return err
	}
	if err := l.create(ctx, key, data); !errors.Is(err, objstore.ErrExists) {
		return err
	}
	if result.Status != results.OK {
		return nil
	}
	earlier, err := l.Result(ctx, key)
	if err != nil && !errors.Is(err, results.ErrMalformed) {
		return err
	}
	if earlier != nil && earlier.Status == results.OK {
		return nil
	}
	return l.Write(ctx, key, data)
}
