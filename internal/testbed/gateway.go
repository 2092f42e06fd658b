package testbed

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/minio/minio-go/v7/pkg/signer"
)

// Rule answers a request in place of the S3 server, or has the server answer it.
type Rule func(w http.ResponseWriter, r *http.Request, server http.Handler)

// Gateway is an HTTP proxy in front of the S3 server, which misbehaves as services in the field do.
type Gateway struct {
	Addr   string
	server *httptest.Server
	rule   atomic.Pointer[Rule]
}

// StartGateway starts a gateway that passes everything on.
func StartGateway(server string) *Gateway {
	proxy := &httputil.ReverseProxy{
		// The Host header stays, since it is signed.
		Rewrite:   func(r *httputil.ProxyRequest) { r.Out.URL.Scheme, r.Out.URL.Host = "http", server },
		Transport: &http.Transport{DisableCompression: true, MaxIdleConnsPerHost: 64},
		ErrorLog:  log.New(io.Discard, "", 0),
	}
	g := &Gateway{}
	g.Set(nil)
	g.server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { (*g.rule.Load())(w, r, proxy) }))
	g.Addr = g.server.Listener.Addr().String()
	return g
}

// NewGateway starts a gateway for the length of a test.
func NewGateway(t testing.TB, server string) *Gateway {
	g := StartGateway(server)
	t.Cleanup(g.Stop)
	return g
}

// Stop stops the gateway.
func (g *Gateway) Stop() {
	g.server.CloseClientConnections()
	g.server.Close()
}

// Set replaces the rule. With nil, everything is passed on.
func (g *Gateway) Set(rule Rule) {
	if rule == nil {
		rule = func(w http.ResponseWriter, r *http.Request, server http.Handler) { server.ServeHTTP(w, r) }
	}
	g.rule.Store(&rule)
}

// Refuse returns a rule that answers the requests that match with an error of S3, which for HEAD
// has no body. Without a code, the error is a web server's plain one. A nil match is any request.
func Refuse(status int, code string, match func(*http.Request) bool) Rule {
	return func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		if match != nil && !match(r) {
			server.ServeHTTP(w, r)
			return
		}
		_, _ = io.Copy(io.Discard, r.Body)
		if code == "" {
			http.Error(w, http.StatusText(status), status)
			return
		}
		w.WriteHeader(status)
		fmt.Fprintf(w, "<Error><Code>%s</Code><Message>%[1]s, says the gateway</Message></Error>", code)
	}
}

// SlowDown returns a rule that answers a share of the requests with 503, and counts those.
func SlowDown(share float64, seed uint64, count *atomic.Int64) Rule {
	var mu sync.Mutex
	random := rand.New(rand.NewPCG(seed, 0))
	return Refuse(http.StatusServiceUnavailable, "SlowDown", func(*http.Request) bool {
		mu.Lock()
		defer mu.Unlock()
		return random.Float64() < share && count.Add(1) > 0
	})
}

// Without returns the server as if it ignored a header. The request is signed anew, since the header was signed too.
func Without(header string, server http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r = r.Clone(r.Context())
		if length, err := strconv.ParseInt(r.Header.Get("X-Amz-Decoded-Content-Length"), 10, 64); err == nil {
			body, _ := io.ReadAll(httputil.NewChunkedReader(r.Body))
			r.Body, r.ContentLength = io.NopCloser(bytes.NewReader(body)), length
		}
		for _, name := range []string{header, "Content-Encoding", "Content-Length", "X-Amz-Decoded-Content-Length"} {
			r.Header.Del(name)
		}
		r.Header.Set("X-Amz-Content-Sha256", "UNSIGNED-PAYLOAD")
		server.ServeHTTP(w, signer.SignV4(*r, AccessKey, SecretKey, "", "us-east-1"))
	})
}
