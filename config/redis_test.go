//go:build unix

package config

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/internal/testbed"
)

const password = "hush-hush"

// wantOpen requires a connection, and returns the warning.
func wantOpen(t *testing.T, settings Settings) string {
	t.Helper()
	client, warning, err := settings.OpenRedis(t.Context())
	check(t, err)
	check(t, client.Close())
	return warning
}

// wantRefusal requires a final error that names its cause and no secret.
func wantRefusal(t *testing.T, settings Settings, says string) {
	t.Helper()
	_, _, err := settings.OpenRedis(t.Context())
	if err == nil || errors.Is(err, queue.ErrUnavailable) || !strings.Contains(err.Error(), says) || strings.Contains(err.Error(), password) {
		t.Errorf("%s: got %v, want a refusal that says %q", settings.Redis, err, says)
	}
}

func TestWrongKindOfServerIsRefused(t *testing.T) {
	master := testbed.Redis(t)
	sentinel := testbed.Sentinel(t, master)
	_, busPort, _ := strings.Cut(testbed.FreeAddress(), ":")
	cluster := testbed.Redis(t, "--cluster-enabled", "yes", "--cluster-port", busPort)
	blind := []string{"--user", "default", "on", "nopass", "~*", "+@all", "-info"}
	for url, says := range map[string]string{
		testbed.Redis(t, testbed.ReplicaOf(master)...).Addr:                       "replica",
		testbed.Redis(t, slices.Concat(testbed.ReplicaOf(master), blind)...).Addr: "replica",
		sentinel.Addr:        "seems to be a Sentinel",
		sentinel.Addr + "/2": "seems to be a Sentinel",
		cluster.Addr:         "Redis Cluster",
		cluster.Addr + "/2":  "Redis Cluster",
		master.Addr + "/99":  "database",
		"redis-sentinel://" + master.Addr + "/fleet":   "no Sentinel",
		"redis-sentinel://" + sentinel.Addr + "/other": "no master of that name",
	} {
		wantRefusal(t, Settings{Redis: url}, says)
	}
}

func TestServerThatTakesNoWorkGivesAWarning(t *testing.T) {
	for says, args := range map[string][]string{
		"memory is full":        {"--maxmemory", "1"},
		queue.ACLRules:          {"--user", "default", "on", "nopass", "~asynq:*", "+@all"},
		"min-replicas-to-write": {"--min-replicas-to-write", "1"},
		"may drop tasks":        {"--maxmemory-policy", "allkeys-lru"},
	} {
		if warning := wantOpen(t, Settings{Redis: testbed.Redis(t, args...).Addr}); !strings.Contains(warning, says) {
			t.Errorf("got the warning %q, want %q", warning, says)
		}
	}
}

func TestSentinelURL(t *testing.T) {
	for url, want := range map[string]string{
		"redis-sentinel://a:1,b/m":                                "[a:1 b:26379] m/0 : : false",
		"rediss-sentinel://u:p%2F@[::1],[::1]:2/my%20master/3":    "[[::1]:26379 [::1]:2] my master/3 u:p/ : true",
		"redis-sentinel://:p@a/m?sentinel_password=q&pool_size=2": "[a:26379] m/0 :p :q false",
		"redis-sentinel://a,b":                                    "",
		"redis-sentinel://a,,b/m":                                 "",
		"redis-sentinel://a:x/m":                                  "",
		"redis-sentinel://:p/w@a/m":                               "",
		"redis-sentinel://a/m/x":                                  "",
		"redis-sentinel://a/m?who=1":                              "",
	} {
		got := ""
		if o := parseSentinelURL(url); o != nil {
			got = fmt.Sprintf("%v %s/%d %s:%s %s:%s %t", o.SentinelAddrs, o.MasterName, o.DB, o.Username, o.Password, o.SentinelUsername, o.SentinelPassword, o.TLSConfig != nil)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", url, got, want)
		}
	}
}

func TestSentinelPasswords(t *testing.T) {
	master := testbed.Redis(t, "--requirepass", password)
	for line, query := range map[string]string{"": "", "requirepass " + password: "", "requirepass own": "?sentinel_password=own"} {
		// One of the two Sentinels is down.
		hosts := testbed.FreeAddress() + "," + testbed.Sentinel(t, master, line).Addr
		wantOpen(t, Settings{Redis: "redis-sentinel://:" + password + "@" + hosts + "/fleet/1" + query})
		wantRefusal(t, Settings{Redis: "redis-sentinel://:wrong@" + hosts + "/fleet" + query}, "check the user, password")
	}
	_, _, err := (&Settings{Redis: "redis-sentinel://" + testbed.FreeAddress() + "/fleet"}).OpenRedis(t.Context())
	if !errors.Is(err, queue.ErrUnavailable) {
		t.Errorf("with no Sentinel up: %v", err)
	}
}

func TestClientCertificate(t *testing.T) {
	serverCert, serverKey := testbed.Certificate(t)
	cert, key := testbed.Certificate(t)
	server := testbed.Redis(t, "--port", "0", "--tls-port", "PORT", "--tls-cert-file", serverCert, "--tls-key-file", serverKey, "--tls-ca-cert-file", cert)
	url := "rediss://" + server.Addr
	wantOpen(t, Settings{Redis: url, RedisCA: serverCert, RedisCert: cert, RedisKey: key})
	for says, settings := range map[string]Settings{
		"asks for a client certificate": {Redis: url, RedisCA: serverCert},
		"does not accept":               {Redis: url, RedisCA: serverCert, RedisCert: serverCert, RedisKey: serverKey},
		"not trusted":                   {Redis: url, RedisCA: cert, RedisCert: cert, RedisKey: key},
		"does not match":                {Redis: url, RedisCert: cert, RedisKey: serverKey},
		"holds no certificate":          {Redis: url, RedisCA: key},
		"needs --redis-cert":            {Redis: url, RedisKey: key},
		"are for TLS":                   {Redis: server.Addr, RedisCert: cert},
	} {
		wantRefusal(t, settings, says)
	}

	sentinel := testbed.Sentinel(t, server, "port 0", "tls-port PORT", "tls-cert-file "+serverCert, "tls-key-file "+serverKey, "tls-ca-cert-file "+cert)
	wantOpen(t, Settings{Redis: "rediss-sentinel://" + sentinel.Addr + "/fleet", RedisCA: serverCert, RedisCert: cert, RedisKey: key})
}
