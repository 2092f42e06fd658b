package sweep

import (
	"iter"
	"slices"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/results"
)

// Run names one run of a plan.
type Run struct {
	// Task is an index into the plan's tasks, and Slot into that task's thread counts.
	Task, Slot int
}

// outcome is how a run ended. It is zero for one that has not.
type outcome struct {
	status results.Status
	cause  string
}

// unread stands for a result that is known only to exist.
const unread results.Status = "unread"

func (o outcome) failed() bool { return o.status != "" && o.status != results.OK && o.status != unread }

// outcomes has an outcome for each run of a plan, in four bytes.
type outcomes struct {
	// runs holds indexes into distinct, in plan order, and first where each task's runs begin, with one more for the end.
	runs, first []int32
	distinct    []outcome
	indexOf     map[outcome]int32
}

func newOutcomes() outcomes {
	return outcomes{first: []int32{0}, distinct: []outcome{{}}, indexOf: map[outcome]int32{{}: 0}}
}

// grow makes room for a plan's new tasks.
func (o *outcomes) grow(plan *ledger.Plan) {
	o.first = slices.Grow(o.first, plan.Len()-o.tasks())
	for task := o.tasks(); task < plan.Len(); task++ {
		o.first = append(o.first, o.first[task]+int32(len(plan.Threads(task))))
	}
	o.runs = append(o.runs, make([]int32, plan.Runs()-len(o.runs))...)
}

func (o *outcomes) tasks() int { return len(o.first) - 1 }

func (o *outcomes) of(task int) []int32 { return o.runs[o.first[task]:o.first[task+1]] }

func (o *outcomes) get(run Run) outcome { return o.distinct[o.of(run.Task)[run.Slot]] }

func (o *outcomes) set(run Run, ended outcome) { o.of(run.Task)[run.Slot] = o.intern(ended) }

func (o *outcomes) intern(ended outcome) int32 {
	index, known := o.indexOf[ended]
	if !known {
		index, o.distinct = int32(len(o.distinct)), append(o.distinct, ended)
		o.indexOf[ended] = index
	}
	return index
}

// next returns the slot of a task's first run that has not ended, or -1.
func (o *outcomes) next(task int) int { return slices.Index(o.of(task), 0) }

func (o *outcomes) unfinished(task int) bool { return o.next(task) >= 0 }

func (o *outcomes) complete() bool { return !slices.Contains(o.runs, 0) }

// all yields every run, in plan order.
func (o *outcomes) all() iter.Seq2[Run, outcome] {
	return func(yield func(Run, outcome) bool) {
		for task := range o.tasks() {
			for slot, index := range o.of(task) {
				if !yield(Run{task, slot}, o.distinct[index]) {
					return
				}
			}
		}
	}
}

// where yields the runs that holds accepts.
func (o *outcomes) where(holds func(Run, outcome) bool) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		for run, ended := range o.all() {
			if holds(run, ended) && !yield(run) {
				return
			}
		}
	}
}

// open yields the runs that have not ended, of the tasks that include accepts.
func (o *outcomes) open(include func(task int) bool) iter.Seq[Run] {
	return o.where(func(run Run, ended outcome) bool { return ended.status == "" && include(run.Task) })
}

func (o *outcomes) failures() iter.Seq[Run] {
	return o.where(func(_ Run, ended outcome) bool { return ended.failed() })
}

// atMost returns the first so many runs.
func atMost(count int, runs iter.Seq[Run]) (first []Run) {
	for run := range runs {
		if len(first) == count {
			break
		}
		first = append(first, run)
	}
	return first
}
