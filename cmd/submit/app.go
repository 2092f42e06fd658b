package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/time/rate"

	"github.com/colorfleet/colorfleet/cmd/internal/cli"
	"github.com/colorfleet/colorfleet/cmd/submit/internal/console"
	"github.com/colorfleet/colorfleet/cmd/submit/internal/embedded"
	"github.com/colorfleet/colorfleet/config"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/monitor"
	"github.com/colorfleet/colorfleet/internal/planner"
	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/internal/sweep"
)

// app is what the subcommands share.
type app struct {
	args     []string
	settings config.Settings
	shared   *pflag.FlagSet
	stdout   io.Writer
	console  *console.Console
	monitor  *monitor.Server
	embedded *embedded.Fleet
	// extension is what this command added to its sweep, if it may add to one.
	extension *planner.Saved
	closers   []func()
}

func (a *app) close() {
	for _, closer := range slices.Backward(a.closers) {
		closer()
	}
}

func (a *app) notef(format string, args ...any) { a.console.Note(fmt.Sprintf(format, args...)) }

// offline returns a fleet that can only find inputs. It does not retry, so that a wrong address fails at once.
func (a *app) offline() *sweep.Fleet {
	return &sweep.Fleet{Ledger: &ledger.Ledger{S3: sync.OnceValues(a.settings.OpenS3)}, Note: a.console.Note}
}

func (a *app) library(fleet *sweep.Fleet) *planner.Library {
	return &planner.Library{Ledger: fleet.Ledger, Note: fleet.Note}
}

// redisNeed says whether a command can do without the Redis that it was given.
type redisNeed bool

const (
	needsRedis  redisNeed = true
	storeWillDo redisNeed = false
)

// connect makes sure, within seconds, that the store and Redis answer. From then on, outages of the store are waited out.
func (a *app) connect(ctx context.Context, need redisNeed) (fleet *sweep.Fleet, err error) {
	if err := a.settings.Check(); err != nil {
		return nil, err
	}
	fleet = a.offline()
	if fleet.Store, err = a.settings.OpenStore(); err != nil {
		return nil, err
	}
	if a.settings.Redis != "" {
		client, warning, err := a.settings.OpenRedis(ctx)
		switch {
		case err == nil:
			fleet.Redis, a.closers = client, append(a.closers, func() { _ = client.Close() })
		case need == storeWillDo && (errors.Is(err, queue.ErrUnavailable) || errors.Is(err, queue.ErrReplica)):
			warning = err.Error() + "; going by the store alone"
		default:
			return nil, err
		}
		if warning != "" {
			a.notef("warning: %s", warning)
		}
	}
	fleet.Colorers = a.ownColorers
	occasionally := &rate.Sometimes{Interval: 30 * time.Second}
	fleet.Patience = a.settings.StoragePatience
	fleet.OnRetry = func(err error) { occasionally.Do(func() { a.notef("retrying: %v", err) }) }
	return fleet, ledger.Probe(ctx, fleet.Store)
}

// open connects and reads the plan of a sweep that is to be run.
func (a *app) open(ctx context.Context, id string) (*sweep.Fleet, *ledger.Plan, error) {
	fleet, err := a.connect(ctx, needsRedis)
	if err != nil {
		return nil, nil, err
	}
	plan, err := fleet.Sweep(ctx, id)
	return fleet, plan, err
}

// track connects and opens a sweep that is only to be read or stopped.
func (a *app) track(ctx context.Context, id string) (*sweep.Fleet, *sweep.Tracker, error) {
	fleet, err := a.connect(ctx, storeWillDo)
	if err != nil {
		return nil, nil, err
	}
	tracker, err := fleet.Track(ctx, id)
	return fleet, tracker, err
}

// embed gives a fleet without Redis a Redis and a worker in this process.
func (a *app) embed(ctx context.Context, fleet *sweep.Fleet, plan *ledger.Plan) error {
	if err := a.settings.PrepareCache(); err != nil {
		return err
	}
	// What goes wrong with a task reaches the user through its results.
	log := slog.New(slog.NewTextHandler(a.console, &slog.HandlerOptions{Level: slog.LevelError}))
	local, err := embedded.Start(ctx, &a.settings, fleet.Ledger, plan, log)
	if err == nil {
		a.embedded, fleet.Redis, a.closers = local, local.Redis, append(a.closers, local.Close)
		fleet.Embedded = true
	}
	return err
}

// command returns a line that runs submit with the given words, and with the shared flags of this run.
func (a *app) command(words ...string) string {
	a.shared.VisitAll(func(flag *pflag.Flag) {
		if flag.Changed && flag.Value.Type() == "bool" {
			words = append(words, "--"+flag.Name+"="+flag.Value.String())
		} else if flag.Changed {
			words = append(words, "--"+flag.Name, flag.Value.String())
		}
	})
	return commandLine(words)
}

func commandLine(words []string) string {
	program := cli.Quote(os.Args[0])
	if strings.Contains(program, "go-build") {
		program = "go run ./cmd/submit"
	}
	shown := make([]string, len(words))
	for i, word := range words {
		shown[i] = cli.Redact(word)
		// The address of a webhook is itself the secret.
		if i > 0 && words[i-1] == "--notify" {
			shown[i] = "URL"
		} else if strings.HasPrefix(word, "--notify=") {
			shown[i] = "--notify=URL"
		}
	}
	return program + " " + cli.Quote(shown...)
}

// takes is a check of a command's argument count whose error shows the usage.
func takes(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fmt.Errorf("usage: %s", cmd.UseLine())
		}
		return nil
	}
}
