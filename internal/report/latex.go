package report

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/report/internal/table"
	"github.com/colorfleet/colorfleet/internal/report/internal/tex"
)

// The preamble defines nothing that a table uses, so that one can be copied into a paper as it is.
const latexPreamble = `% A table of this report needs only the packages booktabs and array, and longtable if it is one.
\documentclass{article}
\usepackage[a4paper,landscape,margin=15mm,includefoot]{geometry}
\usepackage{array,booktabs,longtable,float}
\floatplacement{table}{H}
\raggedbottom
\begin{document}
`

// Widths are in points, for text in \footnotesize.
const (
	latexPageWidth = 755
	latexGap       = 8
	// Longer text wraps. Three key columns of this width leave room for any other.
	latexWordsWidth = 150
	latexProseWidth = 260
	// A table of more lines than this may not fit on a page.
	latexLinesPerPage = 32
)

// writeLaTeX writes a whole document. A table that is too wide goes on in another, with its first columns again.
func writeLaTeX(w *bufio.Writer, s *stats.Study, _ Loader) error {
	fmt.Fprint(w, latexPreamble)
	for _, t := range table.All(s) {
		columns := latexColumns(t)
		widths := make([]int, len(columns))
		for i, c := range columns {
			widths[i] = c.width + latexGap
		}
		panels := t.Panels(widths, latexPageWidth)
		for i, p := range panels {
			part := t.Part(p)
			part.Title = t.Title + phrase.When(len(panels) > 1, fmt.Sprintf(" (part %d of %d)", i+1, len(panels)))
			if i == len(panels)-1 {
				part.Notes = t.Legend("Bold")
			}
			latexTable{part, table.Pick(p, columns)}.write(w)
		}
	}
	fmt.Fprint(w, "\n\\end{document}\n")
	return nil
}

type latexColumn struct {
	width        int
	right, wraps bool
	// widened says that the column makes room for its group's heading, which LaTeX would give to the group's last.
	widened bool
}

func latexColumns(t *table.Table) []latexColumn {
	columns := make([]latexColumn, len(t.Columns))
	for i, c := range t.Columns {
		width, limit := tex.Width(c.Name), latexWordsWidth
		for _, row := range t.Rows {
			width = max(width, tex.Width(row[i].Text+row[i].Marks))
		}
		if c.Kind == table.Prose {
			limit = latexProseWidth
		}
		columns[i] = latexColumn{width: min(width, limit), right: c.Kind == table.Numeric, wraps: width > limit}
	}
	for _, span := range t.Spans() {
		if span.Group == nil {
			continue
		}
		if lack := latexHeading(span.Group).width - spanWidth(columns, span); lack > 0 {
			columns[span.First].width += lack
			columns[span.First].widened = true
		}
	}
	return columns
}

// latexHeading is the column that a group's heading needs.
func latexHeading(g *table.Group) latexColumn {
	const limit = 90
	width := max(tex.Width(g.Name), tex.Width(g.Details))
	return latexColumn{width: min(width, limit), right: true, wraps: width > limit}
}

func spanWidth(columns []latexColumn, span table.Span) int {
	width := -latexGap
	for _, c := range columns[span.First:][:span.Count] {
		width += c.width + latexGap
	}
	return width
}

func (c latexColumn) spec() string {
	switch {
	case c.wraps && c.right:
		return fmt.Sprintf(`>{\raggedleft\arraybackslash}p{%dpt}`, c.width)
	case c.wraps:
		return fmt.Sprintf(`>{\raggedright\arraybackslash}p{%dpt}`, c.width)
	case c.right:
		return "r"
	}
	return "l"
}

// fixedSpec sets the width, which a longtable would otherwise get right only in a second run of LaTeX.
func (c latexColumn) fixedSpec() string {
	if c.wraps {
		return c.spec()
	}
	return fmt.Sprintf("w{%s}{%dpt}", c.spec(), c.width)
}

func (c latexColumn) text(text string) string {
	if c.wraps {
		return tex.Paragraph(text)
	}
	return tex.Text(text)
}

