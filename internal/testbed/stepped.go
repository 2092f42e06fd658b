package testbed

import (
	"context"
	"io"
	"iter"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/objstore"
)

// Stepped returns a store that calls before ahead of each write and listing, with
// the request's number from 1. That may hold the request up, or fail it.
func Stepped(store objstore.Store, before func(request int) error) objstore.Store {
	var requests atomic.Int32
	return steppedStore{store, func() error { return before(int(requests.Add(1))) }}
}

type steppedStore struct {
	objstore.Store
	before func() error
}

func (s steppedStore) Put(ctx context.Context, key string, body io.ReaderAt, size int64) error {
	if err := s.before(); err != nil {
		return err
	}
	return s.Store.Put(ctx, key, body, size)
}

func (s steppedStore) CreateFrom(ctx context.Context, key string, body io.ReaderAt, size int64) error {
	if err := s.before(); err != nil {
		return err
	}
	return s.Store.CreateFrom(ctx, key, body, size)
}

func (s steppedStore) Delete(ctx context.Context, key string) error {
	if err := s.before(); err != nil {
		return err
	}
	return s.Store.Delete(ctx, key)
}

func (s steppedStore) List(ctx context.Context, prefix string) iter.Seq2[objstore.Info, error] {
	if err := s.before(); err != nil {
		return func(yield func(objstore.Info, error) bool) { yield(objstore.Info{}, err) }
	}
	return s.Store.List(ctx, prefix)
}

func (s steppedStore) Folders(ctx context.Context, folder string) ([]string, error) {
	if err := s.before(); err != nil {
		return nil, err
	}
	return s.Store.Folders(ctx, folder)
}
