package queue

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/colorfleet/colorfleet/results"
)

// TaskType is the task's name on the wire.
const TaskType = "colorfleet:color"

// Payload points at one task of a stored plan. It names no file and holds no
// secret, so whoever can write to Redis can make a worker do only what a plan says.
type Payload struct {
	Format int `json:"format"`
	// Label is for people who read the queue.
	Label string `json:"label"`
	Sweep string `json:"sweep"`
	// Task is an index into the plan's tasks.
	Task int `json:"task"`
	// Store is the id of the store that holds the plan.
	Store string `json:"store"`
	// Created tells the plan from a deleted one of the same name.
	Created time.Time `json:"created,omitzero"`
	// Fence keeps the first release's workers from a task that they might get wrong. They match JSON
	// names in any case, so they take this for the id of another store, and hand the task back unharmed.
	Fence string `json:"STORE,omitempty"`
}

func (s *Sweep) payload(index int, fenced bool) ([]byte, error) {
	task := s.plan.Task(index)
	payload := Payload{
		Format: results.Format, Label: s.plan.Graphs[task.Graph].Name + ": " + task.Label,
		Sweep: s.ID, Task: index, Store: s.Store, Created: s.plan.Created,
	}
	if fenced {
		payload.Fence = "needs a newer worker"
	}
	return json.Marshal(payload)
}

// DecodePayload reads a task's payload. It refuses one that is malformed or of a newer format.
func DecodePayload(data []byte) (*Payload, error) {
	p := Payload{Task: -1}
	err := json.Unmarshal(data, &p)
	if p.Format > results.Format {
		return nil, fmt.Errorf("the task was %w: it has format %d and this worker reads up to %d, so upgrade the worker",
			results.ErrNewerFormat, p.Format, results.Format)
	}
	if err == nil {
		err = results.CheckSweepID(p.Sweep)
	}
	if err != nil {
		return nil, fmt.Errorf("malformed payload: %w", err)
	}
	if p.Format < 1 || p.Store == "" || p.Task < 0 {
		return nil, fmt.Errorf("malformed payload for sweep %s: it needs a format, a store and a task", p.Sweep)
	}
	return &p, nil
}
