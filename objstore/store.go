// Package objstore stores objects by key, in an S3 bucket or a directory.
package objstore

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"time"
)

// The kinds of error that a Store returns, wrapped. Only ErrUnavailable is worth a retry.
var (
	ErrNotFound    = errors.New("not found")
	ErrExists      = errors.New("exists already")
	ErrRefused     = errors.New("storage refused the request")
	ErrUnavailable = errors.New("storage is unavailable")
)

// ErrExpired comes along with ErrUnavailable while credentials have lapsed. Requests succeed again once they are renewed.
var ErrExpired = errors.New("the S3 credentials must be renewed")

// Info describes an object.
type Info struct {
	Key  string
	Size int64
	// ETag may be empty, and is no hash of the content.
	ETag     string
	Modified time.Time
}

// Partial is an upload that has not been completed. Modified is when it last moved. In a
// directory, Key is that of a hidden file in the folder of the object that it was to become.
type Partial struct {
	Info
	uploadID string
}

// Store is a set of objects whose keys are slash-separated paths. It is safe
// for concurrent use. Only this package implements it, so it may gain methods.
type Store interface {
	// Put stores size bytes of body. Readers see the old object or the whole new one, never a part.
	Put(ctx context.Context, key string, body io.ReaderAt, size int64) error
	// Create is Put for a small object that must be new; otherwise it returns ErrExists.
	// When a reply is lost, the object that exists may be the caller's own.
	Create(ctx context.Context, key string, data []byte) error
	// CreateFrom is Create for an object of up to 5 GiB that is not in memory.
	CreateFrom(ctx context.Context, key string, body io.ReaderAt, size int64) error
	// Get opens an object. A transfer that ends early gives an error, never io.EOF.
	Get(ctx context.Context, key string) (io.ReadCloser, Info, error)
	// Stat describes an object.
	Stat(ctx context.Context, key string) (Info, error)
	// List yields every object whose key starts with prefix, in no set order.
	// A listing that is not whole ends with an error.
	List(ctx context.Context, prefix string) iter.Seq2[Info, error]
	// Folders returns the sorted names of the folders in a folder, which ends in a slash.
	Folders(ctx context.Context, folder string) ([]string, error)
	// Delete removes an object. A missing one is no error. A folder goes with its last object.
	Delete(ctx context.Context, key string) error
	// Partials lists the uploads that are under way or were abandoned.
	Partials(ctx context.Context) ([]Partial, error)
	// Discard removes a partial upload. A missing one is no error, and a writer that is still at it starts over.
	Discard(ctx context.Context, partial Partial) error
	// Prepare creates the bucket or directory if it is missing.
	Prepare(ctx context.Context) error
	// String gives the store's address, with no secret in it.
	String() string

	sealed()
}

// checkKey keeps a key inside its store: file-backed servers fold "..", as file systems do.
func checkKey(key string) error {
	if key == "" || key[0] == '/' || slices.Contains(strings.Split(key, "/"), "..") {
		return fmt.Errorf("%w: %q is no key inside the store", ErrRefused, key)
	}
	return nil
}

func errNoPartial(partial Partial) error {
	return fmt.Errorf("%w: %q is no partial upload", ErrRefused, partial.Key)
}
