package csr

import (
	"context"
	"slices"
)

// Lines lists the entries of each row of a matrix, or of each column, in ascending order.
type Lines struct {
	// Offsets has one element more than there are lines, or is nil if there are none.
	Offsets []int64
	Indices []uint32
}

// Len returns the number of lines.
func (l Lines) Len() int { return max(len(l.Offsets)-1, 0) }

// Line returns the entries of one line.
func (l Lines) Line(i int) []uint32 { return l.Indices[l.Offsets[i]:l.Offsets[i+1]:l.Offsets[i+1]] }

// Longest returns the most entries that a line has.
func (l Lines) Longest() int {
	var longest int64
	for i := range l.Len() {
		longest = max(longest, l.Offsets[i+1]-l.Offsets[i])
	}
	return int(longest)
}

// transpose returns the so many lines that cross these. They come out sorted even if these are not.
func (l Lines) transpose(crossing int) Lines {
	offsets := Make[int64](crossing + 1)
	for _, j := range l.Indices {
		offsets[j]++
	}
	for j := range crossing {
		offsets[j+1] += offsets[j]
	}
	indices := Make[uint32](len(l.Indices))
	for i := l.Len() - 1; i >= 0; i-- {
		for _, j := range l.Line(i) {
			offsets[j]--
			indices[offsets[j]] = uint32(i)
		}
	}
	return Lines{offsets, indices}
}

// Pattern is where a sparse matrix has entries, listed both ways. A symmetric
// one may use the same arrays twice. A *Pattern converts to a *graph.Pattern.
type Pattern struct{ byRow, byColumn Lines }

// TrustPattern wraps lines that are sorted, free of repeats, and each other's transpose.
func TrustPattern(byRow, byColumn Lines) *Pattern { return &Pattern{byRow, byColumn} }

// PatternOfRows builds a pattern from rows that are sorted and free of repeats.
// Its transpose is the pattern of such columns.
func PatternOfRows(rows Lines, columns int) *Pattern { return &Pattern{rows, rows.transpose(columns)} }

// Lines returns the rows and the columns.
func (p *Pattern) Lines() (byRow, byColumn Lines) { return p.byRow, p.byColumn }

// PatternBytes returns the size of the arrays of a pattern that is not symmetric.
func PatternBytes(rows, columns, entries int64) int64 { return 8*(rows+columns+2) + 8*entries }

// Pattern returns the adjacency matrix, with diagonal entries for the vertices that onDiagonal accepts.
func (g *Graph) Pattern(onDiagonal func(v int) bool) *Pattern {
	offsets, neighbors := g.Arrays()
	n := len(offsets) - 1
	lines := Lines{Make[int64](n + 1), Make[uint32](len(neighbors) + n)[:0]}
	for v := range n {
		row := neighbors[offsets[v]:offsets[v+1]]
		if onDiagonal(v) {
			below, _ := slices.BinarySearch(row, uint32(v))
			lines.Indices, row = append(append(lines.Indices, row[:below]...), uint32(v)), row[below:]
		}
		lines.Indices = append(lines.Indices, row...)
		lines.Offsets[v+1] = int64(len(lines.Indices))
	}
	return &Pattern{lines, lines}
}

// BuildPattern returns the matrix of the entries that AddEntry was given, which must lie within its size.
func (s *EdgeSet) BuildPattern(ctx context.Context, rows, columns int) (*Pattern, error) {
	entries, err := s.Settle(ctx)
	if err != nil {
		return nil, err
	}
	runs := s.runs()
	s.pool.trim(runs)
	byRow := Lines{Make[int64](rows + 1), Make[uint32](int(entries))}
	// A row lies within one shard, so neither pass needs a lock.
	if err := Each(ctx, len(s.adders), shardCount, func(_, index int) error {
		for _, block := range runs[index] {
			for _, key := range block {
				byRow.Offsets[key>>32+1]++
			}
		}
		return nil
	}); err != nil {
		return nil, err
	}
	for i := range rows {
		byRow.Offsets[i+1] += byRow.Offsets[i]
	}
	if err := Each(ctx, len(s.adders), shardCount, func(_, index int) error {
		row, at := ^uint64(0), int64(0)
		for _, block := range runs[index] {
			for _, key := range block {
				if key>>32 != row {
					row, at = key>>32, byRow.Offsets[key>>32]
				}
				byRow.Indices[at] = uint32(key)
				at++
			}
		}
		return nil
	}); err != nil {
		return nil, err
	}
	return PatternOfRows(byRow, columns), nil
}