// lines estimates from above how many a text takes in the column.
func (c latexColumn) lines(text string) int { return 1 + tex.Width(text)/(c.width+1) }

// latexTable is a table that fits the width of the page.
type latexTable struct {
	*table.Table
	columns []latexColumn
}

func (t latexTable) write(w *bufio.Writer) {
	var spec, fixedSpec strings.Builder
	for _, c := range t.columns {
		fixedSpec.WriteString(c.fixedSpec())
		if c.widened {
			spec.WriteString(c.fixedSpec())
		} else {
			spec.WriteString(c.spec())
		}
	}
	const size = `\centering\footnotesize\setlength{\tabcolsep}{4pt}`
	caption := `\caption{` + tex.Paragraph(t.Title) + `}`
	if t.height() <= latexLinesPerPage {
		fmt.Fprintf(w, "\n\\begin{table}\n%s\n%s\\smallskip\n\\begin{tabular}{%s}\n%s", size, caption, &spec, t.head())
		t.writeRows(w)
		fmt.Fprint(w, "\\bottomrule\n\\end{tabular}\\par\n")
		t.writeNotes(w)
		fmt.Fprint(w, "\\end{table}\n")
		return
	}
	fmt.Fprintf(w, "\n{%s\n\\begin{longtable}{%s}\n%s\\\\\n%s\\endfirsthead\n%[4]s\\endhead\n\\bottomrule\n\\endfoot\n", size, &fixedSpec, caption, t.head())
	t.writeRows(w)
	fmt.Fprint(w, "\\end{longtable}\n")
	t.writeNotes(w)
	fmt.Fprint(w, "}\n")
}

// height counts lines of text.
func (t latexTable) height() int {
	height := 0
	for _, row := range t.Rows {
		lines := 1
		for i, c := range row {
			lines = max(lines, t.columns[i].lines(c.Text))
		}
		height += lines
	}
	for _, note := range t.Notes {
		height += latexColumn{width: latexPageWidth}.lines(note)
	}
	heading := 0
	for _, span := range t.Spans() {
		if span.Group != nil {
			c := latexHeading(span.Group)
			heading = max(heading, c.lines(span.Name)+c.lines(span.Details))
		}
	}
	return height + heading
}

func (t latexTable) head() string {
	var names, details, rules, columns []string
	for _, span := range t.Spans() {
		if span.Group == nil {
			names, details = append(names, ""), append(details, "")
			continue
		}
		c := latexHeading(span.Group)
		over := func(text string) string {
			return fmt.Sprintf(`\multicolumn{%d}{%s}{%s}`, span.Count, c.spec(), c.text(text))
		}
		names, details = append(names, over(span.Name)), append(details, over(span.Details))
		rules = append(rules, fmt.Sprintf(`\cmidrule(l){%d-%d}`, span.First+1, span.First+span.Count))
	}
	for i, c := range t.Columns {
		columns = append(columns, t.columns[i].text(c.Name))
	}
	groups := latexRow(names) + latexRow(details) + strings.Join(rules, "") + "\n"
	return "\\toprule\n" + phrase.When(t.Grouped(), groups) + latexRow(columns) + "\\midrule\n"
}

func latexRow(cells []string) string { return strings.Join(cells, " & ") + " \\\\\n" }

func (t latexTable) writeRows(w *bufio.Writer) {
	cells := make([]string, len(t.columns))
	for _, row := range t.Rows {
		for i, c := range row {
			if cells[i] = t.columns[i].text(c.Text); c.Best {
				cells[i] = `\textbf{` + cells[i] + `}`
			}
			cells[i] += phrase.When(c.Marks != "", `\textsuperscript{`+tex.Text(c.Marks)+`}`)
		}
		fmt.Fprint(w, latexRow(cells))
	}
}

func (t latexTable) writeNotes(w *bufio.Writer) {
	if len(t.Notes) == 0 {
		return
	}
	fmt.Fprint(w, "\\smallskip\n")
	for _, note := range t.Notes {
		fmt.Fprintf(w, "%s\\par\n", tex.Paragraph(note))
	}
}
