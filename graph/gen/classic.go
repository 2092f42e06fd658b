package gen

import "github.com/colorfleet/colorfleet/graph"

var complete = Kind{
	Name:    "complete",
	regular: true,
	Summary: "every pair joined; needs n colors",
	Params:  []Param{{"n", "100", "vertices"}},
	plan: func(args *arguments) plan {
		n := args.count("n", 0, graph.MaxVertices)
		return byRows(float64(n), pairs(n), func(dst []uint32, v int) []uint32 { return appendOthers(dst, 0, n, v) })
	},
}

// Pair i is the vertices 2i and 2i+1. Each is joined to the opposite member of every other pair.
var crown = Kind{
	Name:    "crown",
	regular: true,
	Summary: "bipartite, yet first-fit in vertex order takes n colors",
	Params:  []Param{{"n", "50", "pairs of vertices"}, {"last-pair", "false", "also join the last pair, as Umland does"}},
	plan: func(args *arguments) plan {
		n, joinLast := args.count("n", 0, graph.MaxVertices/2), args.flag("last-pair")
		return byRows(float64(2*n), 2*pairs(n), func(dst []uint32, v int) []uint32 {
			for pair := range n {
				if pair != v/2 || joinLast && pair == n-1 {
					dst = append(dst, uint32(2*pair+1-v%2))
				}
			}
			return dst
		})
	},
}

var queen = Kind{
	Name:    "queen",
	regular: true,
	Summary: "squares of a chessboard, joined by a queen's moves",
	Params:  []Param{{"n", "8", "squares along each side"}},
	plan: func(args *arguments) plan {
		n := args.count("n", 0, 1<<20)
		return byRows(float64(n*n), pairs(n)*float64(10*n-2)/3, func(dst []uint32, v int) []uint32 {
			rank, file := v/n, v%n
			for r := range n {
				if r == rank {
					dst = appendOthers(dst, r*n, (r+1)*n, v)
					continue
				}
				distance := max(r-rank, rank-r)
				for _, f := range [...]int{file - distance, file, file + distance} {
					if f >= 0 && f < n {
						dst = append(dst, uint32(r*n+f))
					}
				}
			}
			return dst
		})
	},
}

// Vertices are numbered as in the DIMACS files, whose myciel3 is k=4.
var mycielski = Kind{
	Name:    "mycielski",
	regular: true,
	Summary: "has no triangle, yet needs k colors",
	Params:  []Param{{"k", "6", "chromatic number"}},
	plan: func(args *arguments) plan {
		k := args.count("k", 2, 64)
		vertices, edges := 2.0, 1.0
		for range k - 2 {
			vertices, edges = 2*vertices+1, 3*edges+vertices
		}
		return byRows(vertices, edges, func(dst []uint32, v int) []uint32 { return mycielskiRow(dst, int(vertices), v) })
	},
}

// mycielskiRow unfolds the construction: the previous graph, a shadow of each
// of its vertices, and a hub that is joined to the shadows.
func mycielskiRow(dst []uint32, vertices, v int) []uint32 {
	previous, hub := vertices/2, vertices-1
	switch {
	case vertices == 2:
		return append(dst, uint32(1-v))
	case v == hub:
		return appendRange(dst, previous, hub)
	case v >= previous:
		return append(mycielskiRow(dst, previous, v-previous), uint32(hub))
	}
	start := len(dst)
	dst = mycielskiRow(dst, previous, v)
	for _, u := range dst[start:] {
		dst = append(dst, u+uint32(previous))
	}
	return dst
}

func pairs(n int) float64 { return float64(n) * float64(max(n-1, 0)) / 2 }

func appendRange(dst []uint32, from, to int) []uint32 {
	for v := from; v < to; v++ {
		dst = append(dst, uint32(v))
	}
	return dst
}

// appendOthers appends [from, to) without self.
func appendOthers(dst []uint32, from, to, self int) []uint32 {
	return appendRange(appendRange(dst, from, min(to, self)), max(from, self+1), to)
}
