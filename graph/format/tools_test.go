package format

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// These tests write graphs of many shapes as many tools do, and require the same graph back.

var specimenSeeds = flag.Uint64("seeds", 1, "how many sets of random graphs the rules for first columns are tried on")

// A specimen is a graph with names for its vertices.
type specimen struct {
	about string
	names []string
	edges [][2]int // in the order in which they are written
}

func specimenOf(about string, vertices int, joined func(u, v int) bool) specimen {
	s := specimen{about: about}
	for u := range vertices {
		s.names = append(s.names, strconv.Itoa(u))
		for v := u + 1; v < vertices; v++ {
			if joined(u, v) {
				s.edges = append(s.edges, [2]int{u, v})
			}
		}
	}
	return s
}

// randomSpecimen has a path through all its vertices, so that an edge list holds them all.
func randomSpecimen(seed uint64, vertices int, degree float64) specimen {
	random := rand.New(rand.NewPCG(seed, 0))
	return specimenOf(fmt.Sprint("random ", vertices), vertices, func(u, v int) bool { return v == u+1 || random.Float64() < degree/float64(vertices) })
}

func (s specimen) named(pattern string, first int) specimen {
	s.about, s.names = fmt.Sprintf("%s as "+pattern, s.about, first), slices.Clone(s.names)
	for v := range s.names {
		s.names[v] = fmt.Sprintf(pattern, first+v)
	}
	return s
}

func (s specimen) shuffled(seed uint64) specimen {
	random := rand.New(rand.NewPCG(seed, 1))
	s.about, s.edges = s.about+", shuffled", slices.Clone(s.edges)
	random.Shuffle(len(s.edges), func(i, j int) { s.edges[i], s.edges[j] = s.edges[j], s.edges[i] })
	return s
}

// rows joins what a pattern gives for each edge: its ends, its number from 0, its number from 1, a fraction and a time.
func (s specimen) rows(pattern, between string) string {
	rows := make([]string, len(s.edges))
	for i, e := range s.edges {
		rows[i] = strings.NewReplacer("$u", s.names[e[0]], "$v", s.names[e[1]], "$0", strconv.Itoa(i), "$1", strconv.Itoa(i+1),
			"$w", fmt.Sprint(i%7, ".5"), "$t", strconv.Itoa(1400000000+i/3*20), "$s", strconv.Itoa(i/3*20)).Replace(pattern)
	}
	return strings.Join(rows, between)
}

// neighbors names each vertex's neighbors: all, or only the later ones.
func (s specimen) neighbors(all bool) [][]string {
	lists := make([][]string, len(s.names))
	for _, e := range s.edges {
		if lists[e[0]] = append(lists[e[0]], s.names[e[1]]); all {
			lists[e[1]] = append(lists[e[1]], s.names[e[0]])
		}
	}
	return lists
}

func (s specimen) lists(all bool, pattern, comma, between string) string {
	rows := make([]string, len(s.names))
	for v, list := range s.neighbors(all) {
		rows[v] = strings.NewReplacer("$u", s.names[v], "$n", strings.Join(list, comma), "$d", strconv.Itoa(len(list))).Replace(pattern)
	}
	return strings.Join(rows, between)
}

func (s specimen) matrix(pattern, zero, one, comma, between string) string {
	cells := make([][]string, len(s.names))
	for v := range cells {
		cells[v] = slices.Repeat([]string{zero}, len(cells))
	}
	for _, e := range s.edges {
		cells[e[0]][e[1]], cells[e[1]][e[0]] = one, one
	}
	rows := make([]string, len(cells))
	for v := range rows {
		rows[v] = strings.NewReplacer("$u", s.names[v], "$n", strings.Join(cells[v], comma), "$0", strconv.Itoa(v), "$1", strconv.Itoa(v+1)).Replace(pattern)
	}
	return strings.Join(rows, between)
}

// differs returns how a file departs from the specimen, or "".
func (s specimen) differs(f *File) string {
	name := func(v int) string {
		if f.Labels != nil {
			return string(f.Labels.Append(nil, v))
		}
		return strconv.Itoa(f.FirstID + v)
	}
	want, got := map[[2]string]bool{}, map[[2]string]bool{}
	for _, e := range s.edges {
		if u, v := s.names[e[0]], s.names[e[1]]; u != v {
			want[[2]string{u, v}], want[[2]string{v, u}] = true, true
		}
	}
	for v := range f.Graph.Vertices() {
		for _, u := range f.Graph.Neighbors(v) {
			got[[2]string{name(v), name(int(u))}] = true
		}
	}
	if f.Graph.Vertices() == len(s.names) && maps.Equal(got, want) {
		return ""
	}
	return fmt.Sprintf("read as %s with %d vertices and %d edges, want %d and %d: %.60s %q", f.Format, f.Graph.Vertices(), len(got)/2, len(s.names), len(want)/2, describe(f), f.Warnings)
}

