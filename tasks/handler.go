package tasks

import (
	"context"
	"errors"
	"fmt"

	"github.com/hibiken/asynq"

	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/internal/queue"
)

// handle may be called twice for a task, even at once: it does only the runs that lack a result.
func (s *Server) handle(ctx context.Context, task *asynq.Task) error {
	s.count(+1)
	defer s.count(-1)
	// asynq ends its context after 30 seconds without Redis. That is no reason
	// to throw away hours of work, whose result needs only the store.
	ctx, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	defer cancel(nil)
	defer context.AfterFunc(s.alive, func() { cancel(errHandedBack) })()

	id, _ := asynq.GetTaskID(ctx)
	log := s.config.Log.With("task", id)
	err := s.attempt(ctx, task, s.feeder.Ticket(id))
	s.feeder.Done(!errors.Is(err, errUnfit))
	switch {
	case err == nil:
		s.unfitInARow.Store(0)
		return nil
	case errors.Is(err, errNeedsMemory):
		log.Info("task left for a worker with a higher memory limit")
		return fmt.Errorf("%s: %w", s.machine.Host, err)
	case ctx.Err() != nil || errors.Is(err, errHandedBack):
		log.Info("task handed back")
		return errHandedBack
	case errors.Is(err, asynq.SkipRetry):
		log.Warn("task failed", "error", err)
		return err
	case errors.Is(err, errUnfit):
		log.Error("task left for another worker", "error", err)
		// A worker that fails at once would otherwise race the healthy ones through the queue.
		machine.Sleep(s.accepting, unfitPause(s.unfitInARow.Add(1)))
		return fmt.Errorf("%s: %w", s.machine.Host, err)
	default:
		log.Warn("task will be retried", "error", err)
		return err
	}
}

func (s *Server) attempt(ctx context.Context, task *asynq.Task, ticket queue.Ticket) error {
	if task.Type() != Type {
		return finalError{fmt.Errorf("unknown task type %q: this worker takes %s", task.Type(), Type)}
	}
	payload, err := queue.DecodePayload(task.Payload())
	if err != nil {
		return finalError{err}
	}
	plan, err := s.planFor(ctx, payload, ticket)
	if err != nil {
		return markUnfit(err)
	}
	job := s.newJob(plan, payload, ticket)
	err = markUnfit(job.do(ctx))
	if err == nil || errors.Is(err, asynq.SkipRetry) || !usesRetry(err) || ctx.Err() != nil {
		return err
	}
	if s.accepting.Err() != nil {
		// The signal that stops a worker may have reached its run too, as under Slurm.
		return errHandedBack
	}
	if retried, _ := asynq.GetRetryCount(ctx); retried >= plan.Retries {
		err = fmt.Errorf("gave up after %d retries: %w", retried, err)
		// If the store is what failed, the archive keeps the cause until submit can store it.
		_ = job.failRemaining(ctx, asFailure(err))
		return finalError{err}
	}
	return err
}
