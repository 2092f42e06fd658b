package objstore

import (
	"cmp"
	"context"
	"errors"
	"net"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"
)

// S3Options say how to reach an S3-compatible service.
type S3Options struct {
	// Endpoint is the service's http or https URL.
	Endpoint string
	// Region is looked up for each bucket if it is empty.
	Region string
	// Credentials sign the requests; nil sends them unsigned.
	Credentials *credentials.Credentials
	// StallTimeout ends a transfer on which no byte has moved for so long. The default is 30 seconds.
	StallTimeout time.Duration
}

// S3 is a client of one S3-compatible service. It tries a request that fails in
// passing again for about three seconds, but not one that finds nothing listening.
type S3 struct {
	endpoint     *url.URL
	region       string
	stallTimeout time.Duration
	renewer      *renewer
	transport    *http.Transport
	client       *minio.Core
	// inputs holds what is known of each bucket that Input has named.
	inputs *sync.Map
}

// NewS3 returns a client. It contacts nothing yet.
func NewS3(opts S3Options) (*S3, error) {
	// The endpoint is not echoed, since a mistyped one may hold a secret.
	endpoint, err := url.Parse(opts.Endpoint)
	if err != nil || endpoint.Host == "" || (endpoint.Scheme != "http" && endpoint.Scheme != "https") ||
		endpoint.User != nil || strings.Trim(endpoint.Path, "/") != "" {
		return nil, errors.New("the S3 endpoint must be a URL such as http://127.0.0.1:7070, with no user or path")
	}
	s := &S3{inputs: &sync.Map{}, endpoint: endpoint, region: opts.Region, stallTimeout: cmp.Or(opts.StallTimeout, 30*time.Second), renewer: newRenewer(opts.Credentials)}
	if s.transport, err = minio.DefaultTransport(endpoint.Scheme == "https"); err != nil {
		return nil, err
	}
	s.transport.MaxIdleConnsPerHost = 64
	s.transport.ResponseHeaderTimeout = 0
	s.transport.DialContext = dialer(s.stallTimeout)
	if s.client, err = s.newClient(s.region, s.transport); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *S3) newClient(region string, transport *http.Transport) (*minio.Core, error) {
	return minio.NewCore(s.endpoint.Host, &minio.Options{
		Creds: s.renewer.credentials, Secure: s.endpoint.Scheme == "https", Region: region, Transport: transport,
		// minio-go would wait for an address where nothing listens, and has its own idea of what passes.
		MaxRetries: 1,
	})
}

func dialer(stallTimeout time.Duration) func(ctx context.Context, network, address string) (net.Conn, error) {
	return func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := (&net.Dialer{Timeout: 5 * time.Second}).DialContext(ctx, network, address)
		if err != nil {
			return nil, err
		}
		return &stallConn{Conn: conn, timeout: stallTimeout}, nil
	}
}

// stallConn fails once no byte has moved either way for a while: minio-go puts no timeout on a body.
type stallConn struct {
	net.Conn
	timeout time.Duration
}

func (c *stallConn) Read(p []byte) (int, error) {
	if err := c.SetDeadline(time.Now().Add(c.timeout)); err != nil {
		return 0, err
	}
	return c.Conn.Read(p)
}

func (c *stallConn) Write(p []byte) (int, error) {
	if err := c.SetDeadline(time.Now().Add(c.timeout)); err != nil {
		return 0, err
	}
	return c.Conn.Write(p)
}
