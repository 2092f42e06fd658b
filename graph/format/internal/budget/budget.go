package format

import (
	"fmt"
	"math"
	"runtime/debug"

	"github.com/pbnjay/memory"

	"github.com/colorfleet/colorfleet/graph"
	"github.com/colorfleet/colorfleet/internal/csr"
)

// maxCount bounds every count in a header, so that arithmetic on counts cannot overflow.
const maxCount = 1 << 56

// A budget is the most bytes that reading a file may take.
type budget int64

func newBudget(limit int64) budget {
	if limit <= 0 {
		limit = int64(memory.TotalMemory())
	}
	if limit <= 0 {
		return math.MaxInt64
	}
	return budget(limit)
}

func (b budget) afford(need int64, what string) error {
	if need > int64(b) {
		return &MemoryError{What: what, Need: need, Limit: int64(b)}
	}
	return nil
}

// A claim is the least that a header promises.
type claim struct {
	line            int64
	vertices, edges int64
	textBytes       int64
}

// admit refuses a claim that no graph or the budget cannot hold. One that the
// file cannot hold passes: readers take memory only for what they find, and
// then refuse the file with both counts.
func (in *input) admit(c claim) error {
	if c.vertices > graph.MaxVertices {
		return refuse(c.line, "the header declares %d vertices, and the limit is %d", c.vertices, graph.MaxVertices)
	}
	if c.textBytes > in.mostText() {
		return nil
	}
	return in.budget.afford(csr.Bytes(c.vertices, c.edges), fmt.Sprintf("the graph of %d vertices that line %d declares", c.vertices, c.line))
}

// mostText returns an upper bound on the length of the text.
func (in *input) mostText() int64 {
	switch {
	case in.whole:
		return int64(len(in.text))
	case in.packed:
		return math.MaxInt64
	}
	return in.file.Size()
}

// build turns the edges into a graph, if the budget allows.
func (in *input) build(edges *csr.EdgeSet, vertices int64) (*graph.Graph, error) {
	count, err := edges.Settle(in.ctx)
	if err != nil {
		return nil, err
	}
	what := fmt.Sprintf("reading %d vertices and %d edges", vertices, count)
	if err := in.budget.afford(2*csr.Bytes(vertices, count), what); err != nil {
		return nil, err
	}
	g, err := edges.Build(in.ctx, int(vertices))
	return (*graph.Graph)(g), err
}

const edgesSoFar = "holding the edges read so far"

// grow makes room for more elements by doubling. Append's smaller steps would leave four times the array as garbage.
func grow[T csr.Number](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	return moved(s, 2*(len(s)+more))
}

func moved[T csr.Number](s []T, capacity int) []T {
	// The array before this one is garbage by now.
	release(int64(len(csr.Memory(s))) / 2)
	grown := csr.Make[T](capacity)
	return grown[:copy(grown, s)]
}

// release hands garbage of about the given size back to the system, if that is
// worth a collection. The runtime would wait until the heap had doubled.
func release(bytes int64) {
	if bytes >= 16<<20 {
		debug.FreeOSMemory()
	}
}

// reserve makes room for more elements. It believes the declared length as far
// as the file's size bears it out, and backs the room with memory a stretch at a time.
func reserve[T csr.Number](in *input, s []T, more int, declared int64) ([]T, error) {
	need := len(s) + more
	if need > cap(s) {
		capacity := min(declared, max(8*int64(need), 2*in.file.Size()), int64(in.budget)/4)
		if int64(need) > capacity {
			capacity = 2 * int64(need)
		}
		s = moved(s, int(capacity))
	}
	stretch := min(in.threads, 8) << 21
	roundUp := func(length int) int { return min((length+stretch-1)/stretch*stretch, cap(s)) }
	if from, to := roundUp(len(s)), roundUp(need); from < to {
		return s, csr.Touch(in.ctx, in.threads, s[from:to])
	}
	return s, nil
}
