package testbed

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"
)

// failoverTimeout allows for the 30 seconds that a Sentinel rests when it finds the machine overloaded.
const failoverTimeout = 2 * time.Minute

// Failover makes heir a replica of master, kills master, and waits until the Sentinel has promoted heir.
// Just before the kill it calls lastWrites, if given, while heir hears nothing.
func Failover(sentinel, master, heir *Service, lastWrites func()) error {
	ctx, cancel := context.WithTimeout(context.Background(), failoverTimeout)
	defer cancel()
	watcher := redis.NewSentinelClient(&redis.Options{Addr: sentinel.Addr})
	leader, follower := redis.NewClient(&redis.Options{Addr: master.Addr}), redis.NewClient(&redis.Options{Addr: heir.Addr})
	defer func() { _, _, _ = watcher.Close(), leader.Close(), follower.Close() }()
	until := func(what string, holds func() bool) error {
		for ; !holds(); time.Sleep(50 * time.Millisecond) {
			if ctx.Err() != nil {
				return fmt.Errorf("waited %s until %s", failoverTimeout, what)
			}
		}
		return nil
	}

	host, port, _ := net.SplitHostPort(master.Addr)
	err := errors.Join(
		follower.Do(ctx, "replicaof", host, port).Err(),
		until("the replica is in step", func() bool { return strings.Contains(follower.Info(ctx).Val(), "master_link_status:up") }),
		// A Sentinel looks for new replicas only every ten seconds, or after a reset.
		watcher.Reset(ctx, SentinelMaster).Err(),
		until("the Sentinel knows the replica", func() bool {
			replicas := watcher.Replicas(ctx, SentinelMaster).Val()
			return len(replicas) == 1 && replicas[0]["master-link-status"] == "ok"
		}))
	if err != nil {
		return err
	}
	if lastWrites != nil {
		// With a login that the master refuses, the replica cannot come back.
		if err := errors.Join(follower.ConfigSet(ctx, "masterauth", "none").Err(), leader.ClientKillByFilter(ctx, "TYPE", "replica").Err()); err != nil {
			return err
		}
		lastWrites()
	}
	master.Stop()
	return until("the replica is promoted", func() bool {
		return strings.Join(watcher.GetMasterAddrByName(ctx, SentinelMaster).Val(), ":") == heir.Addr
	})
}
