package objstore_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"path"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/internal/testbed"
	"github.com/colorfleet/colorfleet/objstore"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantKind(t *testing.T, what string, err, kind error) {
	t.Helper()
	if !errors.Is(err, kind) {
		t.Errorf("%s: got %v, want %v", what, err, kind)
	}
}

func put(t *testing.T, store objstore.Store, key string, data []byte) {
	t.Helper()
	check(t, store.Put(t.Context(), key, bytes.NewReader(data), int64(len(data))))
}

func get(ctx context.Context, store objstore.Store, key string) ([]byte, error) {
	body, _, err := store.Get(ctx, key)
	if err != nil {
		return nil, err
	}
	defer func() { _ = body.Close() }()
	return io.ReadAll(body)
}

func keys(t *testing.T, store objstore.Store, prefix string) (found []string) {
	t.Helper()
	for info, err := range store.List(t.Context(), prefix) {
		check(t, err)
		found = append(found, info.Key)
	}
	slices.Sort(found)
	return found
}

func noise(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{1}).Read(data)
	return data
}

// stuckAt is a body of zeros whose reads past an offset wait for a signal.
type stuckAt struct {
	offset int64
	free   <-chan struct{}
}

func (s stuckAt) ReadAt(p []byte, offset int64) (int, error) {
	if offset >= s.offset {
		<-s.free
	}
	clear(p)
	return len(p), nil
}

