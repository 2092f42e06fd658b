package results

import (
	"fmt"
	"time"
)

// Extension is one step in the growth of a sweep. It only adds to the plan, so a task's index never changes.
type Extension struct {
	Format int `json:"format"`
	// Sweep and Created are the plan's ID and Created, which tell it from a deleted one of the same name.
	Sweep   string    `json:"sweep"`
	Created time.Time `json:"created"`
	Added   time.Time `json:"added"`
	Version string    `json:"version"`

	// Timeouts apply, in order, to the tasks that the sweep had before.
	Timeouts []NewTimeout `json:"timeouts,omitempty"`
	Graphs   []Graph      `json:"graphs"`
	// Tasks count their graphs through the whole plan. One may add thread counts to an earlier task, whose Key it then has.
	Tasks []Task `json:"tasks"`
}

// NewTimeout changes the time limit of runs that have yet to start.
type NewTimeout struct {
	// Seconds is 0 for no limit.
	Seconds float64 `json:"seconds"`
	// Tasks lists indexes. Without it, the limit is the whole sweep's.
	Tasks []int `json:"tasks,omitempty"`
}

// DecodeExtension reads a stored extension. It refuses one that is malformed or of a newer format.
func DecodeExtension(data []byte) (*Extension, error) {
	var e Extension
	if err := decode(data, &e, NewestFormat); err != nil {
		return nil, err
	}
	for _, timeout := range e.Timeouts {
		if timeout.Seconds < 0 {
			return nil, fmt.Errorf("%w: the timeout %g is negative", ErrMalformed, timeout.Seconds)
		}
	}
	if err := checkGraphs(e.Graphs); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrMalformed, err)
	}
	return &e, nil
}
