package queue

import (
	"bytes"
	"cmp"
	"compress/flate"
	"errors"
	"io"
	"slices"

	"github.com/colorfleet/colorfleet/internal/ledger"
)

// inRunningOrder sorts tasks so that the largest graph goes first, and is not left for
// last, and so that each graph's tasks stay together, and workers find it in their caches.
// Every program that reads an offer must come to the same order.
func inRunningOrder[Index int | int32](plan *ledger.Plan, tasks []Index) []Index {
	ordered := slices.Clone(tasks)
	slices.SortFunc(ordered, func(i, j Index) int {
		a, b := plan.GraphOf(int(i)), plan.GraphOf(int(j))
		if a == b {
			return cmp.Compare(i, j)
		}
		return cmp.Or(cmp.Compare(plan.Graphs[b].Size, plan.Graphs[a].Size), cmp.Compare(a, b))
	})
	return ordered
}

// backlog is an offer's tasks. Redis keeps only their bitmap, and for each lane how many of its last are left.
type backlog struct {
	// tasks is in running order, and a task's place in it is its rank.
	tasks []int32
	// ranks has those of each lane, ascending.
	ranks map[Need][]int32
}

func newBacklog(plan *ledger.Plan, tasks []int32) *backlog {
	b := &backlog{tasks: inRunningOrder(plan, tasks), ranks: make(map[Need][]int32)}
	for rank, task := range b.tasks {
		need := NeedOf(plan, int(task))
		b.ranks[need] = append(b.ranks[need], int32(rank))
	}
	return b
}

// last returns the ranks of a lane's last so many tasks.
func (b *backlog) last(need Need, count int) ([]int32, error) {
	ranks := b.ranks[need]
	if count < 0 || count > len(ranks) {
		return nil, errOtherPlan
	}
	return ranks[len(ranks)-count:], nil
}

var errOtherPlan = errors.New("what Redis holds of the sweep does not match its plan; cancel it and resume it")

func (b *backlog) encode(plan *ledger.Plan) ([]byte, error) {
	bitmap := make([]byte, (plan.Len()+7)/8)
	for _, task := range b.tasks {
		bitmap[task/8] |= 1 << (task % 8)
	}
	var packed bytes.Buffer
	packer, err := flate.NewWriter(&packed, flate.BestSpeed)
	if err != nil {
		return nil, err
	}
	_, err = packer.Write(bitmap)
	err = errors.Join(err, packer.Close())
	return packed.Bytes(), err
}

func decodeBacklog(plan *ledger.Plan, packed []byte) (*backlog, error) {
	size := (plan.Len() + 7) / 8
	bitmap, err := io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(packed)), int64(size)+1))
	if err != nil || len(bitmap) > size {
		return nil, errOtherPlan
	}
	var tasks []int32
	for task := range min(8*len(bitmap), plan.Len()) {
		if bitmap[task/8]&(1<<(task%8)) != 0 {
			tasks = append(tasks, int32(task))
		}
	}
	return newBacklog(plan, tasks), nil
}
