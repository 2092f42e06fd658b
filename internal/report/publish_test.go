package report

import (
	"context"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode"

	"github.com/colorfleet/colorfleet/internal/report/internal/fixture"
	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/results"
)

// runTool runs a program in a directory and returns all that it printed. It skips the test if the program is missing.
func runTool(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(program + " is not installed")
	}
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out[max(0, len(out)-3000):])
	}
	return string(out)
}

// compiled returns the text of the LaTeX report, which one run must set within the page and with no bitmap font.
func compiled(t *testing.T, sweeps ...Sweep) string {
	t.Helper()
	dir, source := t.TempDir(), written(t, "latex", sweeps...)
	if err := os.WriteFile(filepath.Join(dir, "report.tex"), []byte(source), 0o666); err != nil {
		t.Fatal(err)
	}
	fixture.Has(t, runTool(t, dir, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", `\tracinglostchars=2\input{report}`),
		"!Overfull", "!Missing character", "!mktexpk", "!pk>", "!Column widths have changed")
	return runTool(t, dir, "pdftotext", "-layout", "report.pdf", "-")
}

var hostileNames = []string{
	`\input{missing}\end{document}`, "[1cm]", "*", `a_b^c~d$e%f#g&h`, "^^5cbad", "}{", `"quoted" <x>|y --- ?` + "`", "new\nline\x00\xff\u202e",
	"größe-Łódź-ç", "图-граф-רשת-🙂", "=1+1", strings.Repeat("W", 250), strings.Repeat("图", 80), "A.col", "a.col", "../up",
}

func TestLaTeXCompilesWhateverIsInAName(t *testing.T) {
	t.Parallel()
	// Every character that the escaping may know, and some that it does not.
	var alphabet strings.Builder
	for r := range rune(0x3d0) {
		alphabet.WriteString(phrase.When(unicode.IsGraphic(r), string(r)) + phrase.When(r%40 == 0 && r > 0, "\t"))
	}
	var runs []*results.Result
	for _, name := range append(strings.Split(alphabet.String(), "\t"), hostileNames...) {
		runs = append(runs, fixture.Ran(name, "jp", 1, 5, 1e-5, func(r *results.Result) { r.Warnings = []string{name} }))
	}
	for _, name := range hostileNames {
		runs = append(runs, fixture.Ran("plain", "mine x="+name, 1, 6, 1, fixture.ProcessTimed, fixture.Revision("a"), func(r *results.Result) { r.CPU = hostileNames[0] }),
			fixture.Ran("plain", "ldf y="+name, 1, 0, 0, fixture.Ended(results.Failed, strings.Repeat(name, 2000))))
	}
	fixture.Has(t, compiled(t, fixture.Sweep("a_b", runs...)), `\input{missing}\end{document}`, "[1cm]", "<U+56FE>-<U+0433>", "$e%f#g&h", "Failures")
}

func TestLaTeXSplitsWideAndLongTables(t *testing.T) {
	t.Parallel()
	var before, after []*results.Result
	for i := range 200 {
		graph, label := fmt.Sprintf("collection/of/%s/graph%d.mtx", strings.Repeat("deep/", 8), i/10), fmt.Sprintf("bks bias=%d variant=simd recolor=3", i%40)
		runs := func() []*results.Result {
			return []*results.Result{
				fixture.Ran(graph, label, 1, 1000+i, 2, fixture.Repeated(1, 2, 2, 2, 2, 3), fixture.Detailed(9), fixture.Disturbed),
				fixture.Ran(graph, label, 8, 1000+i, 1, fixture.Repeated(1, 1, 1, 1, 1, 1), fixture.Detailed(9)),
			}
		}
		if before = append(before, runs()[0]); i < 3 {
			before, after = append(before, runs()[1]), append(after, runs()...)
		}
	}
	text := compiled(t, fixture.Sweep("the-night-before-we-changed-the-order", before...), fixture.Sweep("the-night-after-we-changed-the-order", after...))
	fixture.Has(t, text, "Results (part 2 of", "settings 1 to 30 of 43 (part 2 of")
	for _, colors := range []string{"1000", "1133", "1199"} {
		if n := len(regexp.MustCompile(`\b`+colors+`\b`).FindAllString(text, -1)); n < 2 {
			t.Errorf("%s colors are in %d tables, want the comparison and the results", colors, n)
		}
	}
}

func figures(t *testing.T, sweep Sweep) (dir string, read func(name string) string) {
	t.Helper()
	dir = filepath.Join(t.TempDir(), "new", "figures")
	count, err := WriteFigures(t.Context(), dir, []Sweep{sweep}, fixture.LoadComplete)
	if err != nil {
		t.Fatal(err)
	}
	if files, _ := os.ReadDir(dir); len(files) != 3*count+1 {
		t.Errorf("%d files for %d figures", len(files), count)
	}
	return dir, func(name string) string {
		t.Helper()
		content, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(content)
	}
}

func TestEveryChartOfThePageBecomesFiles(t *testing.T) {
	t.Parallel()
	sweep := fixture.RichSweep("Small_1.col")
	dir, read := figures(t, sweep)
	pdfs, _ := filepath.Glob(filepath.Join(dir, "*.pdf"))
	if onPage := strings.Count(charts(t, fixture.LoadComplete, sweep), "<svg"); len(pdfs) != onPage {
		t.Errorf("%d PDFs for the %d charts of the page", len(pdfs), onPage)
	}
	for _, pdf := range pdfs {
		name := strings.TrimSuffix(filepath.Base(pdf), ".pdf")
		if rows, err := csv.NewReader(strings.NewReader(read(name + ".csv"))).ReadAll(); err != nil || len(rows) < 2 {
			t.Errorf("%s has %d rows: %v", name, len(rows), err)
		}
		fixture.Has(t, read(captionsFile), "\n"+name+"\n")
	}
	fixture.Has(t, read("small-1-col_colors-by-bias.csv"), "series,point,bias,colors,low,high,notes\nbks,,0,9,,,\nbks,,1,8,,,\nbks,,30,6.5,6,7,\n")
	fixture.Has(t, read("large_time-by-threads.csv"), "bks bias=0,,8,0.125,,,oversubscribed\n")
	fixture.Has(t, read("time-profile.svg"), `width="240pt"`, ">share of graphs<")
	fixture.Has(t, runTool(t, dir, "pdfinfo", "time-profile.pdf"), "240 x ", "Performance profile of time")
	fixture.Has(t, runTool(t, dir, "pdffonts", "time-profile.pdf"), "Identity-H       yes")
	fixture.Has(t, runTool(t, dir, "pdftotext", "time-profile.pdf", "-"), "bks bias=30", "100%", "!Error")
}

func TestFiguresKeepNamesApartAndAsText(t *testing.T) {
	t.Parallel()
	var runs []*results.Result
	for _, name := range hostileNames {
		runs = append(runs, fixture.Ran(name, "jp", 1, 5, 1), fixture.Ran(name, "mine x=<Граф>&(图)\\", 1, 6, 2))
	}
	dir, read := figures(t, fixture.Sweep("s", runs...))
	if own, _ := filepath.Glob(filepath.Join(dir, "*_colors-by-time.pdf")); len(own) != len(hostileNames) {
		t.Errorf("%d graphs have figures: %q", len(own), own)
	}
	var svg struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal([]byte(read("time-by-size.svg")), &svg); err != nil {
		t.Fatal(err)
	}
	fixture.Has(t, strings.Join(svg.Texts, "\n"), `mine x=<Граф>&(图)\`)
	fixture.Has(t, read("time-by-size.csv"), "jp,'=1+1,7000,1,")
	fixture.Has(t, read(captionsFile), "\na-col--2_colors-by-time\na.col: Colors against time.")
	fixture.Has(t, runTool(t, dir, "pdftotext", "time-by-size.pdf", "-"), `mine x=<Граф>&(<U+56FE>)\`)
}

func TestTheSameResultsGiveTheSameFigures(t *testing.T) {
	sweep := fixture.Sweep("s", fixture.Ran("a", "jp", 1, 5, 1), fixture.Ran("a", "ldf", 1, 4, 2))
	_, first := figures(t, sweep)
	_, second := figures(t, sweep)
	if name := "a_colors-by-time.pdf"; first(name) != second(name) || !strings.Contains(first(name), "/CreationDate (D:1970") {
		t.Error("the two PDFs differ, or would at another time")
	}
}

func TestFiguresStopAtAnError(t *testing.T) {
	sweeps := []Sweep{fixture.Sweep("s", fixture.Ran("a", "jp", 1, 5, 1), fixture.Ran("a", "ldf", 1, 4, 2))}
	if _, err := WriteFigures(t.Context(), "report.go", sweeps, nil); err == nil || !strings.Contains(err.Error(), "report.go") {
		t.Errorf("into a file: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := WriteFigures(ctx, t.TempDir(), sweeps, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("after an interrupt: %v", err)
	}
}
