package onepass

import (
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/fit"
	"github.com/colorfleet/colorfleet/colorers/internal/kernel/team"
)

// A sharedView is the one canvas that all threads paint on, so that neither
// memory nor work grows with their number.
//
// A thread gives its chunk's vertices a mark of their own, and begins once all
// earlier chunks have theirs. It heeds only the marks of earlier chunks.
type sharedView struct {
	*fit.Painter
	*schedule
	reached [colored + 1]int // by stage, how many chunks from the first are known to have reached it
}

// window returns how many chunks may be under way. Marks are used again after
// twice as many, so that none can mean both an earlier and a later chunk.
func window(threads int) int { return min(2*threads, fit.MaxMarks/2) }

func (s *sharedView) open(chunk int) (aside uint8) {
	window := window(s.threads)
	mark := func(chunk int) uint8 { return fit.Mark((chunk + 2*window) % (2 * window)) }
	for i := -window; i < window; i++ {
		s.Heed(mark(chunk+i), i < 0)
	}
	team.Count(team.Cost{Vertices: 2 * window})
	s.awaitStage(colored, chunk+1-window)
	s.Fill(s.chunk(chunk), mark(chunk))
	s.stages[chunk].Store(marked)
	s.awaitStage(marked, chunk)
	return mark(chunk - 1) // stops this chunk and later ones, but no earlier one
}

func (s *sharedView) awaitColor(u uint32) {
	s.relay.Await(func() bool {
		s.catchUp(colored) // a thread that has slept must see all that the ended chunks wrote
		return s.Peek(u) != fit.None
	})
}

func (s *sharedView) close(chunk int) { s.stages[chunk].Store(colored) }

// awaitStage waits until all chunks before end have reached a stage.
func (s *sharedView) awaitStage(stage uint32, end int) {
	before := s.reached[stage]
	s.relay.Await(func() bool { return s.catchUp(stage) >= end })
	team.Count(team.Cost{Bytes: 4 * (s.reached[stage] - before)})
}

func (s *sharedView) catchUp(stage uint32) (reached int) {
	for reached = s.reached[stage]; reached < len(s.stages) && s.stages[reached].Load() >= stage; {
		reached++
	}
	s.reached[stage] = reached
	return reached
}
