package queue

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
)

// Logger passes asynq's and go-redis's messages to slog. All but errors go to
// the debug level, since the handler says the same with the task's name.
type Logger struct{ Log *slog.Logger }

// Debug drops asynq's message for each idle poll.
func (Logger) Debug(...any) {}

// Info implements asynq.Logger.
func (l Logger) Info(args ...any) { l.Log.Debug(fmt.Sprint(args...)) }

// Warn implements asynq.Logger.
func (l Logger) Warn(args ...any) { l.Log.Debug(fmt.Sprint(args...)) }

// Error implements asynq.Logger.
func (l Logger) Error(args ...any) {
	// The Feeder refuses that subscription on purpose.
	if text := fmt.Sprint(args...); !strings.HasPrefix(text, "cannot subscribe to cancel") {
		_, explained := explain(errors.New(text))
		l.Log.Warn("trouble with Redis", "error", explained)
	}
}

// Fatal implements asynq.Logger.
func (l Logger) Fatal(args ...any) { l.Log.Error(fmt.Sprint(args...)) }

// Printf implements go-redis's logger.
func (l Logger) Printf(_ context.Context, format string, args ...any) {
	l.Log.Debug(fmt.Sprintf(format, args...))
}
