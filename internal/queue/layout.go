package queue

import (
	"context"
	"embed"
	"sync"

	"github.com/redis/go-redis/v9"
)

// This file, message.go and the scripts know how asynq keeps tasks in Redis, for what its
// API lacks or makes costly. The tests hold them to the asynq version in use.

func asynqKey(queue, part string) string { return "asynq:{" + queue + "}:" + part }

//go:embed lua
var sources embed.FS

// script is a file in lua/, which says what it does. It is loaded on first use, since each run's process starts this program anew.
type script func() *redis.Script

var (
	assignScript   = newScript("assign")
	beatScript     = newScript("beat")
	claimScript    = newScript("claim")
	lookScript     = newScript("look")
	offerScript    = newScript("offer")
	probeScript    = newScript("probe")
	recoverScript  = newScript("recover")
	registerScript = newScript("register")
	removeScript   = newScript("remove")
	renewScript    = newScript("renew")
	rosterScript   = newScript("roster")
	scanScript     = newScript("scan")
	takeScript     = newScript("take")
	topUpScript    = newScript("topup")
	withdrawScript = newScript("withdraw")
)

func newScript(name string) script {
	return sync.OnceValue(func() *redis.Script { return redis.NewScript(source("prelude") + source(name)) })
}

func source(name string) string {
	text, err := sources.ReadFile("lua/" + name + ".lua")
	if err != nil {
		panic(err)
	}
	return string(text)
}

func (s script) run(ctx context.Context, client redis.Scripter, queue string, args ...any) *redis.Cmd {
	return s().Run(ctx, client, []string{asynqKey(queue, ""), "colorfleet:{" + queue + "}:"}, args...)
}

// did runs a script that says whether it made its change.
func (s script) did(ctx context.Context, client redis.Scripter, queue string, args ...any) (bool, error) {
	changed, err := s.run(ctx, client, queue, args...).Bool()
	return changed, Wrap(err)
}
