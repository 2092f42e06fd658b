package main

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/colorfleet/colorfleet/config"
	"github.com/colorfleet/colorfleet/internal/queue"
)

const maxQueueWeight = 1000

type options struct {
	config.Settings
	concurrency                         int
	grace, exitWhenIdle                 time.Duration
	queues, listen, logFormat, logLevel string
}

func (o *options) addFlags(flags *pflag.FlagSet) {
	o.AddFlags(flags)
	flags.IntVar(&o.concurrency, "concurrency", 1, "tasks at once; each gets cores of its own")
	flags.StringVar(&o.queues, "queues", queue.Default, "queues to serve, with optional weights, as in big=3,default=1")
	flags.DurationVar(&o.grace, "grace", 8*time.Second, "after SIGTERM or Ctrl-C, how long a task may go on before it is handed back")
	flags.DurationVar(&o.exitWhenIdle, "exit-when-idle", 0, "exit after having nothing to do for so long, such as 10m (default never)")
	flags.StringVar(&o.listen, "listen", "", "serve /healthz and /metrics on this `address`, such as 127.0.0.1:9100")
	flags.StringVar(&o.logFormat, "log-format", "text", "text or json")
	flags.StringVar(&o.logLevel, "log-level", "info", "debug, info, warn or error")
}

func (o *options) check() error {
	switch {
	case o.Redis == "":
		return errors.New("a worker needs --redis and --store; to color on one machine, submit alone will do")
	case o.concurrency < 1:
		return fmt.Errorf("--concurrency %d must be at least 1", o.concurrency)
	case o.grace < 0:
		return fmt.Errorf("--grace %s is negative", o.grace)
	case o.exitWhenIdle < 0:
		return fmt.Errorf("--exit-when-idle %s is negative", o.exitWhenIdle)
	}
	return o.Check()
}

func parseQueues(list string) (map[string]int, error) {
	weights := make(map[string]int)
	for item := range strings.SplitSeq(list, ",") {
		name, weightText, weighted := strings.Cut(strings.Replace(strings.TrimSpace(item), ":", "=", 1), "=")
		if err := queue.CheckName(name); err != nil {
			return nil, fmt.Errorf("--queues: %w", err)
		}
		if !weighted {
			weightText = "1"
		}
		weight, err := strconv.Atoi(weightText)
		if err != nil || weight < 1 || weight > maxQueueWeight {
			return nil, fmt.Errorf("--queues %q: a weight is a whole number from 1 to %d", item, maxQueueWeight)
		}
		weights[name] = weight
	}
	return weights, nil
}

func (o *options) logger(out io.Writer) (*slog.Logger, error) {
	var level slog.Level
	if err := level.UnmarshalText([]byte(o.logLevel)); err != nil {
		return nil, fmt.Errorf("--log-level %q: give debug, info, warn or error", o.logLevel)
	}
	switch opts := (&slog.HandlerOptions{Level: level}); o.logFormat {
	case "text":
		return slog.New(slog.NewTextHandler(out, opts)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(out, opts)), nil
	}
	return nil, fmt.Errorf("--log-format %q: give text or json", o.logFormat)
}
