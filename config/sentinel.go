package config

import (
	"cmp"
	"context"
	"errors"
	"net"
	"net/url"
	"strings"

	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/lazy"
	"github.com/colorfleet/colorfleet/internal/queue"
)

const (
	sentinelForm = "redis-sentinel://[USER:PASSWORD@]HOST[:PORT],HOST[:PORT]/MASTER[/DB]"
	sentinelPort = "26379"
)

// sentinelURL takes apart what net/url cannot, which is a list of hosts.
var sentinelURL = lazy.Regexp(`^(rediss?)-sentinel://([^/?#]*@)?([^/?#@]+)/([^/?#@]+)(/\d*)?(?:\?(.*))?$`)

// openSentinels returns a client that follows the master, and its address with no secret in it.
func openSentinels(ctx context.Context, location string, secure *redisTLS) (*redis.Client, string, error) {
	options := parseSentinelURL(location)
	if options == nil {
		return nil, "", errors.New("--redis must look like " + sentinelForm + ", or rediss-sentinel:// for TLS, with special characters percent-encoded")
	}
	if err := secure.configure(options.TLSConfig); err != nil {
		return nil, "", err
	}
	address := strings.Join(options.SentinelAddrs, ",") + "/" + options.MasterName
	err := askSentinels(ctx, *options)
	// Sentinels often have no password, and then refuse the master's user. Those that have one often share it.
	if redis.IsAuthError(err) && options.SentinelPassword == "" && options.Password != "" {
		options.SentinelUsername, options.SentinelPassword = cmp.Or(options.SentinelUsername, options.Username), options.Password
		err = askSentinels(ctx, *options)
	}
	if err != nil {
		return nil, "", secure.explain(address, queue.AtStart(address, err))
	}
	return redis.NewFailoverClient(options), address, nil
}

// askSentinels returns nil as soon as one knows the master, and otherwise the most telling error.
// go-redis would spend the time for connecting on a Sentinel that is down.
func askSentinels(ctx context.Context, options redis.FailoverOptions) (err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	answers := make(chan error, len(options.SentinelAddrs))
	for _, address := range options.SentinelAddrs {
		go func() {
			sentinel := redis.NewSentinelClient(&redis.Options{
				Addr: address, Username: options.SentinelUsername, Password: options.SentinelPassword, TLSConfig: options.TLSConfig,
				MaxRetries: -1, DialerRetries: 1, ContextTimeoutEnabled: true,
			})
			defer func() { _ = sentinel.Close() }()
			answers <- sentinel.GetMasterAddrByName(ctx, options.MasterName).Err()
		}()
	}
	for range options.SentinelAddrs {
		answer := <-answers
		if answer == nil || redis.IsAuthError(answer) {
			return answer
		}
		if _, replied := errors.AsType[redis.Error](answer); replied || err == nil {
			err = answer
		}
	}
	if errors.Is(err, redis.Nil) {
		return queue.ErrNoMaster
	}
	return err
}

// parseSentinelURL returns nil for a malformed URL.
func parseSentinelURL(location string) *redis.FailoverOptions {
	parts := sentinelURL().FindStringSubmatch(location)
	if parts == nil {
		return nil
	}
	scheme, user, hosts, db := parts[1], parts[2], parts[3], parts[5]
	master, masterErr := url.PathUnescape(parts[4])
	query, queryErr := url.ParseQuery(parts[6])
	if masterErr != nil || queryErr != nil {
		return nil
	}
	sentinelUser, sentinelPassword := query.Get("sentinel_username"), query.Get("sentinel_password")
	query.Del("sentinel_username")
	query.Del("sentinel_password")
	options, err := redis.ParseFailoverURL(scheme + "://" + user + "sentinels" + db + "?" + query.Encode())
	if err != nil {
		return nil
	}
	// go-redis takes the URL's user for the Sentinels', and ours is the master's.
	options.Username, options.Password = options.SentinelUsername, options.SentinelPassword
	options.SentinelUsername, options.SentinelPassword = sentinelUser, sentinelPassword
	options.MasterName, options.SentinelAddrs, options.ContextTimeoutEnabled = master, nil, true
	for host := range strings.SplitSeq(hosts, ",") {
		parsed, err := url.Parse("//" + host)
		if err != nil || parsed.Hostname() == "" {
			return nil
		}
		options.SentinelAddrs = append(options.SentinelAddrs, net.JoinHostPort(parsed.Hostname(), cmp.Or(parsed.Port(), sentinelPort)))
	}
	if options.TLSConfig != nil {
		// Each server is checked against the name by which it is reached.
		options.TLSConfig.ServerName = ""
	}
	return options
}