// Each guarantee gets a store that does not exist yet.
var guarantees = map[string]func(*testing.T, objstore.Store){
	"a missing store is empty": func(t *testing.T, store objstore.Store) {
		_, err := get(t.Context(), store, "a")
		wantKind(t, "Get", err, objstore.ErrNotFound)
		_, err = store.Stat(t.Context(), "a")
		wantKind(t, "Stat", err, objstore.ErrNotFound)
		folders, err := store.Folders(t.Context(), "a/")
		check(t, errors.Join(err, store.Delete(t.Context(), "a")))
		if found := keys(t, store, ""); len(found)+len(folders) > 0 {
			t.Errorf("found %v and %v", found, folders)
		}
	},
	"objects come back as stored": func(t *testing.T, store objstore.Store) {
		check(t, errors.Join(store.Prepare(t.Context()), store.Prepare(t.Context())))
		for key, data := range map[string][]byte{"empty": {}, "a b/ü+=%?#.txt": noise(100), "multipart": noise(20 << 20)} {
			put(t, store, key, []byte("replaced"))
			put(t, store, key, data)
			got, err := get(t.Context(), store, key)
			check(t, err)
			info, err := store.Stat(t.Context(), key)
			check(t, err)
			if !bytes.Equal(got, data) || info.Size != int64(len(data)) || info.Key != key || info.Modified.IsZero() {
				t.Errorf("%s: read %d of %d bytes; Stat gave %+v", key, len(got), len(data), info)
			}
			check(t, store.Delete(t.Context(), key))
			_, err = store.Stat(t.Context(), key)
			wantKind(t, "Stat after Delete", err, objstore.ErrNotFound)
		}
	},
	"one of many creators wins": func(t *testing.T, store objstore.Store) {
		check(t, store.Prepare(t.Context()))
		var creators sync.WaitGroup
		var wins, winner atomic.Int32
		for i := range int32(8) {
			creators.Go(func() {
				if err := store.Create(t.Context(), "x/once", []byte{byte(i)}); err != nil {
					wantKind(t, "Create", err, objstore.ErrExists)
					return
				}
				wins.Add(1)
				winner.Store(i)
			})
		}
		creators.Wait()
		got, err := get(t.Context(), store, "x/once")
		check(t, err)
		if wins.Load() != 1 || got[0] != byte(winner.Load()) {
			t.Errorf("%d wins, the last by %d; the object is from %d", wins.Load(), winner.Load(), got[0])
		}
	},
	"a short body leaves the old object": func(t *testing.T, store objstore.Store) {
		check(t, store.Prepare(t.Context()))
		put(t, store, "a", []byte("old"))
		if store.Put(t.Context(), "a", bytes.NewReader(noise(1000)), 2000) == nil {
			t.Error("Put took half a body")
		}
		if got, _ := get(t.Context(), store, "a"); string(got) != "old" || len(keys(t, store, "")) != 1 {
			t.Errorf("the object is %.20q, among %v", got, keys(t, store, ""))
		}
	},
	"listings go by prefix": func(t *testing.T, store objstore.Store) {
		check(t, store.Prepare(t.Context()))
		for _, key := range []string{"a/1", "a/b/2", "a/c/3", "ab/4", "z"} {
			put(t, store, key, nil)
		}
		folders, err := store.Folders(t.Context(), "a/")
		check(t, err)
		got := fmt.Sprint(keys(t, store, "a/"), keys(t, store, "a"), keys(t, store, "a/b"), keys(t, store, "q"), folders)
		if want := "[a/1 a/b/2 a/c/3] [a/1 a/b/2 a/c/3 ab/4] [a/b/2] [] [b c]"; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		canceled, cancel := context.WithCancel(t.Context())
		cancel()
		var last error
		for _, err := range store.List(canceled, "") {
			last = err
		}
		wantKind(t, "a canceled listing", last, context.Canceled)
	},
	"folders go with their last object": func(t *testing.T, store objstore.Store) {
		check(t, store.Prepare(t.Context()))
		put(t, store, "a/b/c/1", nil)
		put(t, store, "a/d/2", nil)
		check(t, store.Delete(t.Context(), "a/b/c/1"))
		folders, err := store.Folders(t.Context(), "a/")
		if check(t, err); !slices.Equal(folders, []string{"d"}) {
			t.Errorf("the folders are %v", folders)
		}
	},
	"a delete takes no folder from a writer": func(t *testing.T, store objstore.Store) {
		check(t, store.Prepare(t.Context()))
		var writers sync.WaitGroup
		for i := range 4 {
			writers.Go(func() {
				key := fmt.Sprint("a/b/c/", i)
				for range 25 {
					created := store.Create(t.Context(), key, []byte("x"))
					_, read := get(t.Context(), store, key)
					if err := errors.Join(created, read, store.Delete(t.Context(), key)); err != nil {
						t.Error(err)
					}
				}
			})
		}
		writers.Wait()
	},
	"a partial upload is listed and can be discarded": func(t *testing.T, store objstore.Store) {
		partials, err := store.Partials(t.Context())
		if check(t, errors.Join(err, store.Prepare(t.Context()))); len(partials) > 0 {
			t.Errorf("a missing store has %+v", partials)
		}
		put(t, store, "whole", nil)
		ctx, cancel := context.WithCancel(t.Context())
		ended := make(chan error)
		go func() { ended <- store.Put(ctx, "a b/large", stuckAt{16 << 20, ctx.Done()}, 17<<20) }()
		for deadline := time.Now().Add(time.Minute); len(partials) != 1 || partials[0].Size != 16<<20; time.Sleep(20 * time.Millisecond) {
			if partials, err = store.Partials(t.Context()); err != nil || time.Now().After(deadline) {
				t.Fatalf("got %+v, %v", partials, err)
			}
		}
		if found := partials[0]; path.Dir(found.Key) != "a b" || time.Since(found.Modified).Abs() > 2*time.Minute || len(keys(t, store, "")) != 1 {
			t.Errorf("got %+v, among %v", found, keys(t, store, ""))
		}
		check(t, errors.Join(store.Discard(t.Context(), partials[0]), store.Discard(t.Context(), partials[0])))
		wantKind(t, "Discard of an object", store.Discard(t.Context(), objstore.Partial{Info: objstore.Info{Key: "whole"}}), objstore.ErrRefused)
		partials, err = store.Partials(t.Context())
		cancel()
		if check(t, err); <-ended == nil || len(partials) > 0 || len(keys(t, store, "")) != 1 {
			t.Errorf("%+v is left, among %v", partials, keys(t, store, ""))
		}
	},
	"keys stay inside": func(t *testing.T, store objstore.Store) {
		check(t, store.Prepare(t.Context()))
		for _, key := range []string{"", "/etc/x", "../x", "a/../../x"} {
			wantKind(t, "Create "+key, store.Create(t.Context(), key, nil), objstore.ErrRefused)
			_, err := get(t.Context(), store, key)
			wantKind(t, "Get "+key, err, objstore.ErrRefused)
		}
	},
}

func TestDir(t *testing.T) {
	for name, guarantee := range guarantees {
		t.Run(name, func(t *testing.T) {
			store, err := objstore.NewDir(t.TempDir() + "/new")
			check(t, err)
			guarantee(t, store)
		})
	}
}

func TestS3(t *testing.T) {
	service, err := testbed.S3Client(testbed.S3(t).Addr, 0)
	check(t, err)
	buckets := 0
	for name, guarantee := range guarantees {
		t.Run(name, func(t *testing.T) {
			buckets++
			store, err := service.Bucket(fmt.Sprint("bucket", buckets), "some/prefix")
			check(t, err)
			guarantee(t, store)
		})
	}
}
