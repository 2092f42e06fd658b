// Package cli holds what both programs share: their exit codes, and how a command's error reaches the user.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/redis/go-redis/v9"
	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/internal/lazy"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/objstore"
)

// The exit codes.
const (
	ExitOK          = 0
	ExitNotOK       = 1
	ExitUsage       = 2
	ExitUnreachable = 3
	ExitInterrupted = 130
)

// StopSignals returns the signals that ask a program to stop. A hang-up is one, except under nohup.
func StopSignals() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) {
		return []os.Signal{os.Interrupt, syscall.SIGTERM}
	}
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
}

// NotOKError is for a command that did its work and found a run or a coloring that is not ok.
type NotOKError struct{ Err error }

func (e NotOKError) Error() string { return e.Err.Error() }

// ExitCode returns the exit code for a command's error.
func ExitCode(err error) int {
	switch _, notOK := errors.AsType[NotOKError](err); {
	case err == nil:
		return ExitOK
	case errors.Is(err, context.Canceled):
		return ExitInterrupted
	case notOK:
		return ExitNotOK
	case errors.Is(err, objstore.ErrUnavailable), errors.Is(err, queue.ErrUnavailable):
		return ExitUnreachable
	}
	return ExitUsage
}

// Execute runs a command, prints its error as one line, and returns the exit code.
func Execute(ctx context.Context, root *cobra.Command, args []string, stdout, stderr io.Writer) int {
	// go-redis would log each failed dial beside the one error that matters.
	redis.SetLogger(queue.Logger{Log: slog.New(slog.DiscardHandler)})
	root.Version, root.SilenceErrors, root.SilenceUsage = machine.Version(), true, true
	root.SetVersionTemplate("colorfleet {{.Name}} {{.Version}}\n")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see `%s --help`", err, cmd.CommandPath())
	})
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	if err != nil {
		message := strings.ReplaceAll(err.Error(), context.Canceled.Error(), "interrupted")
		fmt.Fprintf(stderr, "%s: %s\n", root.Name(), wording.Printable(Redact(strings.ReplaceAll(message, "\n", "; "))))
	}
	return ExitCode(err)
}

var urlPassword = lazy.Regexp(`((?:://|^|[\s="])[^\s:/@="]*:)(?:[^/\s]\S*)@`)

var queryPassword = lazy.Regexp(`([?&]\w*password=)[^&\s"]+`)

// Redact hides the passwords of any URL in a text, with or without its scheme.
func Redact(text string) string {
	return urlPassword().ReplaceAllString(queryPassword().ReplaceAllString(text, "${1}xxxxx"), "${1}xxxxx@")
}

var plainWord = lazy.Regexp(`^[\w@%+=:,./-]+$`)

// Quote joins words into a line that a POSIX shell splits into the same words.
func Quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = word; !plainWord().MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
