package config

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/queue"
)

const connectTimeout = 4 * time.Second

// OpenRedis connects to Redis, or fails within seconds. It also returns a warning if the server
// is set up to drop tasks, or takes none for now. No error holds the URL's password.
func (s *Settings) OpenRedis(ctx context.Context) (client *redis.Client, warning string, err error) {
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	secure := &redisTLS{settings: s}
	open := openServer
	if strings.HasPrefix(s.Redis, "redis-sentinel://") || strings.HasPrefix(s.Redis, "rediss-sentinel://") {
		open = openSentinels
	}
	client, address, err := open(ctx, s.Redis, secure)
	if err != nil {
		return nil, "", err
	}
	if warning, err = queue.Check(ctx, client, address); err != nil {
		_ = client.Close()
		return nil, "", secure.explain(address, err)
	}
	return client, warning, nil
}

// openServer returns a client, and its address with no secret in it.
func openServer(_ context.Context, location string, secure *redisTLS) (*redis.Client, string, error) {
	if !strings.Contains(location, "://") {
		location = "redis://" + location
	}
	// asynq's own parser drops the user. This one's errors quote the URL.
	options, err := redis.ParseURL(location)
	if err != nil {
		return nil, "", errors.New("--redis must look like redis://[USER:PASSWORD@]HOST[:PORT][/DB], or rediss:// for TLS, or " +
			sentinelForm + ", with special characters percent-encoded")
	}
	if err := secure.configure(options.TLSConfig); err != nil {
		return nil, "", err
	}
	options.ContextTimeoutEnabled = true
	return redis.NewClient(options), options.Addr, nil
}