// A tool writes a specimen in one way.
type tool struct {
	about string
	write func(specimen) string
	// mayRefuse allows a refusal that names a way out, though never another graph.
	mayRefuse bool
}

func testTools(t *testing.T, specimens []specimen, tools []tool) {
	for _, tool := range tools {
		for i, s := range specimens {
			content := tool.write(s) + "\n"
			f, err := readString(t, content, Options{Name: "g.txt", Threads: 1 + i%2}, 1<<10)
			switch {
			case err != nil && (!tool.mayRefuse || !refused(err) || !strings.Contains(err.Error(), "--")):
				t.Errorf("%s, %s: %v", tool.about, s.about, err)
			case err == nil && s.differs(f) != "":
				t.Errorf("%s, %s: %s", tool.about, s.about, s.differs(f))
			}
		}
	}
}

func shapes() []specimen {
	return []specimen{
		randomSpecimen(1, 24, 4), randomSpecimen(2, 60, 1), randomSpecimen(3, 260, 3),
		specimenOf("path", 12, func(u, v int) bool { return v == u+1 }),
		specimenOf("star", 10, func(u, _ int) bool { return u == 0 }),
		specimenOf("grid", 30, func(u, v int) bool { return v == u+1 && v%5 > 0 || v == u+5 }),
		specimenOf("cubic", 14, func(u, v int) bool { return v == u+1 || v == u+7 || v == u+13 }),
		specimenOf("complete", 6, func(int, int) bool { return true }),
	}
}

func each(specimens []specimen, change func(specimen) specimen) (changed []specimen) {
	for _, s := range specimens {
		changed = append(changed, change(s))
	}
	return changed
}

func namedAs(pattern string, first int) []specimen {
	return each(shapes(), func(s specimen) specimen { return s.named(pattern, first) })
}

func byRow(about, before, pattern, between, after string) tool {
	return tool{about: about, write: func(s specimen) string { return before + s.rows(pattern, between) + after }}
}

func byLine(about, pattern string) tool { return byRow(about, "", pattern, "\n", "") }

func orRefused(t tool) tool {
	t.mayRefuse = true
	return t
}

func TestPunctuation(t *testing.T) {
	anyLabels := []tool{
		byLine("tuples", "($u, $v)"), byLine("lists", "[$u,$v],"), byLine("sets", "{$u, $v}"), byLine("angles", "<$u, $v>"),
		byLine("strings", "('$u', '$v')"), byLine("JSON lines", `["$u", "$v"]`), byLine("quotes", "'$u' '$v'"), byLine("quoted CSV", "'$u','$v',$w"),
		byLine("data", "('$u', '$v', {'weight': $w, 'x': (1, 2)})"), byLine("weights", "($u, $v, $w)"), byLine("weights after", "($u, $v): $w"),
		byLine("frozen sets", "frozenset({$u, $v})"), byLine("one cell", `"($u, $v)"`), byLine("each in brackets", "[$u] [$v]"),
		byLine("arrows", "$u -> $v"), byLine("tight arrows", "$u->$v"), byLine("Graphviz rows", `  "$u" -- "$v" [weight=$w];`), byLine("both ways", "$u <-> $v $w"),
		byLine("dashes", "$u - $v"), byLine("Unicode arrows", "$u → $v"), byLine("arrows in a column", "$u\t->\t$v"), byLine("arrow and colon", "$u --> $v: $w"),
		byLine("colons", "$u: $v"), byLine("Julia's edges", "Edge $u => $v"), byLine("Julia's pairs", "($u => $v)"),
		byRow("header", "source -> target\n", "$u -> $v", "\n", ""), byRow("title", "# made today\nMy own graph\n\n", "($u, $v)", "\n", ""),
		byRow("printed list", "[", "('$u', '$v')", ", ", "]"), byRow("pprint", "edges = [", "('$u', '$v')", ",\n ", "]"), byRow("no outer brackets", "", "($u, $v)", ", ", ""),
		byRow("EdgeView", "EdgeView([", "('$u', '$v')", ", ", "])"), byRow("JSON", "[\n", "  [\n    \"$u\",\n    \"$v\"\n  ]", ",\n", "\n]"),
		byRow("dictionary of weights", "{", "('$u', '$v'): $w", ", ", "}"), byRow("Mathematica", "{", "$u <-> $v", ", ", "}"),
		byRow("MATLAB", "[", "$u $v", ";", "]"), byRow("igraph", " [1] ", "$u--$v", " ", ""), byRow("Julia", "[", "Edge $u => $v", ", ", "]"),
	}
	testTools(t, shapes(), append(anyLabels,
		byLine("NumPy's rows", "[ $u $v]"), byLine("NumPy 2", "(np.int64($u), np.int64($v))"), byLine("hyphens", "$u-$v"), byLine("tight colons", "$u:$v"),
		byRow("NumPy", "[", "[$u $v]", "\n ", "]"), byRow("NumPy's repr", "array([", "[$u, $v]", ",\n       ", "], dtype=int32)"),
		byRow("R's matrix", "     [,1] [,2]\n", "[$1,]  $u  $v", "\n", ""),
	))
	testTools(t, namedAs("n%d", 1)[:5], anyLabels)
	testTools(t, namedAs("St Anne %d", 1)[:4], []tool{byLine("arrows", "$u -> $v"), byLine("tuples", "($u, $v)"), byLine("strings", "('$u', '$v')")})
	testTools(t, namedAs("New York%d", 1)[:4], []tool{byLine("arrows and weights", "$u -> $v $w"), byLine("dashes", "$u - $v")})
}

