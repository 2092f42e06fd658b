package config

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
	"sync/atomic"

	"github.com/colorfleet/colorfleet/internal/queue"
)

// redisTLS applies the flags for certificates to a connection.
type redisTLS struct {
	settings *Settings
	// asked says that a server has asked for a client certificate.
	asked atomic.Bool
}

// configure takes nil for a connection without TLS.
func (r *redisTLS) configure(config *tls.Config) error {
	certFile, keyFile, caFile := r.settings.RedisCert, r.settings.RedisKey, r.settings.RedisCA
	switch {
	case config == nil && cmp.Or(certFile, keyFile, caFile) != "":
		return errors.New("--redis-cert, --redis-key and --redis-ca are for TLS: write --redis rediss://, or rediss-sentinel://")
	case config == nil:
		return nil
	case keyFile != "" && certFile == "":
		return errors.New("--redis-key needs --redis-cert")
	}
	if caFile != "" {
		authorities, err := os.ReadFile(caFile)
		if err != nil {
			return fmt.Errorf("--redis-ca: %w", err)
		}
		if config.RootCAs = x509.NewCertPool(); !config.RootCAs.AppendCertsFromPEM(authorities) {
			return fmt.Errorf("--redis-ca: %s holds no certificate in PEM form", caFile)
		}
	}
	load := func() (*tls.Certificate, error) {
		if certFile == "" {
			return &tls.Certificate{}, nil
		}
		certificate, err := tls.LoadX509KeyPair(certFile, cmp.Or(keyFile, certFile))
		if err != nil {
			return nil, fmt.Errorf("--redis-cert and --redis-key: %w", err)
		}
		return &certificate, nil
	}
	// Reading the files for each connection lets a running worker take up a renewed certificate.
	config.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
		r.asked.Store(true)
		return load()
	}
	_, err := load()
	return err
}

// explain blames the client certificate when a server asked for one and hung up, which may reach us as a mere reset.
func (r *redisTLS) explain(address string, err error) error {
	if !r.asked.Load() || !queue.HungUp(err) {
		return err
	}
	if r.settings.RedisCert == "" {
		return fmt.Errorf("the Redis at %s asks for a client certificate: give --redis-cert and --redis-key", address)
	}
	return fmt.Errorf("the Redis at %s does not accept the client certificate in %s: check its authority and its expiry", address, r.settings.RedisCert)
}
