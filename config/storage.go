package config

import (
	"cmp"
	"errors"
	"os"
	"strings"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/objstore"
)

// ErrNoS3 is for settings that name no S3 service. None is assumed, not even Amazon's.
var ErrNoS3 = errors.New("S3 is not configured: give --s3-endpoint or AWS_ENDPOINT_URL")

// OpenStore returns the store. It contacts nothing yet.
func (s *Settings) OpenStore() (objstore.Store, error) {
	store, err := s.locateStore()
	if err != nil {
		return nil, err
	}
	return ledger.Anchored(store), nil
}

func (s *Settings) locateStore() (objstore.Store, error) {
	scheme, location, isURL := strings.Cut(s.Store, "://")
	if !isURL {
		return objstore.NewDir(s.Store)
	}
	bucket, prefix, _ := strings.Cut(location, "/")
	if scheme != "s3" || strings.ContainsAny(bucket, "@:") {
		return nil, errors.New("--store must be s3://BUCKET[/PREFIX] or a directory; the service's address goes in --s3-endpoint")
	}
	service, err := s.OpenS3()
	if err != nil {
		return nil, err
	}
	return service.Bucket(bucket, prefix)
}

// OpenS3 returns a client of the S3 service, or ErrNoS3. It contacts nothing yet.
func (s *Settings) OpenS3() (*objstore.S3, error) {
	profile := readProfile()
	endpoint := cmp.Or(s.S3Endpoint, os.Getenv("AWS_ENDPOINT_URL_S3"), os.Getenv("AWS_ENDPOINT_URL"), profile.get("endpoint_url"))
	if endpoint == "" {
		return nil, ErrNoS3
	}
	signer, err := s.credentials(profile)
	if err != nil {
		return nil, err
	}
	return objstore.NewS3(objstore.S3Options{
		Endpoint: endpoint, Credentials: signer, StallTimeout: s.S3StallTimeout,
		Region: cmp.Or(os.Getenv("AWS_REGION"), os.Getenv("AWS_DEFAULT_REGION"), profile.get("region")),
	})
}
