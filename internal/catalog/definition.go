package catalog

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/internal/lazy"
	"github.com/colorfleet/colorfleet/internal/yamlfile"
)

var colorerName = lazy.Regexp(`^[A-Za-z0-9][A-Za-z0-9._+-]{0,63}$`)

func checkName(name string) error {
	// Some file systems, and so some stores, take JP and jp for one folder.
	_, unknown := colorers.Lookup(strings.ToLower(name))
	switch {
	case unknown == nil || strings.EqualFold(name, "all"):
		return fmt.Errorf("%s is a built-in name", name)
	case !colorerName().MatchString(name):
		return fmt.Errorf("a colorer's name has up to 64 letters, digits and the signs . _ + -, which %q does not", name)
	}
	return nil
}

// definition is a file on its way to becoming a Program.
type definition struct {
	*Program
	summary string
	// files is nil unless the definition lists what its fingerprint covers.
	files []word
}

// definitionKeys are read in this order, since some refer to those before them.
var definitionKeys = []struct {
	name string
	read func(*definition, *yamlfile.Node) error
}{
	{"summary", (*definition).readSummary},
	{"params", func(d *definition, n *yamlfile.Node) (err error) { d.params, err = readParams(n); return err }},
	{"problems", (*definition).readProblems},
	{"parallel", func(d *definition, n *yamlfile.Node) (err error) { d.parallel, err = d.readCondition(n); return err }},
	{"random", func(d *definition, n *yamlfile.Node) (err error) { d.random, err = d.readCondition(n); return err }},
	{"input", (*definition).readInput},
	{"output", (*definition).readOutput},
	{"time", func(d *definition, n *yamlfile.Node) (err error) { d.Clock, err = readClock(n); return err }},
	{"build", (*definition).readBuild},
	{"command", (*definition).readCommand},
	{"files", (*definition).readFiles},
}

func readDefinition(name, path string, digests *digestCache) (Algorithm, error) {
	text, err := yamlfile.ReadText(path)
	if err != nil {
		return Algorithm{}, err
	}
	root, err := yamlfile.Parse(path, text)
	if err != nil {
		return Algorithm{}, err
	}
	d := definition{Program: &Program{Name: name, Input: METIS, path: path}}
	if err := d.read(root); err != nil {
		return Algorithm{}, err
	}
	d.Fingerprint, d.incomplete = d.fingerprint(text, digests)

	described := colorers.Algorithm{Name: name, Summary: cmp.Or(d.summary, "defined in "+filepath.Base(path)), Parallel: d.parallel.ever}
	for _, p := range d.params {
		described.Params = append(described.Params, p.Param)
	}
	return Algorithm{Algorithm: described, Program: d.Program}, nil
}

func (d *definition) read(root *yamlfile.Node) error {
	var names []string
	for _, key := range definitionKeys {
		names = append(names, key.name)
	}
	fields, err := root.Fields(names...)
	if err != nil {
		return err
	}
	if fields["command"] == nil {
		return root.Errorf(`the definition needs a command, as in command: ["{dir}/mine", "{graph}", "{output}"]`)
	}
	for _, key := range definitionKeys {
		if value := fields[key.name]; value != nil {
			if err := key.read(d, value); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *definition) readSummary(n *yamlfile.Node) error {
	text, err := n.Text()
	d.summary = strings.Join(strings.Fields(text), " ")
	return err
}

// readProblems gives the program the parameter "problem", which the built-in algorithms have too.
func (d *definition) readProblems(n *yamlfile.Node) error {
	var solved []colorers.Problem
	for _, item := range n.Items() {
		name, err := item.OneOf(colorers.ProblemParam(colorers.Problems()...).Choices...)
		if err != nil {
			return err
		}
		solved = append(solved, colorers.Problem(name))
	}
	if len(solved) == 0 {
		return n.Errorf("problems needs at least one value, as in [vertex, column]")
	}
	d.params = append(d.params, param{Param: colorers.ProblemParam(solved...)})
	return nil
}

func (d *definition) readInput(n *yamlfile.Node) error {
	name, err := n.OneOf(string(METIS), string(MatrixMarket), string(DIMACS), string(EdgeList), string(CSR))
	d.Input = Input(name)
	return err
}

func (d *definition) readOutput(n *yamlfile.Node) error {
	place, err := n.OneOf("file", "stdout")
	d.PrintsColoring = place == "stdout"
	return err
}

func (d *definition) readBuild(n *yamlfile.Node) (err error) {
	d.build, err = readCommandLine(n, []string{"dir", "built"})
	if err == nil && !d.build.uses("built") {
		err = n.Errorf("the build command must write the file {built}")
	}
	return err
}

func (d *definition) readCommand(n *yamlfile.Node) (err error) {
	valid := slices.Concat(runPlaceholders, d.paramNames())
	if d.build != nil {
		valid = append(valid, "built")
	}
	d.command, err = readCommandLine(n, valid)
	return err
}

func (d *definition) readFiles(n *yamlfile.Node) error {
	d.files = []word{}
	for _, item := range n.Items() {
		file, err := readWord(item, []string{"dir"})
		if err != nil {
			return err
		}
		d.files = append(d.files, file)
	}
	return nil
}
