// Package config turns the flags and environment that submit and worker share
// into checked settings, and opens Redis and storage from them.
package config

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/minio/minio-go/v7/pkg/credentials"
	"github.com/spf13/pflag"

	"github.com/colorfleet/colorfleet/internal/disk"
)

const defaultStore = "./colorfleet-data"

// Settings holds the shared flags, which AddFlags describes.
type Settings struct {
	Redis           string
	Store           string
	StoragePatience time.Duration

	RedisCert string
	RedisKey  string
	RedisCA   string

	S3Endpoint     string
	S3Anonymous    bool
	S3IAM          bool
	S3StallTimeout time.Duration

	CacheDir    string
	CacheSize   int64
	MemoryLimit int64

	// signer is kept from the first OpenS3, so that a credential_process is run once.
	signer *credentials.Credentials

	Colorers string
}

// AddFlags declares the shared flags and sets their defaults.
func (s *Settings) AddFlags(flags *pflag.FlagSet) {
	s.CacheSize = 20 << 30
	flags.StringVar(&s.Redis, "redis", "", "the fleet's Redis, as a redis://, rediss:// or redis-sentinel:// `URL`")
	flags.StringVar(&s.RedisCert, "redis-cert", "", "PEM `file` with the client certificate for a Redis with TLS")
	flags.StringVar(&s.RedisKey, "redis-key", "", "PEM `file` with that certificate's key (default the certificate's file)")
	flags.StringVar(&s.RedisCA, "redis-ca", "", "PEM `file` with the authorities that vouch for Redis (default the system's)")
	flags.StringVar(&s.Store, "store", "", "where results go: s3://BUCKET[/PREFIX] or a `directory` (default "+defaultStore+"; required with --redis)")
	flags.DurationVar(&s.StoragePatience, "storage-patience", 10*time.Minute, "how long to retry one storage operation during an outage")
	flags.StringVar(&s.S3Endpoint, "s3-endpoint", "", "the S3 service's `URL` (default $AWS_ENDPOINT_URL)")
	flags.BoolVar(&s.S3Anonymous, "s3-anonymous", false, "use S3 without credentials")
	flags.BoolVar(&s.S3IAM, "s3-iam", false, "get S3 credentials from the cloud's instance or pod role")
	flags.DurationVar(&s.S3StallTimeout, "s3-stall-timeout", 30*time.Second, "retry an S3 transfer that has been silent for this long")
	flags.StringVar(&s.CacheDir, "cache-dir", "", "`directory` for parsed graphs (default colorfleet in the user's cache directory)")
	flags.Var((*byteSize)(&s.CacheSize), "cache-size", "most disk for parsed graphs")
	flags.Var((*byteSize)(&s.MemoryLimit), "memory-limit", "most memory for one run, such as 8GiB (default the memory of the cgroup or machine, less room for the worker, shared among concurrent tasks)")
	flags.StringVar(&s.Colorers, "colorers", "", "`directory` of NAME.yaml files that define colorers of your own")
}

// ApplyEnvironment gives each flag that the command line left alone, but for those named, the value
// of COLORFLEET_<FLAG>. It runs after parsing, so that help never shows a secret as a default.
func ApplyEnvironment(flags *pflag.FlagSet, except ...string) error {
	var errs []error
	flags.VisitAll(func(flag *pflag.Flag) {
		variable := "COLORFLEET_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		if value := os.Getenv(variable); value != "" && !flag.Changed && !slices.Contains(except, flag.Name) {
			if err := flag.Value.Set(value); err != nil {
				errs = append(errs, fmt.Errorf("%s: %w", variable, err))
			}
		}
	})
	return errors.Join(errs...)
}

// Check refuses settings that cannot work, and fills in the defaults that depend on the machine.
func (s *Settings) Check() error {
	switch {
	case s.Store == "" && s.Redis != "":
		return errors.New("--redis needs --store: give the bucket or shared directory that every worker can reach")
	case strings.HasPrefix(s.Store, "s3:") && !strings.HasPrefix(s.Store, "s3://"):
		return errors.New("--store: a bucket is written s3://BUCKET[/PREFIX]")
	case s.S3Anonymous && s.S3IAM:
		return errors.New("--s3-anonymous and --s3-iam exclude each other")
	case s.StoragePatience < 0:
		return fmt.Errorf("--storage-patience %s is negative", s.StoragePatience)
	case s.S3StallTimeout <= 0:
		return fmt.Errorf("--s3-stall-timeout %s must be above 0", s.S3StallTimeout)
	}
	if s.Store == "" {
		s.Store = defaultStore
	}
	for _, path := range []*string{&s.RedisCert, &s.RedisKey, &s.RedisCA, &s.Store, &s.CacheDir} {
		*path = disk.ExpandHome(*path)
	}
	return nil
}

// PrepareCache makes sure that CacheDir names a directory that can be written.
func (s *Settings) PrepareCache() error {
	if s.CacheDir == "" {
		// Compute nodes often have no home, or one that is read-only.
		if base, err := os.UserCacheDir(); err == nil && writable(filepath.Join(base, "colorfleet")) == nil {
			s.CacheDir = filepath.Join(base, "colorfleet")
			return nil
		}
		s.CacheDir = filepath.Join(os.TempDir(), "colorfleet-cache-"+strconv.Itoa(os.Getuid()))
	}
	if err := writable(s.CacheDir); err != nil {
		return fmt.Errorf("--cache-dir: %w", err)
	}
	return nil
}

func writable(dir string) error {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	probe, err := os.CreateTemp(dir, "probe-")
	if err != nil {
		return err
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

type byteSize int64

func (*byteSize) Type() string { return "size" }

func (b *byteSize) String() string {
	if *b == 0 {
		return "0"
	}
	return strings.ReplaceAll(humanize.IBytes(uint64(*b)), " ", "")
}

func (b *byteSize) Set(text string) error {
	size, err := humanize.ParseBytes(text)
	if err != nil || size > math.MaxInt64 {
		return fmt.Errorf("%q is no size: write it like 512MiB or 8GB", text)
	}
	// Batch schedulers read such a number as megabytes.
	if size > 0 && size < 1e6 && text == strconv.FormatUint(size, 10) {
		return fmt.Errorf("%s needs a unit, as in %[1]sMB", text)
	}
	*b = byteSize(size)
	return nil
}
