package queue

import (
	"context"
	"encoding/json"
	"errors"
	"sync"
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/machine"
)

const (
	beatInterval = time.Second
	beatTimeout  = 4 * time.Second
	// workerLife is how long a silent worker counts as alive, and so how long another must listen before it judges.
	workerLife = 15 * time.Second
	// rosterFills is how long after a start, a wipe or an outage every live worker has had its turn to beat.
	rosterFills = 2 * time.Second
	// describeEvery is the beats between two looks at the worker's colorers.
	describeEvery = 5
	// surveyPause is how long a worker that could not list the store leaves surveys to the others.
	surveyPause = time.Minute
)

// post is a worker's standing in one of its queues.
type post struct {
	queue string
	// lanes holds those that take.lua has asked about. It belongs to the picker.
	lanes []string

	// beats lets one beat be under way at a time, and mu guards the rest.
	beats, mu sync.Mutex
	version   string
	roster    Roster
	// since and last bound the worker's unbroken contact, in milliseconds of Redis's clock.
	since, last int64
	// noSurveyUntil is far off while a survey is under way.
	noSurveyUntil time.Time
}

// view returns the roster, which must not be changed, and whether it has had time to fill.
func (p *post) view() (version string, roster Roster, steady bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.version, p.roster, p.last-p.since >= rosterFills.Milliseconds()
}

func (f *Feeder) keepBeating() {
	for beats := 1; machine.Sleep(f.beating, beatInterval); beats++ {
		if beats%describeEvery == 0 && !f.config.Alone {
			profile := f.config.Describe()
			f.mu.Lock()
			f.profile = profile
			f.mu.Unlock()
		}
		f.beatAll()
	}
}

// beatAll leaves errors to the dequeue and to asynq's own heartbeat, which meet the same and log them.
func (f *Feeder) beatAll() {
	for _, p := range f.posts {
		_ = f.beat(p)
	}
}

func (f *Feeder) beat(p *post) error {
	p.beats.Lock()
	defer p.beats.Unlock()
	ctx, cancel := context.WithTimeout(f.beating, beatTimeout)
	defer cancel()
	profile, err := json.Marshal(f.described())
	if err != nil {
		return err
	}
	p.mu.Lock()
	// Workers of other stores may share the queue, so each store has its own surveys.
	store := ""
	if !f.config.Alone && f.feeding.Err() == nil && time.Now().After(p.noSurveyUntil) {
		store = ledger.Digest(f.config.Ledger.Store.String())[:markLength]
	}
	args := []any{f.id, profile, p.version, store, p.since, p.last, workerLife.Milliseconds()}
	p.mu.Unlock()

	text, err := beatScript.run(ctx, f.UniversalClient, p.queue, args...).Slice()
	if err != nil {
		return Wrap(err)
	}
	answer := readBeat(text)
	p.mu.Lock()
	if p.last, p.since = answer.now, answer.since; answer.version != p.version {
		p.version, p.roster = answer.version, decodeRoster(answer.profiles)
	}
	if answer.survey {
		p.noSurveyUntil = time.Now().Add(noTimeout)
		f.loops.Go(func() { f.survey(p) })
	}
	p.mu.Unlock()
	for _, id := range answer.silent {
		err = errors.Join(err, f.recoverTask(ctx, p.queue, id, time.UnixMilli(answer.now)))
	}
	return err
}

type beatAnswer struct {
	now, since int64
	version    string
	// survey says that it is this worker's turn to look for open sweeps.
	survey           bool
	profiles, silent []string
}

func readBeat(fields []any) (answer beatAnswer) {
	field := func(i int) *redis.Cmd { return redis.NewCmdResult(fields[i], nil) }
	answer.now, _ = field(0).Int64()
	answer.since, _ = field(1).Int64()
	answer.version, _ = field(2).Text()
	answer.survey, _ = field(3).Bool()
	answer.profiles, _ = field(4).StringSlice()
	answer.silent, _ = field(5).StringSlice()
	return answer
}

// recoverTask counts the return as a retry, so that a graph that kills its workers cannot go round for ever.
func (f *Feeder) recoverTask(ctx context.Context, queue, id string, now time.Time) error {
	stored, err := f.HGet(ctx, asynqKey(queue, "t:"+id), "msg").Bytes()
	if err != nil && !errors.Is(err, redis.Nil) {
		return Wrap(err)
	}
	before := message(stored)
	after, state := before.withText(errorField, asynq.ErrLeaseExpired.Error()).withNumber(failedAtField, now.Unix()), "archived"
	if retried := before.number(retriedField); retried < max(before.number(maxRetryField)-1, 1) {
		after, state = after.withNumber(retriedField, retried+1), "pending"
	}
	recovered, err := recoverScript.did(ctx, f.UniversalClient, queue, id, state, stored, []byte(after))
	if recovered && state == "pending" {
		f.config.Log.Warn("recovering a task whose worker went silent", "task", id)
	} else if recovered {
		f.config.Log.Warn("giving up a task whose workers keep going silent", "task", id)
	}
	return err
}

// survey enters the open sweeps that Redis has forgotten. It is all that an idle fleet asks of the store.
func (f *Feeder) survey(p *post) {
	var pause time.Duration
	if err := f.registerOpenSweeps(f.feeding, p.queue); err != nil && f.feeding.Err() == nil {
		f.config.Log.Warn("cannot look for sweeps that Redis has lost", "error", err)
		pause = surveyPause
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.noSurveyUntil = time.Now().Add(pause)
}

func (f *Feeder) registerOpenSweeps(ctx context.Context, queue string) error {
	open, err := f.config.Ledger.OpenSweeps(ctx, queue)
	if err != nil || len(open) == 0 {
		return err
	}
	storeID, err := f.config.Ledger.StoreID(ctx)
	for _, sweep := range open {
		if err == nil {
			_, err = registerScript.did(ctx, f.UniversalClient, queue, sweep.Mark, sweep.ID, storeID)
		}
	}
	return err
}
