package queue

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/results"
)

// Need is what a task asks of a worker.
type Need struct {
	Cores int
	// Memory is a limit that has proved too low, or 0.
	Memory int64
	// Colorer and Fingerprint are empty for a built-in algorithm.
	Colorer, Fingerprint string
}

// NeedOf returns what a plan says that a task needs.
func NeedOf(plan *ledger.Plan, task int) Need {
	need := Need{Cores: 1}
	if algo, fingerprint := plan.ColorerOf(task); fingerprint != "" {
		need.Colorer, need.Fingerprint = algo, fingerprint
	}
	if plan.AnyWorker {
		return need
	}
	threads := plan.Threads(task)
	need.Cores = max(1, slices.Max(threads))
	if confined := plan.OptionsOf(task).Cores; confined > 0 && (confined < need.Cores || slices.Contains(threads, results.AutoThreads)) {
		need.Cores = confined
	}
	return need
}

// lane returns the need as it is written in Redis.
func (n Need) lane() string {
	return fmt.Sprintf("%d/%d/%s/%s", n.Cores, n.Memory, n.Fingerprint, n.Colorer)
}

// parseNeed reads a lane's name. One that it cannot read needs a colorer that no worker has.
func parseNeed(lane string) Need {
	if parts := strings.SplitN(lane, "/", 4); len(parts) == 4 {
		cores, coresErr := strconv.Atoi(parts[0])
		memory, memoryErr := strconv.ParseInt(parts[1], 10, 64)
		if coresErr == nil && memoryErr == nil {
			return Need{Cores: cores, Memory: memory, Fingerprint: parts[2], Colorer: parts[3]}
		}
	}
	return Need{Colorer: lane, Fingerprint: "unknown"}
}

// Profile is what a worker tells the others of itself.
type Profile struct {
	Host        string `json:"host"`
	PID         int    `json:"pid"`
	Cores       int    `json:"cores"`
	MemoryLimit int64  `json:"memory_limit"`
	// Colorers maps the names of users' colorers to their fingerprints.
	Colorers map[string]string `json:"colorers,omitempty"`
	// Ailing is set while the worker is stopping or cannot run its tasks, so that nothing is kept for it.
	Ailing bool `json:"ailing,omitempty"`
}

func (p *Profile) hasColorer(need Need) bool {
	return need.Fingerprint == "" || p.Colorers[need.Colorer] == need.Fingerprint
}

// hasMemory passes over the small differences between machines of one make, each of which would else get a try.
func (p *Profile) hasMemory(need Need) bool { return p.MemoryLimit-need.Memory > need.Memory/64 }

// meets reports whether the worker has all that a task needs.
func (p *Profile) meets(need Need) bool {
	return p.hasColorer(need) && p.hasMemory(need) && p.Cores >= need.Cores
}

// Roster is the live workers of a queue.
type Roster []*Profile

// Takers returns the workers to which a task goes. They must have its colorer. Of
// those, the ones with more memory come first, and then those with its cores or else the most.
func (r Roster) Takers(need Need) Roster {
	takers := r.where(func(p *Profile) bool { return p.hasColorer(need) })
	if roomy := takers.where(func(p *Profile) bool { return p.hasMemory(need) }); len(roomy) > 0 {
		takers = roomy
	}
	most := 0
	for _, p := range takers {
		most = max(most, p.Cores)
	}
	return takers.where(func(p *Profile) bool { return p.Cores >= min(need.Cores, most) })
}

// Sound leaves out the ailing workers.
func (r Roster) Sound() Roster { return r.where(func(p *Profile) bool { return !p.Ailing }) }

func (r Roster) where(holds func(*Profile) bool) Roster {
	return slices.DeleteFunc(slices.Clone(r), func(p *Profile) bool { return !holds(p) })
}