func TestTuplesAsVertices(t *testing.T) {
	for _, pattern := range []string{"(0, %d)", "(%d,7,1)", "('a', (%d, 2))"} {
		testTools(t, namedAs(pattern, 0)[:5], []tool{
			byLine("NetworkX", "$u $v {}"), byLine("no data", "$u $v"), byLine("weights", "$u $v $w"), byLine("commas", "$u,$v,{'weight': $w}"),
			byLine("tabs", "$u\t$v"), byLine("CSV", `"$u","$v"`), byLine("printed", "($u, $v)"), byLine("arrows", "$u -> $v"), byRow("printed list", "[", "($u, $v)", ", ", "]"),
			{about: "lists", write: func(s specimen) string { return s.lists(false, "$u $n", " ", "\n") }},
			{about: "dictionary", write: func(s specimen) string { return "{" + s.lists(true, "$u: [$n]", ", ", ", ") + "}" }},
			{about: "lists with commas", write: func(s specimen) string { return s.lists(true, "$u,$n", ",", "\n") }},
			{about: "items", write: func(s specimen) string { return s.lists(true, "($u, [$n])", ", ", "\n") }},
			{about: "multiline", write: multiline(" {}")},
		})
	}
}

func TestRespelledNumbers(t *testing.T) {
	tools := []tool{
		byRow("pandas", "source,target\n", "$u,$v.0", "\n", ""), byLine("with weights", "$u,$v.0,$w"), byLine("exponents", "$u.00E+00\t$v"),
		byRow("decimal commas", "source;target\n", "$u;$v,0", "\n", ""), byLine("decimal commas and weights", "$u;$v,0;0,5"), byLine("decimal commas and tabs", "$u,00E+00\t$v"),
		byRow("two floats", "x,y,weight\n", "$u.0,$ve+00,$w", "\n", ""), byRow("with an index", ",0,1\n", "$0,$u,$v.0", "\n", ""),
	}
	for _, first := range []int{0, 9007199254740990} {
		testTools(t, namedAs("%d", first)[:4], tools)
	}
}

