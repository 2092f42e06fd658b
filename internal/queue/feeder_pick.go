package queue

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/machine"
)

const (
	// idleRest follows a look at every queue that found nothing, and unfitRest one that found only other workers' tasks.
	idleRest  = 100 * time.Millisecond
	unfitRest = 500 * time.Millisecond
	errorRest = time.Second
	// strayTurn says that each so many looks start with the strays.
	strayTurn = 4
	// shunFor is how long a worker leaves a sweep's chores to others, after it failed at one.
	shunFor = 10 * time.Second
	// backlogLife is how long an unused backlog is remembered.
	backlogLife = 10 * time.Minute
)

// picker is what a Feeder remembers from one dequeue to the next.
type picker struct {
	looks, misses int
	rest          time.Duration
	offers        map[string]*usedOffer
	shunned       map[string]time.Time
}

type usedOffer struct {
	Offer
	queue string
	used  time.Time
}

func newPicker() picker {
	return picker{offers: make(map[string]*usedOffer), shunned: make(map[string]time.Time)}
}

// dequeue returns what asynq's script would: a task's message, or redis.Nil. asynq reckons the lease
// from before it asks, so after any wait the answer is Nil, and asynq asks again at once.
func (f *Feeder) dequeue(p *post) (any, error) {
	for start := time.Now(); f.feeding.Err() == nil && time.Since(start) < beatInterval; {
		answer, err := f.take(p)
		if err == nil && answer[0] == "roster" {
			err = f.beat(p)
		}
		f.mu.Lock()
		f.takeErr = err
		f.mu.Unlock()
		if err != nil {
			// asynq logs the error, but does not rest.
			machine.Sleep(f.feeding, errorRest)
			return nil, err
		}
		switch kind := answer[0]; kind {
		case "task":
			f.issue(answer[2], Ticket{Stray: answer[3] == "", Need: parseNeed(answer[3]), Revision: number(answer[4])})
			return answer[1], nil
		case "judge":
			p.lanes = append(p.lanes, answer[1])
		case "roster":
		case "top-up", "settle":
			entry := &Entry{OpenSweep: ledger.OpenSweep{Queue: p.queue, Mark: answer[1], ID: answer[2]}, Store: answer[3], redis: f.UniversalClient}
			f.doChore(entry, func() error {
				if kind == "settle" {
					return f.settle(entry, answer[4])
				}
				return f.topUp(entry, parseNeed(answer[5]))
			})
		default:
			f.miss(p, kind)
			return nil, redis.Nil
		}
	}
	return nil, redis.Nil
}

func (f *Feeder) take(p *post) ([]string, error) {
	f.picker.looks++
	version, roster, steady := p.view()
	args := []any{version, f.picker.looks%strayTurn == 0, !f.config.Alone}
	me := f.described()
	roster = append(roster.Sound(), &me)
	for _, lane := range p.lanes {
		// A roster that is still filling may lack the workers that fit better.
		need, verdict := parseNeed(lane), "no"
		if f.config.Alone || me.meets(need) || steady && slices.Contains(roster.Takers(need), &me) {
			verdict = "yes"
		}
		args = append(args, lane, verdict)
	}
	maps.DeleteFunc(f.picker.shunned, func(_ string, until time.Time) bool { return time.Now().After(until) })
	for mark := range f.picker.shunned {
		args = append(args, mark, "no")
	}
	// An answer that was not awaited would leave its task active with no worker.
	answer, err := takeScript.run(context.WithoutCancel(f.feeding), f.UniversalClient, p.queue, args...).StringSlice()
	return answer, Wrap(err)
}

func (f *Feeder) issue(taskID string, ticket Ticket) {
	f.picker.misses, f.picker.rest = 0, 0
	f.mu.Lock()
	defer f.mu.Unlock()
	f.tickets[taskID] = ticket
	f.busy++
}

// miss rests once every queue has been found without a task for this worker.
func (f *Feeder) miss(p *post, kind string) {
	rest := idleRest
	_, _, steady := p.view()
	switch {
	case kind == "empty":
		p.lanes = nil
		maps.DeleteFunc(f.picker.offers, func(_ string, o *usedOffer) bool { return o.queue == p.queue })
	case kind == "soon" && !f.described().Ailing, kind == "unfit" && !steady:
		f.expectWork()
	case kind == "unfit":
		rest = unfitRest
	}
	f.picker.rest = max(f.picker.rest, rest)
	if f.picker.misses++; f.picker.misses%len(f.posts) != 0 {
		return
	}
	if f.picker.misses == len(f.posts) {
		select {
		case f.drained <- struct{}{}:
		default:
		}
	}
	machine.Sleep(f.feeding, f.picker.rest)
	f.picker.rest = 0
}

func (f *Feeder) expectWork() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.lastBusy = time.Now()
}

// doChore runs while the worker has a free slot, so that on a worker with one slot no chore disturbs a timing.
func (f *Feeder) doChore(entry *Entry, chore func() error) {
	count := func(change int) {
		f.mu.Lock()
		defer f.mu.Unlock()
		f.busy += change
	}
	count(+1)
	defer count(-1)
	if err := chore(); err != nil && !errors.Is(err, context.Canceled) {
		f.config.Log.Warn("leaving a sweep's upkeep to other workers for now", "sweep", entry.ID, "error", err)
		f.picker.shunned[entry.Mark] = time.Now().Add(shunFor)
	}
}

func (f *Feeder) topUp(entry *Entry, need Need) error {
	maps.DeleteFunc(f.picker.offers, func(_ string, o *usedOffer) bool { return time.Since(o.used) > backlogLife })
	if f.picker.offers[entry.Mark] == nil {
		f.picker.offers[entry.Mark] = &usedOffer{queue: entry.Queue}
	}
	offer := f.picker.offers[entry.Mark]
	offer.used = time.Now()
	if err := entry.Look(f.feeding, &offer.Offer); err != nil {
		return err
	}
	plan, err := f.config.Plan(f.feeding, entry, offer.revision)
	if plan == nil {
		return err
	}
	f.expectWork()
	return (&Sweep{*entry, plan}).topUp(f.feeding, &offer.Offer, need)
}

// settle keeps its claim while it works, and stops if someone else has closed the sweep or renewed its offer.
func (f *Feeder) settle(entry *Entry, epoch string) error {
	delete(f.picker.offers, entry.Mark)
	ctx, cancel := context.WithCancel(f.feeding)
	defer cancel()
	go func() {
		for machine.Sleep(ctx, beatInterval) {
			if claimed, err := claimScript.did(ctx, entry.redis, entry.Queue, entry.Mark, epoch); !claimed && err == nil {
				cancel()
			}
		}
	}()
	return f.config.Settle(ctx, entry)
}
