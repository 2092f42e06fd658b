package report

import (
	"bufio"
	_ "embed"
	"html/template"
	"slices"
	"strings"
	"sync"

	"github.com/dustin/go-humanize"

	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed figure.html
	figureSource string
	//go:embed report.css
	styleSheet string
)

// templates are parsed on first use, since every run's process starts this same binary.
var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Parse(pageSource + figureSource))
})

// CSS returns the style sheet that Charts needs. All its rules are scoped under the class "report".
func CSS() string { return styleSheet }

// Charts returns the rankings and charts of the html format, as a part of another page.
// The part has no script and no outside asset, and brings its own element of class "report".
func Charts(sweeps []Sweep, load Loader) (template.HTML, error) {
	s, err := NewStudy(sweeps)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	if err := templates().ExecuteTemplate(&out, "fragment", newPage(s, load, false)); err != nil {
		return "", err
	}
	return template.HTML(out.String()), nil
}

func writeHTML(w *bufio.Writer, s *Study, load Loader) error {
	return templates().ExecuteTemplate(w, "page", newPage(s, load, true))
}

type page struct {
	Title    string
	CSS      template.CSS
	Sweeps   *Table
	Failures *Table
	// Notes are about the charts; ResultsNotes about the sections' tables.
	Notes, ResultsNotes []string
	Overview            []*Figure
	Rankings            []*Table
	Sections            []*section
}

// section is all about one graph. A browser does no layout for one that is closed.
type section struct {
	Name, Summary, Trouble string
	Open                   bool
	Warnings               []string
	Figures                []*Figure
	Results                *Table
}

const mostOpenSections = 4

func newPage(s *Study, load Loader, withResults bool) *page {
	cells := s.Cells(AcrossSeeds)
	rankings := s.Rankings(cells)
	charts := NewGallery(s, cells, rankings, load)
	p := &page{
		Title: s.Title(), CSS: template.CSS(styleSheet), Sweeps: Sweeps(s), Failures: Failures(s),
		Notes: charts.Notes, ResultsNotes: ResultsNotes(s, cells), Overview: charts.Overview,
	}
	if !withResults && len(s.Envs) > 1 {
		p.Notes = append(s.MachineNotes(), p.Notes...)
	}
	for _, r := range rankings {
		p.Rankings = append(p.Rankings, RankingTable(s, r))
	}
	for g, own := range Groups(cells, GraphOf) {
		sec := heading(g, own)
		if i := slices.Index(charts.Charted, g); i >= 0 {
			sec.Figures, sec.Open = charts.OfGraph(g), i == 0 || len(charts.Charted) <= mostOpenSections
		}
		if withResults {
			sec.Results = Results(s, own)
			sec.Results.DropColumn(0)
		}
		if withResults || len(sec.Figures) > 0 {
			p.Sections = append(p.Sections, sec)
		}
	}
	return p
}

func heading(g *Input, cells []*Cell) *section {
	sec := &section{Name: wording.Printable(g.Name)}
	var missed []results.Status
	for _, c := range cells {
		missed = append(missed, c.Missed...)
	}
	sec.Trouble = Tally(missed)
	if g.Facts == nil {
		return sec
	}
	for _, warning := range g.Facts.Warnings {
		sec.Warnings = append(sec.Warnings, wording.Printable(warning))
	}
	facts := []string{Vertices(float64(g.Facts.Vertices)), wording.Counted(int(g.Facts.Edges), "edge"), "max degree " + humanize.Comma(int64(g.Facts.MaxDegree))}
	for distanceTwo, own := range Groups(Finished(cells), func(c *Cell) bool { return c.DistanceTwo }) {
		fewest := slices.MinFunc(own, func(a, b *Cell) int { return a.Colors.Min - b.Colors.Min }).Colors.Min
		optimal := slices.ContainsFunc(own, func(c *Cell) bool { return LowerBound(c.Ok) == fewest })
		facts = append(facts, wording.Counted(fewest, "color")+When(distanceTwo, " at distance 2")+When(optimal && fewest > 0, " (optimal)"))
	}
	sec.Summary = Listed(facts...)
	return sec
}