func TestLeadingColumns(t *testing.T) {
	tools := []tool{
		byRow("R's row names", "from\tto\tweight\n", "$1\t$u\t$v\t$w", "\n", ""), orRefused(byRow("R without weights", "from to\n", "$1 $u $v", "\n", "")),
		byRow("R's defaults", `"V1" "V2"`+"\n", `"$1" $u $v`, "\n", ""), byRow("R's subset", "from to weight\n", "$10 $u $v $w", "\n", ""),
		byRow("write.csv", `"","a","b"`+"\n", `"$1",$u,$v`, "\n", ""), byRow("data.table", "   from to\n", " $1: $u $v", "\n", ""),
		byRow("printed by pandas", "   0  1\n", "$0  $u  $v", "\n", ""), byRow("named time", "time,x,y\n", "$t,$u,$v", "\n", ""),
		orRefused(byLine("index", "$0,$u,$v")), orRefused(byLine("index from 1", "$1 $u $v")), orRefused(byLine("index and weight", "$0,$u,$v,$w")),
		orRefused(byLine("seconds", "$t $u $v")), orRefused(byLine("milliseconds", "$t000\t$u\t$v\tA\tB")), orRefused(byLine("fractions", "$t.25,$u,$v")),
		orRefused(byLine("steps", "$s $u $v")), orRefused(byLine("index and time", "$0,$t,$u,$v")),
		orRefused(byLine("dates", "2024-03-01,$u,$v")), orRefused(byLine("dates and times", "2024-03-01 12:30:00 $u $v")),
	}
	for seed := range *specimenSeeds {
		graphs := []specimen{randomSpecimen(seed, 24, 4), randomSpecimen(seed, 12, 3), randomSpecimen(seed, 300, 4)}
		graphs = append(graphs, each(graphs, func(s specimen) specimen { return s.shuffled(seed) })...)
		for _, first := range []int{0, 1, 1000} {
			testTools(t, each(graphs, func(s specimen) specimen { return s.named("%d", first) }), tools)
		}
		testTools(t, each(graphs[:2], func(s specimen) specimen { return s.named("n%d", 0) }), tools)
	}
	cycle := specimenOf("cycle", 9, func(u, v int) bool { return v == u+1 })
	cycle.edges = append(cycle.edges, [2]int{8, 0})
	testTools(t, []specimen{cycle, cycle.named("%d", 1)}, []tool{byLine("index", "$0,$u,$v"), byLine("index from 1", "$1,$u,$v")})
}

func TestIrregularTimes(t *testing.T) {
	for seed := range *specimenSeeds {
		graphs := []specimen{randomSpecimen(seed, 40, 4).shuffled(seed), randomSpecimen(seed, 300, 4).shuffled(seed)}
		for _, gap := range []int{2, 5, 90} {
			testTools(t, append(graphs, graphs[1].named("%d", 1000)), []tool{{about: fmt.Sprint("gaps below ", gap), mayRefuse: true, write: func(s specimen) string {
				random, now := rand.New(rand.NewPCG(seed, 3)), 0
				return repeat(len(s.edges), func(i int) string {
					now += random.IntN(gap)
					return fmt.Sprintln(now, s.names[s.edges[i-1][0]], s.names[s.edges[i-1][1]])
				})
			}}})
		}
	}
}

// The first column of these counts or rises, and is an end all the same.
func TestHonestFirstColumns(t *testing.T) {
	for seed := range *specimenSeeds {
		random := rand.New(rand.NewPCG(seed, 2))
		var specimens []specimen
		for _, size := range []int{3, 6, 30, 400} {
			for about, parent := range map[string]func(v int) int{
				"path": func(v int) int { return v - 1 }, "star": func(int) int { return 0 }, "binary tree": func(v int) int { return (v - 1) / 2 },
			} {
				specimens = append(specimens, treeOf(about, size, parent))
			}
			specimens = append(specimens, treeOf("random tree", size, random.IntN), randomSpecimen(seed, size+5, 4),
				specimenOf("path", size, func(u, v int) bool { return v == u+1 }))
		}
		specimens = append(specimens, each(specimens, func(s specimen) specimen { return s.named("%d", 1) })...)
		var tools []tool
		for about, weight := range map[string]func(row int) int{
			"ones": func(int) int { return 1 }, "digits": func(row int) int { return 1 + int(rand.NewPCG(seed, uint64(row)).Uint64()%9) },
			"percent": func(row int) int { return 1 + int(rand.NewPCG(seed, uint64(row)).Uint64()%100) },
			"lengths": func(row int) int { return 100 + int(rand.NewPCG(seed, uint64(row)).Uint64()%9000) },
			"tens":    func(row int) int { return 10 * (row + 1) }, "times": func(row int) int { return 1400000000 + 20*row },
		} {
			tools = append(tools, tool{about: about, write: func(s specimen) string {
				return repeat(len(s.edges), func(i int) string {
					return fmt.Sprintln(s.names[s.edges[i-1][0]], s.names[s.edges[i-1][1]], weight(i-1))
				})
			}})
		}
		testTools(t, specimens, append(tools, byLine("fractions", "$u,$v,$w"), byLine("whole floats", "$u,$v,1.0"), byLine("weight and time", "$u $v 1 $t")))
	}
}

