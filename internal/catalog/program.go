package catalog

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/internal/lazy"
	"github.com/colorfleet/colorfleet/internal/yamlfile"
	"github.com/colorfleet/colorfleet/results"
)

const placeholderName = `[A-Za-z][A-Za-z0-9_-]*`

var (
	// placeholder matches {name}, and also {{name}}, which stands for the text {name}.
	placeholder = lazy.Regexp(`\{\{` + placeholderName + `\}\}|\{` + placeholderName + `\}`)

	runPlaceholders = []string{"dir", "graph", "output", "threads", "seed", "problem"}
	reservedNames   = append([]string{"built"}, runPlaceholders...)
)

// Program is a user's own colorer, as its definition describes it.
type Program struct {
	Name string
	// Fingerprint covers the definition and the program's files, wherever their folder is.
	Fingerprint string
	Input       Input
	// PrintsColoring says that the coloring comes on standard output rather than in a file.
	PrintsColoring bool
	Clock          Clock

	// path is that of the definition.
	path             string
	command, build   commandLine
	params           []param
	parallel, random condition
	incomplete       error
}

// Files are the paths that a command's placeholders of the same names stand for.
type Files struct{ Graph, Output, Built string }

// Command returns the arguments of one run, for a setting that [Catalog.Program] has accepted.
func (p *Program) Command(setting results.Setting, threads int, files Files) []string {
	values := setting.Params.Texts()
	values["dir"], values["graph"], values["output"], values["built"] = p.dir(), files.Graph, files.Output, files.Built
	values["threads"], values["seed"], values["problem"] = strconv.Itoa(threads), "1", string(colorers.ProblemOf(values))
	if setting.Seed != nil {
		values["seed"] = strconv.FormatUint(*setting.Seed, 10)
	}
	return p.command.fill(values)
}

// InputFor returns the format of a setting's input. Only Matrix Market can hold any matrix.
func (p *Program) InputFor(setting results.Setting) Input {
	if colorers.ProblemOf(setting.Params.Texts()).OfMatrix() {
		return MatrixMarket
	}
	return p.Input
}

// NeedsBuilding reports whether the definition has a command that each host runs once to make {built}.
func (p *Program) NeedsBuilding() bool { return p.build != nil }

// BuildCommand returns the arguments of the command that writes the file built.
func (p *Program) BuildCommand(built string) []string {
	return p.build.fill(map[string]string{"dir": p.dir(), "built": built})
}

func (p *Program) dir() string { return filepath.Dir(p.path) }

// runnable says why this host cannot start the program.
func (p *Program) runnable() error {
	if p.incomplete != nil {
		return p.incomplete
	}
	for _, line := range []commandLine{p.build, p.command} {
		if line == nil || slices.ContainsFunc(line[0].placeholders(), func(name string) bool { return name != "dir" }) {
			continue
		}
		if _, err := exec.LookPath(line[0].fill(map[string]string{"dir": p.dir()})); err != nil {
			return line[0].node.Errorf("%s cannot be started: %w", p.Name, err)
		}
	}
	return nil
}

// commandLine is a program and its arguments. No shell ever sees it.
type commandLine []word

func readCommandLine(n *yamlfile.Node, valid []string) (line commandLine, err error) {
	if n.Kind != yamlfile.List || len(n.Items()) == 0 {
		return nil, n.Errorf(`a command is a list of words, since no shell splits it: write ["{dir}/mine", "{graph}", "{output}"]`)
	}
	for _, item := range n.Items() {
		w, err := readWord(item, valid)
		if err != nil {
			return nil, err
		}
		line = append(line, w)
	}
	switch first := line[0]; {
	case first.text == "":
		return nil, first.node.Errorf("the command's first word, the program, is empty")
	case strings.Contains(first.text, "/") && !filepath.IsAbs(first.text) && !strings.HasPrefix(first.text, "{"):
		return nil, first.node.Errorf("a program runs in an empty folder, where %s will not be: write %q", first.text, "{dir}/"+strings.TrimPrefix(first.text, "./"))
	}
	return line, nil
}

func (line commandLine) uses(name string) bool {
	return slices.ContainsFunc(line, func(w word) bool { return slices.Contains(w.placeholders(), name) })
}

func (line commandLine) fill(values map[string]string) (args []string) {
	for _, w := range line {
		args = append(args, w.fill(values))
	}
	return args
}

// word is a text with placeholders, and its place in the definition.
type word struct {
	text string
	node *yamlfile.Node
}

func readWord(n *yamlfile.Node, valid []string) (word, error) {
	text, err := n.Text()
	if err != nil {
		return word{}, err
	}
	if strings.Contains(text, "\x00") {
		return word{}, n.Errorf("%q has a zero byte, which no argument or path can hold", text)
	}
	w := word{text, n}
	for _, name := range w.placeholders() {
		// A script for `sh -c` may have variables of its own.
		if !slices.Contains(valid, name) && !strings.Contains(text, "${"+name+"}") {
			return word{}, n.Errorf("unknown placeholder {%s}; %s (the text {%[1]s} is written {{%[1]s}})", name, yamlfile.Hint(name, valid))
		}
	}
	return w, nil
}

func (w word) placeholders() (names []string) {
	for _, match := range placeholder().FindAllString(w.text, -1) {
		if name := match[1 : len(match)-1]; name[0] != '{' {
			names = append(names, name)
		}
	}
	return names
}

// fill replaces the placeholders that have a value. It makes one pass, so braces in a value stay as they are.
func (w word) fill(values map[string]string) string {
	return placeholder().ReplaceAllStringFunc(w.text, func(match string) string {
		name := match[1 : len(match)-1]
		if name[0] == '{' {
			return name
		}
		if value, known := values[name]; known {
			return value
		}
		return match
	})
}
