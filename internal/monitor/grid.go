package monitor

const (
	// tasksPerPage keeps a page that updates itself light.
	tasksPerPage = 4000
	// maxColumns is the most settings that get a column each. More are shown as a strip of small squares.
	maxColumns = 48
	// maxLevelHeadings is how many headings fit side by side.
	maxLevelHeadings = 15
)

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
	Cells []gridCell
	// Fewest is the fewest colors in the row.
	Fewest int
}

type gridCell struct {
	cell
	Task    int
	Setting string
}

// newGrid relies on a plan's order: graph by graph, each with the same settings.
func newGrid(v *view, page int) (g grid) {
	tasks := v.Plan.Len()
	if tasks == 0 {
		return g
	}
	settings, perPage := max(1, tasks/len(v.Plan.Graphs)), tasksPerPage
	if settings <= perPage {
		perPage -= perPage % settings
	}
	if settings <= maxColumns {
		for i := range settings {
			g.Columns = append(g.Columns, v.Plan.Task(i).Label)
		}
		g.Slanted = settings > maxLevelHeadings
	}
	g.Pages = (tasks + perPage - 1) / perPage
	g.Page = min(max(page, 1), g.Pages)
	g.Previous, g.Next = g.Page-1, (g.Page+1)%(g.Pages+1)
	first := (g.Page - 1) * perPage
	for i := first; i < min(first+perPage, tasks); i++ {
		if i == first || v.Plan.GraphOf(i) != v.Plan.GraphOf(i-1) {
			g.Rows = append(g.Rows, gridRow{Graph: v.Plan.Graphs[v.Plan.GraphOf(i)].Name})
		}
		row := &g.Rows[len(g.Rows)-1]
		row.Cells = append(row.Cells, gridCell{v.Cells[i], i, v.Plan.Task(i).Label})
		if colors := v.Cells[i].Colors; colors > 0 && (row.Fewest == 0 || colors < row.Fewest) {
			row.Fewest = colors
		}
	}
	return g
}
