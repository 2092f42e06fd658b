package monitor

import (
	"maps"
	"slices"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/report"
	"github.com/colorfleet/colorfleet/results"
)

const (
	// tasksPerPage keeps a page that updates itself light.
	tasksPerPage = 4000
	// maxColumns is the most settings that get a column each. More are shown as a strip of small squares.
	maxColumns = 48
	// maxLevelHeadings is how many headings fit side by side.
	maxLevelHeadings = 15
)

// outline is what the pages need to know of a whole plan. It is made again only when the plan grows.
type outline struct {
	// pages has the tasks by graph. A sweep that has grown has those of one graph in several places.
	pages     [][]int32
	Revisions report.Revisions
	// Repeat is 0 if the tasks differ in it.
	Repeat int
}

func newOutline(plan *ledger.Plan) *outline {
	o := &outline{Revisions: report.Revisions{}, Repeat: plan.Repeat}
	byGraph := make([][]int32, len(plan.Graphs))
	for task := range plan.Len() {
		byGraph[plan.GraphOf(task)] = append(byGraph[plan.GraphOf(task)], int32(task))
		algo, fingerprint := plan.ColorerOf(task)
		o.Revisions.Include(results.Setting{Algo: algo, ColorerSHA256: fingerprint})
		if plan.OptionsOf(task).Repeat != plan.Repeat {
			o.Repeat = 0
		}
	}
	// Only a graph that needs more than a page is split.
	for _, tasks := range byGraph {
		for some := range slices.Chunk(tasks, tasksPerPage) {
			if last := len(o.pages) - 1; last >= 0 && len(o.pages[last])+len(some) <= tasksPerPage {
				o.pages[last] = append(o.pages[last], some...)
			} else {
				o.pages = append(o.pages, some)
			}
		}
	}
	return o
}

// grid is one page of a sweep's graphs × settings.
type grid struct {
	// Columns is empty where the settings are too many.
	Columns []string
	// Slanted turns the headings of many columns on their side.
	Slanted bool
	Rows    []gridRow

	Page, Pages    int
	Previous, Next int
}

type gridRow struct {
	Graph string
	// Places has the tasks in each column, or else all in one place. The plan may give a graph no task
	// with a setting, or several that have different thread counts.
	Places [][]*gridCell
}

type gridCell struct {
	cell
	Task    int
	Setting string
	// Fewest says that no task in the row has fewer colors for the same problem.
	Fewest bool

	problem report.Problem
}

func newGrid(v *view, page int) (g grid) {
	if g.Pages = len(v.Outline.pages); g.Pages == 0 {
		return g
	}
	g.Page = min(max(page, 1), g.Pages)
	g.Previous, g.Next = g.Page-1, (g.Page+1)%(g.Pages+1)

	var rows [][]*gridCell
	firstTask := map[string]int{}
	for _, index := range v.Outline.pages[g.Page-1] {
		task := v.Plan.Task(int(index))
		c := &gridCell{cell: v.cell(int(index)), Task: int(index), Setting: v.Outline.Revisions.Label(task.Setting), problem: report.ProblemOf(task.Setting)}
		if len(rows) == 0 || v.Plan.GraphOf(rows[len(rows)-1][0].Task) != task.Graph {
			rows = append(rows, nil)
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], c)
		if first, seen := firstTask[c.Setting]; !seen || c.Task < first {
			firstTask[c.Setting] = c.Task
		}
	}
	if len(firstTask) <= maxColumns {
		g.Columns = slices.SortedFunc(maps.Keys(firstTask), func(a, b string) int { return firstTask[a] - firstTask[b] })
		g.Slanted = len(g.Columns) > maxLevelHeadings
	}
	for _, cells := range rows {
		markFewest(cells)
		row := gridRow{Graph: v.Plan.Graphs[v.Plan.GraphOf(cells[0].Task)].Name, Places: make([][]*gridCell, max(len(g.Columns), 1))}
		for _, c := range cells {
			column := max(slices.Index(g.Columns, c.Setting), 0)
			row.Places[column] = append(row.Places[column], c)
		}
		g.Rows = append(g.Rows, row)
	}
	return g
}

func markFewest(row []*gridCell) {
	fewest := map[report.Problem]int32{}
	for _, c := range row {
		if held := fewest[c.problem]; c.Colors > 0 && (held == 0 || c.Colors < held) {
			fewest[c.problem] = c.Colors
		}
	}
	for _, c := range row {
		c.Fewest = c.Colors > 0 && c.Colors == fewest[c.problem]
	}
}