func treeOf(about string, vertices int, parent func(v int) int) specimen {
	s := specimenOf(fmt.Sprint(about, " of ", vertices), vertices, func(int, int) bool { return false })
	for v := 1; v < vertices; v++ {
		s.edges = append(s.edges, [2]int{v, parent(v)})
	}
	return s
}

func TestTwoRows(t *testing.T) {
	rows := func(about, layout, comma string) tool {
		return tool{about: about, write: func(s specimen) string {
			return strings.NewReplacer("$u", s.rows("$u", comma), "$v", s.rows("$v", comma), "$0", s.rows("$0", comma), "$w", s.rows("$w", comma)).Replace(layout)
		}}
	}
	tools := []tool{
		rows("commas", "$u\n$v", ","), rows("spaces", "# edge_index\n$u\n\n$v", " "), rows("tabs", "$u\n$v", "\t"), rows("weights", "$u\n$v\n$w", ";"),
		rows("names", "source,$u\ntarget,$v", ","), rows("pandas", ",$0\n0,$u\n1,$v", ","), rows("pandas without an index", "$0\n$u\n$v", ","),
		rows("NumPy", "[[$u]\n [$v]]", "\n  "), rows("PyTorch", "tensor([[$u],\n        [$v]])", ", "), rows("two lists", "[$u]\n[$v]", ", "),
		rows("dictionary", "{'source': [$u], 'target': [$v]}", ", "), rows("nonzero", "(array([$u]), array([$v]))", ", "),
	}
	testTools(t, slices.Concat(shapes(), namedAs("n%d", 0)[:5]), tools)
}

func multiline(attributes string) func(specimen) string {
	return func(s specimen) string {
		var text strings.Builder
		for v, list := range s.neighbors(false) {
			fmt.Fprintln(&text, s.names[v], len(list))
			for _, name := range list {
				fmt.Fprintln(&text, name+attributes)
			}
		}
		return text.String()
	}
}

func TestAdjacencyLists(t *testing.T) {
	var tools []tool
	for _, all := range []bool{false, true} {
		lists := func(about, before, pattern, comma, between, after string) {
			tools = append(tools, tool{about: fmt.Sprint(about, ", both ways: ", all), write: func(s specimen) string { return before + s.lists(all, pattern, comma, between) + after }})
		}
		lists("spaces", "", "$u $n", " ", "\n", "")
		lists("NetworkX", "#write.py\n# GMT Mon Dec 21 02:00:00 2026\n# \n", "$u $n", " ", "\n", "")
		lists("commas", "", "$u,$n", ",", "\n", "")
		lists("tab, then commas", "", "$u\t$n", ",", "\n", "")
		lists("in one cell", "node,neighbors\n", `$u,"$n"`, ",", "\n", "")
		lists("printed in one cell", "node,neighbors\n", `$u,"[$n]"`, ", ", "\n", "")
		lists("colons", "", "$u: $n", " ", "\n", "")
		lists("tight colons", "", "$u:$n", ",", "\n", "")
		lists("arrows", "", "$u -> $n", ", ", "\n", "")
		lists("printed", "", "$u [$n]", ", ", "\n", "")
		lists("items", "", "($u, [$n])", ", ", "\n", "")
		lists("sets", "", "$u: {$n}", ", ", "\n", "")
		lists("dictionary", "{", "$u: [$n]", ", ", ",\n ", "}")
	}
	tools = append(tools, tool{about: "multiline", write: multiline(" {}")}, tool{about: "multiline with data", write: multiline(" {'weight': 2, 'a': 'b'}")},
		tool{about: "multiline, bare", write: multiline("")})
	wide := specimenOf("wide grid", 690, func(u, v int) bool { return v == u+1 && v%230 > 0 || v == u+230 })
	isolated := specimenOf("isolated vertices", 12, func(u, v int) bool { return u%3 > 0 && v%3 > 0 && u+v != 9 })
	numbered := slices.Concat(shapes(), []specimen{wide, isolated})
	testTools(t, slices.Concat(numbered, namedAs("%d", 1), namedAs("n%d", 0)), tools)

	testTools(t, slices.Concat(numbered, namedAs("%d", 1)), []tool{
		{about: "without names", write: func(s specimen) string { return s.lists(true, "$n", " ", "\n") }},
		{about: "list of lists", write: func(s specimen) string { return "[" + s.lists(true, "[$n]", ", ", ", ") + "]" }},
		{about: "JSON", write: func(s specimen) string { return "{" + s.lists(true, `"$u": [$n]`, ", ", ", ") + "}" }},
		{about: "with degrees", write: func(s specimen) string { return s.lists(true, "$u $d $n", " ", "\n") }},
		{about: "under a count", write: func(s specimen) string { return fmt.Sprintln(len(s.names)) + s.lists(true, "$u $n", " ", "\n") }},
	})
}

