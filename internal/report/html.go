package report

import (
	"bufio"
	_ "embed"
	"fmt"
	"html/template"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/dustin/go-humanize"

	"github.com/colorfleet/colorfleet/internal/report/plot"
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
	s, err := newStudy(sweeps, load)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	if err := templates().ExecuteTemplate(&out, "fragment", s.page(false)); err != nil {
		return "", err
	}
	return template.HTML(out.String()), nil
}

func (s *study) writeHTML(w *bufio.Writer) error {
	return templates().ExecuteTemplate(w, "page", s.page(true))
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

// Bounds that keep a page quick however large the sweep.
const (
	mostChartedGraphs = 48
	mostOpenSections  = 4
	mostOpenRows      = 40
)

// Long says that a page should fold the table away.
func (t *table) Long() bool { return len(t.Rows) > mostOpenRows }

func (s *study) page(withResults bool) *page {
	cells := s.cells(acrossSeeds)
	ok := finished(cells)
	st := s.stage(plot.Large, ok)
	p := &page{Title: s.title(), CSS: template.CSS(styleSheet), Sweeps: s.sweepsTable(), Failures: s.failuresTable()}
	if !withResults && len(s.envs) > 1 {
		p.Notes = s.machineNotes()
	}
	for _, r := range s.rankings(cells) {
		p.Rankings = append(p.Rankings, s.rankingTable(r))
		if len(r.graphs) > 1 {
			p.Overview = append(p.Overview, st.rankingChart(r))
		}
	}
	if len(distinct(where(ok, func(c *cell) bool { return c.baseline != nil }), graphOf)) > 1 {
		p.Overview = append(p.Overview, st.speedupByThreads(ok))
	}
	p.Overview = present(append(p.Overview, st.bySize(featured(ok))...)...)

	graphs := distinct(ok, graphOf)
	charted := sampled(graphs, mostChartedGraphs)
	p.Sections = st.sections(cells, charted, withResults)
	p.ResultsNotes = s.resultsNotes(cells)
	p.Notes = nonEmpty(append(p.Notes, st.note(),
		when(len(ok) == 0, "No run has ended ok, so there is nothing to chart."),
		when(len(charted) < len(graphs), fmt.Sprintf("%d of the %d graphs, evenly spread, have charts of their own.", len(charted), len(graphs)))))
	return p
}

func (st stage) sections(cells []*cell, charted []*input, withResults bool) []*section {
	anywhere := maps.Collect(groups(finished(st.cells(acrossMachines)), graphOf))
	drawn := sampled(where(charted, (*input).drawable), mostDrawings)
	var sections []*section
	for g, own := range groups(cells, graphOf) {
		sec, ok := heading(g, own), finished(own)
		if slices.Contains(charted, g) {
			sec.Figures = st.forGraph(ok).graphFigures(ok, anywhere[g])
			sec.Open = g == charted[0] || len(charted) <= mostOpenSections
		}
		if st.load != nil && slices.Contains(drawn, g) {
			sec.Figures = append(sec.Figures, st.coloredGraph(ok))
		}
		if withResults {
			sec.Results = st.resultsTable(own)
			sec.Results.dropColumn(0)
		}
		if withResults || len(sec.Figures) > 0 {
			sections = append(sections, sec)
		}
	}
	return sections
}

// graphFigures charts one graph, from its cells across seeds and across machines.
func (st stage) graphFigures(cells, anywhere []*cell) []*figure {
	chosen := featured(cells)
	return present(slices.Concat(
		st.byParameters(featured(anywhere)),
		st.colorsByTime(chosen),
		[]*figure{
			st.timeByThreads(cells), st.speedupByThreads(cells), st.searchProgress(chosen),
			st.activeByRound(chosen), st.classSizes(chosen), st.timeByPhase(chosen),
		},
	)...)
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
