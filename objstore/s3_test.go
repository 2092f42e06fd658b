package objstore_test

import (
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptrace"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/minio/minio-go/v7/pkg/credentials"

	"github.com/colorfleet/colorfleet/internal/testbed"
	"github.com/colorfleet/colorfleet/objstore"
)

// site is the store s3://bucket/ours on the real server, behind a gateway.
type site struct {
	objstore.Store
	*testbed.Gateway
	server *testbed.Service
}

func newSite(t *testing.T, stallTimeout time.Duration) *site {
	t.Parallel()
	s := &site{server: testbed.S3(t)}
	s.Gateway = testbed.NewGateway(t, s.server.Addr)
	s.Store = open(t, s.Addr, stallTimeout)
	check(t, s.Prepare(t.Context()))
	return s
}

func open(t *testing.T, address string, stallTimeout time.Duration) objstore.Store {
	t.Helper()
	service, err := testbed.S3Client(address, stallTimeout)
	check(t, err)
	store, err := service.Bucket("bucket", "ours")
	check(t, err)
	return store
}

// drop puts a file into the bucket behind the server's back.
func (s *site) drop(t *testing.T, key string, data []byte) {
	t.Helper()
	name := filepath.Join(s.server.Dir, "bucket/ours", key)
	check(t, errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, data, 0o666)))
}

func wantRefusal(t *testing.T, err error, text string) {
	t.Helper()
	if !errors.Is(err, objstore.ErrRefused) || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want a refusal that says %q", err, text)
	}
}

func TestS3WithFailingReplies(t *testing.T) {
	s := newSite(t, 0)
	var failed atomic.Int64
	s.Set(testbed.SlowDown(0.1, 1, &failed))
	service, err := testbed.S3Client(s.Addr, 0)
	check(t, err)
	buckets := 0
	for name, guarantee := range guarantees {
		t.Run(name, func(t *testing.T) {
			buckets++
			store, err := service.Bucket(fmt.Sprint("bucket", buckets), "")
			check(t, err)
			guarantee(t, store)
		})
	}
	if failed.Load() == 0 {
		t.Error("no reply failed")
	}
}

func TestWhichErrorsPass(t *testing.T) {
	s := newSite(t, 0)
	put(t, s, "a", nil)
	for _, c := range []struct {
		status int
		code   string
		// final is nil for an error that the next request gets past.
		final error
	}{
		{500, "InternalError", nil}, {503, "SlowDown", nil}, {502, "", nil}, {504, "", nil}, {429, "", nil}, {408, "", nil}, {404, "", nil},
		{400, "RequestTimeout", nil}, {409, "ConditionalRequestConflict", nil},
		{404, "NoSuchKey", objstore.ErrNotFound}, {404, "NoSuchBucket", objstore.ErrUnavailable}, {400, "ExpiredToken", objstore.ErrExpired},
		{400, "InvalidArgument", objstore.ErrRefused}, {403, "InvalidAccessKeyId", objstore.ErrRefused}, {403, "RequestTimeTooSkewed", objstore.ErrRefused},
		{413, "", objstore.ErrRefused}, {301, "PermanentRedirect", objstore.ErrRefused}, {501, "NotImplemented", objstore.ErrRefused},
	} {
		var requests atomic.Int32
		s.Set(testbed.Refuse(c.status, c.code, func(*http.Request) bool { return requests.Add(1) <= 2 }))
		_, err := get(t.Context(), s, "a")
		wantKind(t, fmt.Sprint(c.status, c.code), err, c.final)
	}
}

func TestClosedPortIsNotRetried(t *testing.T) {
	var requests int
	store := open(t, testbed.FreeAddress(), 0)
	ctx := httptrace.WithClientTrace(t.Context(), &httptrace.ClientTrace{GetConn: func(string) { requests++ }})
	_, err := store.Stat(ctx, "a")
	if wantKind(t, "Stat", err, objstore.ErrUnavailable); requests != 1 {
		t.Errorf("%d requests were made", requests)
	}
}

func TestAbsentServiceIsAnOutage(t *testing.T) {
	s := newSite(t, 0)
	store := anchor(t, s.Store)
	s.Set(testbed.Refuse(http.StatusNotFound, "", nil))
	wantOutage(t, store)

	s.Set(testbed.Refuse(http.StatusNotFound, "NoSuchKey", nil))
	_, err := store.Stat(t.Context(), "a/b")
	wantKind(t, "Stat while the anchor is missing too", err, objstore.ErrUnavailable)

	s.Set(nil)
	bucket := filepath.Join(s.server.Dir, "bucket")
	check(t, os.Rename(bucket, bucket+"-away"))
	wantOutage(t, store)
	check(t, os.Rename(bucket+"-away", bucket))
	_, err = store.Stat(t.Context(), "a/c")
	wantKind(t, "Stat in a store that is back", err, objstore.ErrNotFound)
}

