package tasks

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/colorfleet/colorfleet/internal/catalog"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/internal/runner"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// job is one attempt at a task.
type job struct {
	*Server
	sweep   *cachedPlan
	index   int
	task    *results.Task
	options results.RunOptions
	input   *results.Graph
	storeID string
	share   *queue.Sweep
	ticket  queue.Ticket

	// remaining holds the thread counts that lack a result.
	remaining []int
	// processors is what each run gets.
	processors runner.Processors
	watch      *watch
	// lastColoring is the key of the coloring that the job stored last.
	lastColoring string
}

func (s *Server) newJob(plan *cachedPlan, payload *queue.Payload, ticket queue.Ticket) *job {
	task := plan.Task(payload.Task)
	return &job{
		Server: s, sweep: plan, index: payload.Task, task: &task, options: plan.OptionsOf(payload.Task), input: &plan.Graphs[task.Graph],
		storeID: payload.Store, share: queue.ForSweep(s.config.Redis, payload.Store, plan.Plan), ticket: ticket,
	}
}

func (j *job) do(ctx context.Context) error {
	if canceled, err := dropIfCanceled(ctx, j.ledger, &j.share.Entry); canceled || err != nil {
		return err
	}
	watched := j.startWatch(ctx)
	err := j.runRemaining(watched)
	j.watch.stop()
	if err == nil || !errors.Is(context.Cause(watched), errSweepCanceled) {
		return err
	}
	// A resume that came at once saw this task still active, and did not enqueue it.
	if canceled, err := dropIfCanceled(ctx, j.ledger, &j.share.Entry); !canceled {
		return cmp.Or(err, errHandedBack)
	}
	j.config.Log.Info("task canceled", "sweep", j.sweep.ID, "graph", j.input.Name, "setting", j.task.Label)
	return nil
}

func (j *job) runRemaining(ctx context.Context) error {
	reserved, release, err := j.reserve(ctx)
	if err != nil {
		return err
	}
	defer release()
	// This comes after the wait, in which an earlier attempt may have finished.
	if err := j.findRemaining(ctx); err != nil || len(j.remaining) == 0 {
		return err
	}

	graph, err := j.open(ctx, reserved)
	err = j.seekMemory(ctx, err)
	if failure, ok := errors.AsType[*runner.Failure](err); ok {
		return cmp.Or(j.failRemaining(ctx, failure), error(finalError{failure}))
	}
	if err != nil {
		return err
	}
	defer graph.Close()
	labels, err := j.storeLabels(ctx, graph)
	if err != nil {
		return err
	}

	var firstFailure error
	for len(j.remaining) > 0 {
		result := j.newResult()
		j.watch.enter(fmt.Sprintf("coloring, threads=%d", result.Threads))
		found, err := graph.Run(ctx, result, j.options, j.processors)
		err = j.seekMemory(ctx, j.blameColorer(err))
		if failure, ok := errors.AsType[*runner.Failure](err); ok {
			result.Status, result.Error = failure.Status, failure.Cause
			firstFailure, err = cmp.Or(firstFailure, error(finalError{failure})), nil
		} else if err == nil {
			result.Status, result.Labels = results.OK, labels
		}
		if err != nil {
			return err
		}
		if err := j.finishRun(ctx, result, found); err != nil {
			return err
		}
	}
	return firstFailure
}

func (j *job) findRemaining(ctx context.Context) error {
	for _, threads := range j.task.Threads {
		done, err := j.ledger.Exists(ctx, j.task.ResultKey(threads))
		if err != nil {
			return err
		}
		if !done {
			j.remaining = append(j.remaining, threads)
		}
	}
	return nil
}

// reserve waits for the task's processors, and returns them all for parsing. A
// lone task reserves the whole machine, and is pinned only if its sweep asks.
func (j *job) reserve(ctx context.Context) (all runner.Processors, release func(), err error) {
	wanted, shared := j.machine.HostCores, j.config.Concurrency > 1
	if shared && j.options.Cores > 0 {
		wanted = j.options.Cores
	} else if shared && !slices.Contains(j.task.Threads, results.AutoThreads) {
		wanted = slices.Max(j.task.Threads)
	}
	waiting, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	defer context.AfterFunc(j.accepting, func() { cancel(errHandedBack) })()
	ids, release, err := j.pool.Reserve(waiting, wanted)
	if err != nil {
		return all, nil, context.Cause(waiting)
	}
	j.watch.enter("loading the graph")
	all = runner.Processors{Count: len(ids)}
	if shared {
		all.Pinned = ids
	}
	j.processors = all
	if confined := min(j.options.Cores, len(ids)); confined > 0 {
		j.processors = runner.Processors{Count: confined, Pinned: ids[:confined]}
	}
	return all, release, nil
}

func (j *job) open(ctx context.Context, processors runner.Processors) (graph *runner.Graph, err error) {
	// No graph is loaded for a colorer that cannot run.
	if _, err := j.runner.Program(j.task.Setting); err != nil {
		return nil, j.blameColorer(err)
	}
	if err = j.ledger.CheckInput(ctx, j.input); err == nil {
		graph, err = j.runner.Open(ctx, runner.Source{
			Input: j.input, Options: j.sweep.ReadingOf(j.task.Graph), Setting: j.task.Setting, Store: j.storeID,
			Download: j.ledger.Download,
		}, processors)
	}
	if errors.Is(err, ledger.ErrInputChanged) {
		return nil, asFailure(err)
	}
	if j.input.Bucket != "" && errors.Is(err, objstore.ErrRefused) {
		return nil, inputError{err}
	}
	return graph, err
}

// blameColorer leaves a task whose colorer is missing to other workers, if there can be any.
func (j *job) blameColorer(err error) error {
	switch {
	case !errors.Is(err, catalog.ErrMissing):
		return err
	case j.config.Alone:
		return asFailure(err)
	}
	return fmt.Errorf("%w: %w", errUnfit, err)
}

func asFailure(err error) *runner.Failure {
	return &runner.Failure{Status: results.Failed, Cause: err.Error()}
}

// seekMemory leaves a task that ran out of memory to a worker with a higher limit, if there is one.
func (j *job) seekMemory(ctx context.Context, err error) error {
	failure, failed := errors.AsType[*runner.Failure](err)
	if failed && failure.Status == results.OutOfMemory && j.feeder.LeaveToRoomier(ctx, j.share, j.index, j.ticket) {
		return errNeedsMemory
	}
	return err
}

// newResult starts the result of the first remaining run.
func (j *job) newResult() *results.Result {
	cores := cmp.Or(j.processors.Count, j.machine.HostCores)
	result := j.sweep.NewResult(j.task, cmp.Or(j.remaining[0], cores))
	result.Machine, result.Cores, result.Started = j.machine, cores, time.Now().UTC()
	result.Oversubscribed = result.Threads > cores
	return result
}
