package objstore_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

	"github.com/colorfleet/colorfleet/internal/testbed"
	"github.com/colorfleet/colorfleet/objstore"
)

// cutting ends the connection after so many bytes of a body.
type cutting struct {
	http.ResponseWriter
	left int
}

func (c *cutting) Write(p []byte) (int, error) {
	n, err := c.ResponseWriter.Write(p[:min(len(p), c.left)])
	if c.left -= n; n < len(p) {
		_ = http.NewResponseController(c.ResponseWriter).Flush()
		panic(http.ErrAbortHandler)
	}
	return n, err
}

// persistent returns a context under which each step is tried until it succeeds or fails for good.
func persistent(t *testing.T) context.Context {
	return objstore.WithRetry(t.Context(), func(ctx context.Context, step func() error) error {
		for {
			if err := step(); !errors.Is(err, objstore.ErrUnavailable) || ctx.Err() != nil {
				return err
			}
			time.Sleep(20 * time.Millisecond)
		}
	})
}

func TestCutDownloadResumes(t *testing.T) {
	s := newSite(t, 0)
	data := noise(2 << 20)
	put(t, s, "with ETag", data)
	s.drop(t, "without", data)
	for key, conditional := range map[string]int32{"with ETag": 20, "without": 0} {
		var requests, ifMatch atomic.Int32
		s.Set(func(w http.ResponseWriter, r *http.Request, server http.Handler) {
			if requests.Add(1); r.Header.Get("If-Match") != "" {
				ifMatch.Add(1)
			}
			server.ServeHTTP(&cutting{w, 100 << 10}, r)
		})
		got, err := get(t.Context(), s, key)
		if check(t, err); !bytes.Equal(got, data) || requests.Load() != 21 || ifMatch.Load() != conditional {
			t.Errorf("%s: got %d bytes in %d requests, %d with If-Match", key, len(got), requests.Load(), ifMatch.Load())
		}
	}
}

func TestStalledDownloadResumes(t *testing.T) {
	s := newSite(t, 0)
	data := noise(1 << 20)
	put(t, s, "a", data)
	proxy := testbed.NewProxy(t, s.server.Addr)
	proxy.Inject(testbed.Fault{Limit: 300 << 10, Stall: true, Times: 1})
	if got, err := get(t.Context(), open(t, proxy.Addr, 3*time.Second), "a"); !bytes.Equal(got, data) || proxy.Broken() != 1 {
		t.Errorf("got %d bytes, %v", len(got), err)
	}
}

func TestDownloadNeverJoinsTwoObjects(t *testing.T) {
	s := newSite(t, 0)
	old := noise(1 << 20)
	for name, write := range map[string]func([]byte){
		"with ETag": func(data []byte) { put(t, s, "with ETag", data) },
		"without":   func(data []byte) { s.drop(t, "without", data) },
	} {
		write(old)
		s.Set(func(w http.ResponseWriter, r *http.Request, server http.Handler) {
			s.Set(nil)
			server.ServeHTTP(&cutting{w, 1000}, r)
		})
		body, _, err := s.Get(persistent(t), name)
		check(t, err)
		_, err = io.ReadFull(body, make([]byte, 1000))
		check(t, err)
		write(old[1:])
		_, err = io.ReadAll(body)
		wantKind(t, name, errors.Join(err, body.Close()), objstore.ErrUnavailable)
	}
}

func isPart(r *http.Request) bool { return r.URL.Query().Has("partNumber") }

func isCompletion(r *http.Request) bool {
	return r.Method == http.MethodPost && r.URL.Query().Has("uploadId")
}

// twoParts is the least size that goes up in parts.
const twoParts = 16<<20 + 1

// wantUpload uploads an object in two parts, and requires that it arrives.
func (s *site) wantUpload(t *testing.T) {
	t.Helper()
	data := noise(twoParts)
	check(t, s.Put(persistent(t), "large", bytes.NewReader(data), twoParts))
	if got, err := get(t.Context(), s, "large"); !bytes.Equal(got, data) {
		t.Errorf("got %d bytes, %v", len(got), err)
	}
}

func TestOnlyTheFailedPartIsSentAgain(t *testing.T) {
	s := newSite(t, 0)
	var first, second atomic.Int32
	// The second part is refused for longer than one request persists.
	s.Set(testbed.Refuse(http.StatusServiceUnavailable, "SlowDown", func(r *http.Request) bool {
		if r.URL.Query().Get("partNumber") == "1" {
			first.Add(1)
			return false
		}
		return isPart(r) && second.Add(1) <= 9
	}))
	if s.wantUpload(t); first.Load() != 1 || second.Load() != 10 {
		t.Errorf("the parts were sent %d and %d times", first.Load(), second.Load())
	}
}

func TestSilentCompletionIsAwaited(t *testing.T) {
	const stallTimeout = 3 * time.Second
	s := newSite(t, stallTimeout)
	var hungUp atomic.Bool
	s.Set(func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		if isCompletion(r) {
			body, _ := io.ReadAll(r.Body)
			r.Body = io.NopCloser(bytes.NewReader(body))
			select {
			case <-r.Context().Done():
				hungUp.Store(true)
			case <-time.After(stallTimeout + 300*time.Millisecond):
			}
		}
		server.ServeHTTP(w, r)
	})
	data := make([]byte, 41<<20)
	if check(t, s.Put(persistent(t), "large", bytes.NewReader(data), int64(len(data)))); hungUp.Load() {
		t.Error("the client did not wait")
	}
}

func TestLostCompletionSendsNothingAgain(t *testing.T) {
	s := newSite(t, 0)
	// An older object of the same size must not pass for the new one.
	s.drop(t, "large", make([]byte, twoParts))
	var parts, completions atomic.Int32
	s.Set(func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		if isPart(r) {
			parts.Add(1)
		}
		if !isCompletion(r) {
			server.ServeHTTP(w, r)
			return
		}
		if completions.Add(1) > 1 {
			server.ServeHTTP(httptest.NewRecorder(), r)
		}
		w.WriteHeader(http.StatusGatewayTimeout)
	})
	if s.wantUpload(t); parts.Load() != 2 || completions.Load() != 2 {
		t.Errorf("%d parts and %d completions were sent", parts.Load(), completions.Load())
	}
}

func TestDroppedUploadMustStartOver(t *testing.T) {
	s := newSite(t, 0)
	s.Set(testbed.Refuse(http.StatusNotFound, "NoSuchUpload", isPart))
	wantKind(t, "Put", s.Put(persistent(t), "large", bytes.NewReader(make([]byte, twoParts)), twoParts), objstore.ErrUnavailable)
	if partials, err := s.Partials(t.Context()); err != nil || len(partials) > 0 {
		t.Errorf("a failed upload left %+v (%v)", partials, err)
	}
}