func TestAdjacencyMatrices(t *testing.T) {
	matrix := func(about string, header func(specimen) string, pattern, zero, one, comma, between, after string) tool {
		return tool{about: about, write: func(s specimen) string { return header(s) + s.matrix(pattern, zero, one, comma, between) + after }}
	}
	text := func(text string) func(specimen) string { return func(specimen) string { return text } }
	names := func(before, pattern, comma string) func(specimen) string {
		return func(s specimen) string { return before + s.matrix(pattern, "", "", "", comma) + "\n" }
	}
	small := []specimen{specimenOf("triangle", 3, func(int, int) bool { return true }), specimenOf("path of 4", 4, func(u, v int) bool { return v == u+1 }),
		specimenOf("isolated vertices", 7, func(u, v int) bool { return u%3 > 0 && v%3 > 0 })}
	graphs := slices.Concat(shapes(), small)
	graphs[2] = randomSpecimen(3, 210, 3) // more rows than the sample
	testTools(t, graphs, []tool{
		matrix("CSV", text(""), "$n", "0", "1", ",", "\n", ""), matrix("weights", text(""), "$n", "0", "2,5", ";", "\n", ""),
		matrix("savetxt", text("# a comment\n"), "$n", "0.000e+00", "1.000e+00", " ", "\n", ""), matrix("logical", text(""), "$n", "FALSE", "TRUE", "\t", "\n", ""),
		matrix("bits", text(""), "$n", "0", "1", "", "\n", ""), matrix("under its size", func(s specimen) string { return fmt.Sprintln(len(s.names)) }, "$n", "0", "1", " ", "\n", ""),
		matrix("NumPy", text("["), "[$n]", "0.", "1.", " ", "\n ", "]"), matrix("lists", text("["), "[$n]", "False", "True", ", ", ", ", "]"),
		matrix("MATLAB", text("A = ["), "$n", "0", "1", " ", ";", "];"), matrix("pandas' header", names("", "$0", ","), "$n", "0", "1", ",", "\n", ""),
	})
	withNames := []tool{
		matrix("pandas", names(",", "$u", ","), "$u,$n", "0.0", "1.0", ",", "\n", ""), matrix("a named corner", names("id\t", "$u", "\t"), "$u\t$n", "0", "3", "\t", "\n", ""),
		matrix("write.table", names("", `"$u"`, " "), `"$u" $n`, "0", "1", " ", "\n", ""), matrix("Excel", names(";", "$u", ";"), "$u;$n", "", "x", ";", "\n", ""),
		matrix("R's own headings", names(`"",`, `"V$1"`, ","), `"$u",$n`, "NA", "1", ",", "\n", ""),
	}
	testTools(t, slices.Concat(graphs, each(graphs[:2], func(s specimen) specimen { return s.named("%d", 1000) })), withNames)
	testTools(t, each(graphs, func(s specimen) specimen { return s.named("n%d", 1) }), append(withNames,
		matrix("only a header", names("", "$u", ","), "$n", "0", "1", ",", "\n", ""), matrix("only row names", text(""), "$u $n", "0", "1", " ", "\n", ""),
		matrix("numbered rows", names(",", "$u", ","), "$0,$n", "0", "1", ",", "\n", ""),
	))
}

func TestRelations(t *testing.T) {
	grouped := func(s specimen) string {
		return strings.ReplaceAll(s.lists(false, "$u pd $n", " ", "\n")+"\n", " pd \n", "\n")
	}
	tools := []tool{byLine("spaces", "$u pp $v"), byLine("tabs", "$u\tinteracts with\t$v"), {about: "grouped", write: grouped}}
	testTools(t, slices.Concat(shapes(), namedAs("G%d", 0)), tools)
	testTools(t, namedAs("gene %d", 0)[:4], tools[1:2])
	testTools(t, namedAs("G%d", 0)[:3], []tool{byLine("other relations", "$u binds-$w $v"), byRow("header", "subject,predicate,object\n", "$u,knows,$v", "\n", "")})
}
