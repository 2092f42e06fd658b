package sweep

import (
	"maps"
	"slices"
	"time"

	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/results"
)

// State is where a run or a sweep stands. A run that has ended has its results.Status as its state.
type State string

// The states of a run that has not ended, and of a whole sweep.
const (
	Queued  State = "queued"
	Running State = "running"
	// Unfinished is for work that no known queue holds.
	Unfinished State = "unfinished"
	Finished   State = "finished"
	Canceled         = State(results.Canceled)
)

// betweenTasks is how long a sweep still counts as running when no worker holds one of its tasks.
const betweenTasks = 3 * time.Second

// Summary is a sweep at one moment. It is the JSON of `submit status` and of --notify. Counts are of runs.
type Summary struct {
	Sweep   string    `json:"sweep"`
	State   State     `json:"state"`
	Created time.Time `json:"created"`
	Graphs  int       `json:"graphs"`
	Tasks   int       `json:"tasks"`
	Runs    int       `json:"runs"`

	OK int `json:"ok"`
	// Failed includes timeouts and runs out of memory.
	Failed     int `json:"failed"`
	Canceled   int `json:"canceled"`
	Running    int `json:"running"`
	Queued     int `json:"queued"`
	Unfinished int `json:"unfinished"`
	// Warned counts the graphs that were read with warnings.
	Warned int `json:"graphs_with_warnings"`

	SecondsLeft float64          `json:"seconds_left,omitempty"`
	Active      []queue.Activity `json:"active"`
	Failures    []Cause          `json:"failures"`
	// Retrying has the errors after which queued runs wait for another attempt.
	Retrying []Cause `json:"retrying"`
	// Hindrances is Tracker.Hindrances, for those who have asked for them.
	Hindrances []string `json:"hindrances,omitempty"`
}

// Cause is a group of runs that met the same error.
type Cause struct {
	Status State    `json:"status"`
	Error  string   `json:"error"`
	Runs   int      `json:"runs"`
	Graphs []string `json:"graphs"`
}

// Ended returns how many runs will not change without a resume.
func (s *Summary) Ended() int { return s.OK + s.Failed + s.Canceled }

// TimeLeft returns the estimate of the time left, or 0 if there is none.
func (s *Summary) TimeLeft() time.Duration { return time.Duration(s.SecondsLeft) * time.Second }

// State returns where a run stands. Of an active task's runs, only the first without a result is running.
func (t *Tracker) State(run Run) State {
	if status := t.outcome(run).status; status != "" {
		return State(status)
	}
	switch {
	case t.places == nil || t.places[run.Task] == queue.Absent || t.places[run.Task] == queue.Archived:
		return Unfinished
	case t.places[run.Task] == queue.Active && t.ended.next(run.Task) == run.Slot:
		return Running
	}
	return Queued
}

// TaskState returns the state of a task's run that is under way, else of its first that is not ok.
func (t *Tracker) TaskState(task int) State {
	state := State(results.OK)
	for slot := range t.ended.of(task) {
		if next := t.State(Run{task, slot}); next == Running || state == State(results.OK) {
			state = next
		}
	}
	return state
}

// Summary returns the sweep as the last Refresh saw it.
func (t *Tracker) Summary() *Summary {
	s := &Summary{Sweep: t.Plan.ID, Created: t.Plan.Created, Graphs: len(t.Plan.Graphs), Tasks: t.Plan.Len(), Runs: t.Plan.Runs(), Warned: len(t.warned)}
	failures, retrying := causeGroups{}, causeGroups{}
	var workLeft float64
	for task := range t.Plan.Len() {
		graph := t.Plan.Graphs[t.Plan.GraphOf(task)].Name
		for slot := range t.ended.of(task) {
			state := t.State(Run{task, slot})
			*s.counter(state)++
			switch state {
			case State(results.OK), Canceled:
			case Running, Queued, Unfinished:
				workLeft += t.weight(task)
				if cause := t.lastErrors[task]; cause != "" && state == Queued {
					retrying.add(state, cause, graph)
				}
			default:
				failures.add(state, t.outcome(Run{task, slot}).cause, graph)
			}
		}
	}
	s.Failures, s.Retrying, s.Active = failures.sorted(), retrying.sorted(), t.activities()
	if s.State = s.overallState(); s.State == Queued && t.pace.movedSince(time.Now().Add(-betweenTasks)) {
		s.State = Running
	}
	if s.State == Running {
		s.SecondsLeft = t.pace.timeFor(workLeft, time.Now()).Seconds()
	}
	return s
}

func (s *Summary) counter(state State) *int {
	switch state {
	case State(results.OK):
		return &s.OK
	case Canceled:
		return &s.Canceled
	case Running:
		return &s.Running
	case Queued:
		return &s.Queued
	case Unfinished:
		return &s.Unfinished
	}
	return &s.Failed
}

func (s *Summary) overallState() State {
	switch {
	case s.Canceled > 0:
		return Canceled
	case s.Running > 0:
		return Running
	case s.Queued > 0:
		return Queued
	case s.Unfinished > 0:
		return Unfinished
	}
	return Finished
}

func (t *Tracker) activities() []queue.Activity {
	active := []queue.Activity{}
	for _, task := range slices.Sorted(maps.Keys(t.running)) {
		activity := queue.Activity{
			Sweep: t.Plan.ID, Graph: t.Plan.Graphs[t.Plan.GraphOf(task)].Name, Setting: t.Plan.Task(task).Label,
			Stage: "no word from its worker",
		}
		if announced := t.running[task]; announced != nil {
			activity = *announced
		}
		active = append(active, activity)
	}
	return active
}

// Share is the number of runs in one state.
type Share struct {
	State State
	Runs  int
}

// Shares returns the counts that are not zero, from ended runs to those not begun.
func (s *Summary) Shares() (shares []Share) {
	for _, state := range []State{State(results.OK), State(results.Failed), Canceled, Running, Queued, Unfinished} {
		if runs := *s.counter(state); runs > 0 {
			shares = append(shares, Share{state, runs})
		}
	}
	return shares
}
