package machine

import (
	"cmp"
	"fmt"
	"io/fs"
	"slices"
)

// topology gives each processor's physical core, which is named after its first hyperthread. It is empty where the system does not say.
type topology map[int]int

func readTopology(root fs.FS, processors []int) topology {
	cores := make(topology)
	for _, id := range processors {
		// Unlike core_id, this list tells the cores of different sockets apart.
		siblings, _ := fs.ReadFile(root, fmt.Sprintf("sys/devices/system/cpu/cpu%d/topology/thread_siblings_list", id))
		var first int
		if _, err := fmt.Sscanf(string(siblings), "%d", &first); err != nil {
			return nil
		}
		cores[id] = first
	}
	return cores
}

func (t topology) of(processor int) int {
	if core, known := t[processor]; known {
		return core
	}
	return processor
}

// count returns how many physical cores the processors are on.
func (t topology) count(processors []int) int {
	cores := make(map[int]bool)
	for _, id := range processors {
		cores[t.of(id)] = true
	}
	return len(cores)
}

// spread returns the processors with the first of each physical core at the front, then each one's second, and so on.
func (t topology) spread(processors []int) []int {
	seen, rank := make(map[int]int), make(map[int]int)
	for _, id := range processors {
		rank[id] = seen[t.of(id)]
		seen[t.of(id)]++
	}
	return slices.SortedStableFunc(slices.Values(processors), func(a, b int) int { return cmp.Compare(rank[a], rank[b]) })
}