func TestServiceWithoutIfNoneMatchIsRefused(t *testing.T) {
	s := newSite(t, 0)
	anchor(t, s.Store)
	for _, rule := range []testbed.Rule{
		testbed.Refuse(http.StatusNotImplemented, "NotImplemented", func(r *http.Request) bool { return r.Header.Get("If-None-Match") != "" }),
		func(w http.ResponseWriter, r *http.Request, server http.Handler) {
			testbed.Without("If-None-Match", server).ServeHTTP(w, r)
		},
	} {
		s.Set(rule)
		store := objstore.Anchored(open(t, s.Addr, 0), "anchor")
		wantRefusal(t, store.Create(t.Context(), "a/b", []byte("other")), "If-None-Match")
		wantRefusal(t, store.Prepare(t.Context()), "If-None-Match")
		for key, want := range map[string]string{"anchor": "id", "a/b": "x"} {
			if got, err := get(t.Context(), store, key); string(got) != want {
				t.Errorf("%s is now %q (%v)", key, got, err)
			}
		}
	}
}

func TestPolicyForOnePrefix(t *testing.T) {
	s := newSite(t, 0)
	put(t, s, "secret", nil)
	var mayList atomic.Bool
	mayList.Store(true)
	s.Set(testbed.Refuse(http.StatusForbidden, "AccessDenied", func(r *http.Request) bool {
		key, inside := strings.CutPrefix(r.URL.Path, "/bucket/ours/")
		if !inside {
			return !mayList.Load() || !r.URL.Query().Has("list-type") || !strings.HasPrefix(r.URL.Query().Get("prefix"), "ours/")
		}
		_, err := os.Stat(filepath.Join(s.server.Dir, r.URL.Path))
		return key == "secret" || err != nil && (r.Method == http.MethodGet || r.Method == http.MethodHead)
	}))
	store := anchor(t, open(t, s.Addr, 0))
	put(t, store, "missing too", nil)
	_, err := get(t.Context(), store, "missing")
	wantKind(t, "Get", err, objstore.ErrNotFound)
	_, err = store.Stat(t.Context(), "missing")
	wantKind(t, "Stat", err, objstore.ErrNotFound)
	_, err = store.Stat(t.Context(), "secret")
	wantRefusal(t, err, "s3:GetObject")
	_, err = store.Partials(t.Context())
	wantRefusal(t, err, "s3:ListBucketMultipartUploads")

	mayList.Store(false)
	_, err = store.Stat(t.Context(), "missing")
	wantRefusal(t, err, "s3:ListBucket")
}

// A policy for one prefix does not let the client ask where the bucket is.
func TestStoreIsFollowedToItsRegionUnlessOneIsSet(t *testing.T) {
	s := newSite(t, 0)
	put(t, s, "a", nil)
	s.Set(func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		switch {
		case r.URL.Query().Has("location"):
			testbed.Refuse(http.StatusForbidden, "AccessDenied", nil)(w, r, nil)
		case !strings.Contains(r.Header.Get("Authorization"), "/eu-west-3/"):
			w.Header().Set("X-Amz-Bucket-Region", "eu-west-3")
			testbed.Refuse(http.StatusBadRequest, "AuthorizationHeaderMalformed", nil)(w, r, nil)
		default:
			testbed.Without("Authorization", server).ServeHTTP(w, r)
		}
	})
	_, err := open(t, s.Addr, 0).Stat(t.Context(), "a")
	check(t, err)
}

