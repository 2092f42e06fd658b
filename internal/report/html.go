package report

import (
	"bufio"
	_ "embed"
	"html/template"
	"slices"
	"strings"
	"sync"

	"github.com/colorfleet/colorfleet/internal/report/internal/chart"
	"github.com/colorfleet/colorfleet/internal/report/internal/collect"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/plot"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/report/internal/table"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed report.css
	styleSheet string
)

// templates are parsed on first use, since every run's process starts this same binary.
var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"small": svgElement(plot.Small), "large": svgElement(plot.Large),
		"isLong": func(t *table.Table) bool { return len(t.Rows) > mostOpenRows },
	}).Parse(pageSource))
})

func svgElement(m plot.Medium) func(*chart.Figure) template.HTML {
	return func(f *chart.Figure) template.HTML { return template.HTML(f.Chart.Draw(m).Element(f.Title)) }
}

// CSS returns the style sheet that Charts needs. All its rules are scoped under the class "report".
func CSS() string { return styleSheet }

// Charts returns the comparisons, rankings and charts of the html format, as a part of another page.
// It leaves out the graphs on which nothing has run yet.
// The part has no script and no outside asset, and brings its own element of class "report".
func Charts(sweeps []Sweep, load Loader) (template.HTML, error) {
	s, err := stats.NewStudyOfBegun(sweeps)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	if err := templates().ExecuteTemplate(&out, "fragment", newPage(s, load, false)); err != nil {
		return "", err
	}
	return template.HTML(out.String()), nil
}

func writeHTML(w *bufio.Writer, s *stats.Study, load Loader) error {
	return templates().ExecuteTemplate(w, "page", newPage(s, load, true))
}

type page struct {
	Title    string
	CSS      template.CSS
	Sweeps   *table.Table
	Failures *table.Table
	// Notes are about the charts; ResultsNotes about the sections' tables.
	Notes, ResultsNotes   []string
	Overview              []*chart.Figure
	Comparisons, Rankings []*table.Table
	Sections              []*section
}

// section is all about one graph. A browser does no layout for one that is closed.
type section struct {
	Name, Summary, Trouble string
	Open                   bool
	Warnings               []string
	Figures                []*chart.Figure
	Results                *table.Table
}

// Beyond these a page folds things away.
const (
	mostOpenSections = 4
	mostOpenRows     = 40
)

// mostComparedCells keeps the charts quick where they are a part of another page.
const mostComparedCells = 20_000

func newPage(s *stats.Study, load Loader, withResults bool) *page {
	cells := s.Cells(stats.AcrossSeeds)
	charts := chart.NewGallery(s, load, chart.ForPage)
	p := &page{
		Title: s.Title(), CSS: template.CSS(styleSheet), Sweeps: table.Sweeps(s), Failures: table.Failures(s),
		Notes: charts.Notes, ResultsNotes: table.ResultsNotes(s, cells), Overview: charts.Overview,
		Rankings: table.Rankings(s),
	}
	if withResults || len(cells) <= mostComparedCells {
		p.Comparisons = table.Comparisons(s)
	} else {
		p.Notes = append(p.Notes, "The table of colors and times is too large for this page. The HTML report has it.")
	}
	if withResults {
		p.Notes = phrase.NonEmpty(append(p.Notes, phrase.WarningsNote(s.Warned())))
	} else if p.Notes = append(s.Revisions.Notes(), p.Notes...); len(s.Envs) > 1 {
		p.Notes = append(s.MachineNotes(), p.Notes...)
	}
	for g, own := range collect.Groups(cells, stats.GraphOf) {
		sec := heading(g, own)
		if i := slices.Index(charts.Charted, g); i >= 0 {
			sec.Figures, sec.Open = charts.OfGraph(g), i == 0 || len(charts.Charted) <= mostOpenSections
		}
		if withResults {
			sec.Results = table.Results(s, own)
			sec.Results.DropColumn(0)
		}
		if withResults || len(sec.Figures) > 0 {
			p.Sections = append(p.Sections, sec)
		}
	}
	return p
}

func heading(g *stats.Input, cells []*stats.Cell) *section {
	sec := &section{Name: wording.Printable(g.Name)}
	var missed []results.Status
	for _, c := range cells {
		missed = append(missed, c.Missed...)
	}
	sec.Trouble = phrase.Tally(missed)
	if g.Facts == nil {
		return sec
	}
	for _, warning := range g.Facts.Warnings {
		sec.Warnings = append(sec.Warnings, wording.Printable(warning))
	}
	facts := []string{g.Unit.Describe(g.Facts)}
	for problem, own := range collect.Groups(stats.Finished(cells), func(c *stats.Cell) Problem { return c.Problem }) {
		fewest := slices.MinFunc(own, func(a, b *stats.Cell) int { return a.Colors.Min - b.Colors.Min }).Colors.Min
		optimal := slices.ContainsFunc(own, func(c *stats.Cell) bool { return stats.LowerBound(c.Ok) == fewest })
		facts = append(facts, wording.Counted(fewest, "color")+phrase.When(problem.Phrase() != "", " "+problem.Phrase())+phrase.When(optimal && fewest > 0, " (optimal)"))
	}
	sec.Summary = wording.Printable(phrase.Listed(facts...))
	return sec
}
