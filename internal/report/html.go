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
	s, err := newStudy(sweeps)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	if err := templates().ExecuteTemplate(&out, "fragment", newPage(s, load, false)); err != nil {
		return "", err
	}
	return template.HTML(out.String()), nil
}

func writeHTML(w *bufio.Writer, s *study, load Loader) error {
	return templates().ExecuteTemplate(w, "page", newPage(s, load, true))
}

type page struct {
	Title    string
	CSS      template.CSS
	Sweeps   *table
	Failures *table
	// Notes are about the charts; ResultsNotes about the sections' tables.
	Notes, ResultsNotes []string
	Overview            []*figure
	Rankings            []*table
	Sections            []*section
}

// section is all about one graph. A browser does no layout for one that is closed.
type section struct {
	Name, Summary, Trouble string
	Open                   bool
	Warnings               []string
	Figures                []*figure
	Results                *table
}

const mostOpenSections = 4

func newPage(s *study, load Loader, withResults bool) *page {
	cells := s.cells(acrossSeeds)
	rankings := s.rankings(cells)
	charts := newGallery(s, cells, rankings, load)
	p := &page{
		Title: s.title(), CSS: template.CSS(styleSheet), Sweeps: s.sweepsTable(), Failures: s.failuresTable(),
		Notes: charts.notes, ResultsNotes: s.resultsNotes(cells), Overview: charts.overview,
	}
	if !withResults && len(s.envs) > 1 {
		p.Notes = append(s.machineNotes(), p.Notes...)
	}
	for _, r := range rankings {
		p.Rankings = append(p.Rankings, s.rankingTable(r))
	}
	for g, own := range groups(cells, graphOf) {
		sec := heading(g, own)
		if i := slices.Index(charts.charted, g); i >= 0 {
			sec.Figures, sec.Open = charts.ofGraph(g), i == 0 || len(charts.charted) <= mostOpenSections
		}
		if withResults {
			sec.Results = s.resultsTable(own)
			sec.Results.dropColumn(0)
		}
		if withResults || len(sec.Figures) > 0 {
			p.Sections = append(p.Sections, sec)
		}
	}
	return p
}

func heading(g *input, cells []*cell) *section {
	sec := &section{Name: wording.Printable(g.name)}
	var missed []results.Status
	for _, c := range cells {
		missed = append(missed, c.missed...)
	}
	sec.Trouble = tally(missed)
	if g.facts == nil {
		return sec
	}
	for _, warning := range g.facts.Warnings {
		sec.Warnings = append(sec.Warnings, wording.Printable(warning))
	}
	facts := []string{vertices(float64(g.facts.Vertices)), wording.Counted(int(g.facts.Edges), "edge"), "max degree " + humanize.Comma(int64(g.facts.MaxDegree))}
	for distanceTwo, own := range groups(finished(cells), func(c *cell) bool { return c.distanceTwo }) {
		fewest := slices.MinFunc(own, func(a, b *cell) int { return a.colors.min - b.colors.min }).colors.min
		optimal := slices.ContainsFunc(own, func(c *cell) bool { return lowerBound(c.ok) == fewest })
		facts = append(facts, wording.Counted(fewest, "color")+when(distanceTwo, " at distance 2")+when(optimal && fewest > 0, " (optimal)"))
	}
	sec.Summary = listed(facts...)
	return sec
}
