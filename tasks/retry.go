package tasks

import (
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/hibiken/asynq"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/runner"
	"github.com/colorfleet/colorfleet/objstore"
)

const (
	firstRetryDelay   = 2 * time.Second
	longestRetryDelay = 5 * time.Minute
	unfitDelay        = 5 * time.Second
	longestUnfitPause = 30 * time.Second

	// forwardInterval is how often asynq moves due retries into the queue.
	forwardInterval = time.Second
)

// These errors return a task to the queue without using one of its retries.
var (
	errHandedBack  = errors.New("handed back by its worker")
	errUnfit       = errors.New("the worker cannot run the task")
	errNeedsMemory = fmt.Errorf("out of memory, and %w for one with a higher limit", errHandedBack)
)

// finalError sends a task to the archive, with its text as the cause there.
type finalError struct{ error }

func (e finalError) Unwrap() []error { return []error{e.error, asynq.SkipRetry} }

// inputError hides the kind of an error that is about one input, and would be the same on any worker.
type inputError struct{ error }

// markUnfit marks the errors that are this worker's own: its credentials, its settings and its disk.
// A full disk is not among them, since it may be one graph that no worker has room for.
func markUnfit(err error) error {
	_, local := errors.AsType[*fs.PathError](err)
	local = local && !errors.Is(err, objstore.ErrUnavailable) && !runner.DiskFull(err)
	if !errors.Is(err, asynq.SkipRetry) && (local || errors.Is(err, objstore.ErrRefused) || errors.Is(err, ledger.ErrNoService)) {
		return fmt.Errorf("%w: %w", errUnfit, err)
	}
	return err
}

func unfitPause(inARow int32) time.Duration {
	return min(time.Second<<min(inARow-1, 16), longestUnfitPause)
}

func usesRetry(err error) bool {
	return !errors.Is(err, errHandedBack) && !errors.Is(err, errUnfit)
}

func retryDelay(retried int, err error) time.Duration {
	switch {
	case errors.Is(err, asynq.ErrLeaseExpired), errors.Is(err, errHandedBack):
		return 0
	case errors.Is(err, errUnfit):
		return unfitDelay
	}
	return min(firstRetryDelay<<min(retried, 16), longestRetryDelay)
}
