package queue

import (
	"context"
	"crypto/rand"
	"errors"
	"slices"
	"strconv"
)

const (
	// windowSize is how many tasks of a lane go into asynq at a time.
	windowSize = 32
	// batchSize is the most tasks that one request names, so that none takes long on a slow link.
	batchSize = 2000
)

// Offer is what Redis held of a sweep at one moment. The zero Offer is that of a sweep that Redis does not hold.
type Offer struct {
	// Epoch is new for each offer.
	Epoch string
	// Lost is how many tasks were missing from Redis, if the offer was made to bring them back.
	Lost int

	// revision is how many extensions the plan had.
	revision int
	// lifted is the stamp of the last cancel that a resume lifted.
	lifted string
	left   map[Need]int
	packed []byte
	// backlog is packed, once it has been needed.
	backlog *backlog
}

// Lifts reports whether the cancel with the given stamp is over, although a shared disk may still show it.
func (o *Offer) Lifts(stamp string) bool { return stamp != "" && stamp == o.lifted }

// Look brings an offer up to date.
func (e *Entry) Look(ctx context.Context, o *Offer) error {
	fields, err := lookScript.run(ctx, e.redis, e.Queue, e.Mark, o.Epoch).StringSlice()
	if err != nil {
		return Wrap(err)
	}
	if fields[0] != o.Epoch {
		*o = Offer{Epoch: fields[0], revision: number(fields[1]), Lost: number(fields[2]), lifted: fields[3], packed: []byte(fields[4])}
	}
	o.left = make(map[Need]int)
	for lane := range slices.Chunk(fields[5:], 2) {
		if left := number(lane[1]); left > 0 {
			o.left[parseNeed(lane[0])] = left
		}
	}
	return nil
}

// number reads what a script wrote.
func number(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

// waiting returns the ranks of the tasks that are left in a lane's backlog.
func (s *Sweep) waiting(o *Offer, need Need) (ranks []int32, err error) {
	if s.plan.Extensions() < o.revision {
		return nil, Wrap(errors.New("the sweep has grown, and the store does not show that yet"))
	}
	if o.backlog == nil {
		if o.backlog, err = decodeBacklog(s.plan, o.packed); err != nil {
			return nil, err
		}
	}
	return o.backlog.last(need, o.left[need])
}

// Renewal is a new offer for a sweep.
type Renewal struct {
	// Wanted is the new backlog.
	Wanted []int32
	// Held is the tasks that asynq has already.
	Held []int
	// Lost is for Offer.Lost, and Lifted is the stamp of a cancel that has just been lifted.
	Lost   int
	Lifted string
}

// Renew replaces the offer that the caller saw, and fills the windows. It reports false if that offer is no longer Redis's.
func (s *Sweep) Renew(ctx context.Context, o *Offer, renewal Renewal) (bool, error) {
	next := Offer{Epoch: rand.Text(), Lost: renewal.Lost, revision: s.plan.Extensions(), lifted: renewal.Lifted, left: make(map[Need]int)}
	next.backlog = newBacklog(s.plan, renewal.Wanted)
	packed, err := next.backlog.encode(s.plan)
	if err != nil {
		return false, err
	}
	args := []any{s.Mark, o.Epoch, next.lifted, next.Epoch, s.ID, s.Store, next.revision, next.Lost, packed}
	for need, ranks := range next.backlog.ranks {
		args, next.left[need] = append(args, need.lane(), len(ranks)), len(ranks)
	}
	if replaced, err := offerScript.did(ctx, s.redis, s.Queue, args...); !replaced {
		return false, err
	}
	*o = next
	if err := s.Adopt(ctx, renewal.Held); err != nil {
		return true, err
	}
	for need := range o.left {
		if err := s.topUp(ctx, o, need); err != nil {
			return true, err
		}
	}
	return true, nil
}

// Adopt puts tasks that asynq holds into the sweep's windows, ahead of its backlog. Those that are there already keep their rank.
func (s *Sweep) Adopt(ctx context.Context, tasks []int) error {
	rank := -len(tasks)
	for batch := range slices.Chunk(inRunningOrder(s.plan, tasks), batchSize) {
		args := []any{s.Mark, ""}
		for _, task := range batch {
			args, rank = append(args, s.TaskID(task), rank, NeedOf(s.plan, task).lane()), rank+1
		}
		if open, err := assignScript.did(ctx, s.redis, s.Queue, args...); !open {
			return err
		}
	}
	return nil
}

// topUp does nothing if someone else has topped the lane up since the offer was seen.
func (s *Sweep) topUp(ctx context.Context, o *Offer, need Need) error {
	if o.left[need] == 0 {
		return nil
	}
	ranks, err := s.waiting(o, need)
	if err != nil {
		return err
	}
	args := []any{s.Mark, o.Epoch, need.lane(), len(ranks), s.Queue}
	for _, rank := range ranks[:min(len(ranks), windowSize)] {
		task := int(o.backlog.tasks[rank])
		id := s.TaskID(task)
		message, err := s.message(task, id)
		if err != nil {
			return err
		}
		args = append(args, id, rank, []byte(message))
	}
	_, err = topUpScript.did(ctx, s.redis, s.Queue, args...)
	return err
}

// Withdraw takes the sweep out of Redis, but for the tasks that workers hold.
func (e *Entry) Withdraw(ctx context.Context) error {
	_, err := withdrawScript.did(ctx, e.redis, e.Queue, e.Mark, "", "")
	return err
}

// WithdrawOffer is Withdraw, unless another offer has replaced the one that the caller saw.
func (e *Entry) WithdrawOffer(ctx context.Context, o *Offer) (bool, error) {
	return withdrawScript.did(ctx, e.redis, e.Queue, e.Mark, "epoch", o.Epoch)
}

// WithdrawCanceled is Withdraw, unless the cancel with the given stamp has been lifted.
func (e *Entry) WithdrawCanceled(ctx context.Context, stamp string) (bool, error) {
	return withdrawScript.did(ctx, e.redis, e.Queue, e.Mark, "cancel", stamp)
}