func TestInputBucketInAnotherRegion(t *testing.T) {
	s := newSite(t, 0)
	put(t, s, "a", []byte("graph"))
	elsewhere := testbed.NewGateway(t, s.server.Addr)
	elsewhere.Set(func(http.ResponseWriter, *http.Request, http.Handler) {
		t.Error("a redirect was followed to another address")
	})
	redirect := func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		if strings.Contains(r.Header.Get("Authorization"), "/us-east-1/") {
			server.ServeHTTP(w, r)
			return
		}
		w.Header().Set("X-Amz-Bucket-Region", "us-east-1")
		w.Header().Set("Location", "http://"+elsewhere.Addr+r.URL.Path)
		testbed.Refuse(http.StatusMovedPermanently, "PermanentRedirect", nil)(w, r, nil)
	}
	// The real server answers 400 and names its region in the body; Amazon answers 301.
	for _, rule := range []testbed.Rule{nil, redirect} {
		s.Set(rule)
		service, err := objstore.NewS3(objstore.S3Options{
			Endpoint: "http://" + s.Addr, Region: "eu-west-3", Credentials: credentials.NewStaticV4(testbed.AccessKey, testbed.SecretKey, ""),
		})
		check(t, err)
		input, err := service.Input("bucket")
		check(t, err)
		_, err = input.Stat(t.Context(), "ours/a")
		check(t, err)
		if got, err := get(t.Context(), input, "ours/a"); string(got) != "graph" {
			t.Errorf("got %q, %v", got, err)
		}
		store, err := service.Bucket("bucket", "ours")
		check(t, err)
		_, err = store.Stat(t.Context(), "a")
		wantRefusal(t, err, `"us-east-1"; check AWS_REGION`)
	}
}

// tokenSource gives the token that it holds, and says that it never expires.
type tokenSource struct {
	credentials.Static
	token atomic.Pointer[string]
	asked atomic.Int32
}

func (s *tokenSource) RetrieveWithCredContext(*credentials.CredContext) (credentials.Value, error) {
	s.asked.Add(1)
	return credentials.Value{AccessKeyID: testbed.AccessKey, SecretAccessKey: testbed.SecretKey, SessionToken: *s.token.Load()}, nil
}

func TestExpiredTokenIsNamedAndRenewed(t *testing.T) {
	s := newSite(t, 0)
	put(t, s, "a", nil)
	s.Set(testbed.Refuse(http.StatusBadRequest, "ExpiredToken", func(r *http.Request) bool { return r.Header.Get("X-Amz-Security-Token") == "old" }))
	source := &tokenSource{}
	source.token.Store(new("old"))
	service, err := objstore.NewS3(objstore.S3Options{Endpoint: "http://" + s.Addr, Region: "us-east-1", Credentials: credentials.New(source)})
	check(t, err)
	store, err := service.Bucket("bucket", "ours")
	check(t, err)
	const looks = 20
	for range looks {
		_, err = store.Stat(t.Context(), "a")
		wantKind(t, "Stat", err, objstore.ErrExpired)
		wantKind(t, "Stat", err, objstore.ErrUnavailable)
	}
	if source.asked.Load() >= looks {
		t.Errorf("the source was asked %d times", source.asked.Load())
	}
	source.token.Store(new(""))
	for deadline := time.Now().Add(time.Minute); err != nil && time.Now().Before(deadline); time.Sleep(200 * time.Millisecond) {
		_, err = store.Stat(t.Context(), "a")
	}
	check(t, err)
}

func TestListingGoesOnAfterAFailedPage(t *testing.T) {
	s := newSite(t, 0)
	var want []string
	for i := range 700 {
		want = append(want, fmt.Sprintf("g%d.mtx", i/2)+[]string{"", "-more/a"}[i%2], fmt.Sprint("h/", i), fmt.Sprint("i ü+", i))
	}
	for _, key := range want {
		s.drop(t, key, nil)
	}
	// No listing ever gets a second page.
	s.Set(testbed.Refuse(http.StatusInternalServerError, "InternalError", func(r *http.Request) bool { return r.URL.Query().Has("continuation-token") }))
	if slices.Sort(want); !slices.Equal(keys(t, s, ""), want) {
		t.Errorf("got %d keys, want %d, each once", len(keys(t, s, "")), len(want))
	}
}

func TestBrokenTransferIsNeverWhole(t *testing.T) {
	s := newSite(t, 0)
	proxy := testbed.NewProxy(t, s.server.Addr)
	store := open(t, proxy.Addr, 0)
	data := noise(1 << 20)
	proxy.Inject(testbed.Fault{Limit: 300 << 10, Uploads: true, Times: 1000})
	wantKind(t, "Put", store.Put(t.Context(), "cut", bytes.NewReader(data), int64(len(data))), objstore.ErrUnavailable)
	_, err := s.Stat(t.Context(), "cut")
	wantKind(t, "Stat of a cut upload", err, objstore.ErrNotFound)

	put(t, s, "whole", data)
	s.Set(func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		s.Set(testbed.Refuse(http.StatusNotFound, "NoSuchBucket", nil))
		server.ServeHTTP(&cutting{w, 300 << 10}, r)
	})
	_, err = get(t.Context(), s, "whole")
	wantKind(t, "Get", err, objstore.ErrUnavailable)
}
