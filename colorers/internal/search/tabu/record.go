package tabu

// record keeps the latest coloring with the fewest conflicts. It replays the
// moves made since the last one, as a copy at each tie would cost more than the search.
type record struct {
	best    []uint32
	fewest  int
	journal []move // given up once it is as long as best
}

func (r *record) reset(vertices []vertex, conflicts int) {
	for v := range vertices {
		r.best[v] = vertices[v].color
	}
	r.fewest, r.journal = conflicts, r.journal[:0]
}

// note follows a move that has led to the given state.
func (r *record) note(m move, vertices []vertex, conflicts int) {
	complete := len(r.journal) < len(r.best)
	if complete {
		r.journal = append(r.journal, m)
	}
	switch {
	case conflicts > r.fewest:
	case complete:
		for _, made := range r.journal {
			r.best[made.vertex] = made.color
		}
		r.fewest, r.journal = conflicts, r.journal[:0]
	default:
		r.reset(vertices, conflicts)
	}
}
