package queue

import (
	"context"
	"errors"
	"fmt"

	"github.com/redis/go-redis/v9"
)

// tryWrite is judged as a write, by a script, to both kinds of key, and changes nothing.
func tryWrite(ctx context.Context, client redis.Scripter) error {
	const script = `return redis.call("SET", KEYS[1], "", "XX") or redis.call("SET", KEYS[2], "", "XX") or 0`
	return client.Eval(ctx, script, []string{"asynq:probe", "colorfleet:probe"}).Err()
}

// Check finds out whether the server at an address can carry a fleet. Its error is ErrUnavailable
// unless it is final. A warning is for a server that will do for some purposes, or for now.
func Check(ctx context.Context, client *redis.Client, address string) (warning string, err error) {
	if err := client.Ping(ctx).Err(); err != nil {
		return "", AtStart(address, err)
	}
	// A restricted user may not ask, and then nothing is known.
	info := client.InfoMap(ctx)
	version := info.Item("Server", "redis_version")
	var major, minor int
	if n, _ := fmt.Sscanf(version, "%d.%d", &major, &minor); n == 2 && major*100+minor < 602 {
		return "", fmt.Errorf("the Redis at %s is version %s, and colorfleet needs 6.2 or newer", address, version)
	}
	if info.Item("Replication", "role") == "slave" {
		return "", AtStart(address, ErrReplica)
	}
	if err := tryWrite(ctx, client); err != nil {
		final, explained := explain(err)
		if _, answered := errors.AsType[redis.Error](err); final || !answered {
			return "", AtStart(address, err)
		}
		return fmt.Sprintf("the Redis at %s takes no new work: %v", address, explained), nil
	}
	if policy := info.Item("Memory", "maxmemory_policy"); policy != "" && policy != "noeviction" {
		warning = "Redis has maxmemory-policy " + policy + " and may drop tasks; set it to noeviction"
	}
	return warning, nil
}
