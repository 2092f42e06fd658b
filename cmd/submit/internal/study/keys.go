package study

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/planner"
	"github.com/colorfleet/colorfleet/internal/yamlfile"
)

// level is where in a file a key stands.
type level bool

const (
	topLevel level = true
	inGrid   level = false
)

// The keys beside those of flagKeys, and the keys that hold for a whole sweep.
var (
	otherKeys = []string{"graphs", "param", "cores", "colorers", "grids"}
	topOnly   = []string{"name", "queue", "retries", "any-worker", "colorers", "grids"}
)

// flagKeys puts each key's value into the field that the flag of its name sets.
var flagKeys = []struct {
	name string
	set  func(*planner.Spec, *yamlfile.Node) error
}{
	{"name", func(s *planner.Spec, n *yamlfile.Node) (err error) { s.Name, err = n.Text(); return err }},
	{"algo", setAlgorithms},
	{"threads", setList(func(s *planner.Spec) *string { return &s.Threads })},
	{"seeds", setList(func(s *planner.Spec) *string { return &s.Seeds })},
	{"repeat", func(s *planner.Spec, n *yamlfile.Node) error { return setCount(&s.Repeat, n) }},
	{"warmup", func(s *planner.Spec, n *yamlfile.Node) error { return setCount(&s.Warmup, n) }},
	{"timeout", setTimeout},
	{"queue", func(s *planner.Spec, n *yamlfile.Node) (err error) { s.Queue, err = only(n).Text(); return err }},
	{"retries", func(s *planner.Spec, n *yamlfile.Node) error { return setCount(&s.Retries, n) }},
	{"any-worker", func(s *planner.Spec, n *yamlfile.Node) (err error) { s.AnyWorker, err = only(n).Bool(); return err }},
	{"input-format", setInputFormat},
	{"columns", func(s *planner.Spec, n *yamlfile.Node) error {
		names, err := texts(n)
		s.Columns = strings.Join(names, ",")
		return err
	}},
}

func readFields(node *yamlfile.Node, at level) (fields, error) {
	entries, err := node.Entries()
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		switch name := entry.Name(); {
		case name == "store" || strings.HasPrefix(name, "redis") || strings.HasPrefix(name, "s3-"):
			return nil, entry.Key.Errorf("a study cannot set %s, so that it holds no credentials and runs anywhere; give it as a flag or in the environment", name)
		case at == inGrid && slices.Contains(topOnly, name):
			return nil, entry.Key.Errorf("%s holds for the whole sweep, so it belongs at the top level", name)
		}
	}
	valid := slices.Clone(otherKeys)
	for _, key := range flagKeys {
		valid = append(valid, key.name)
	}
	return node.Fields(valid...)
}

// specs returns a sweep for each value of cores, without its parameters. A flag that was given leaves its key unread.
func (f fields) specs(flags Flags) ([]planner.Spec, error) {
	spec := flags.Spec
	for _, key := range flagKeys {
		node := f[key.name]
		if node == nil || flags.Given(key.name) {
			continue
		}
		// A value is first tried on its own, so that an error has its line.
		alone := planner.DefaultSpec()
		alone.Catalog = flags.Catalog
		if err := key.set(&alone, node); err != nil {
			return nil, err
		}
		if key.name != "algo" {
			if err := check(alone, node); err != nil {
				return nil, err
			}
		}
		if err := key.set(&spec, node); err != nil {
			return nil, err
		}
	}
	if f["cores"] == nil || flags.Given("cores") {
		return []planner.Spec{spec}, nil
	}
	var specs []planner.Spec
	for _, item := range f["cores"].Items() {
		alone := planner.DefaultSpec()
		if err := setCount(&alone.Cores, item); err != nil {
			return nil, err
		}
		if err := check(alone, item); err != nil {
			return nil, err
		}
		spec.Cores = alone.Cores
		specs = append(specs, spec)
	}
	if specs == nil {
		return nil, f["cores"].Errorf("the list is empty")
	}
	return specs, nil
}

// check puts what is wrong with a sweep on the line of the one value that is not its default.
func check(spec planner.Spec, node *yamlfile.Node) error {
	if _, err := planner.New(spec, func(string) {}); err != nil {
		return node.Errorf("%s", strings.TrimPrefix(err.Error(), "--"))
	}
	return nil
}

// only unwraps a list of one.
func only(node *yamlfile.Node) *yamlfile.Node {
	if items := node.Items(); len(items) == 1 {
		return items[0]
	}
	return node
}

// eachText calls use for each value of a list, and of a text with commas, as on the command line.
func eachText(node *yamlfile.Node, use func(text string, at *yamlfile.Node) error) error {
	if len(node.Items()) == 0 {
		return node.Errorf("the list is empty")
	}
	for _, item := range node.Items() {
		list, err := item.Text()
		if err != nil {
			return err
		}
		for text := range strings.SplitSeq(list, ",") {
			if err := use(strings.TrimSpace(text), item); err != nil {
				return err
			}
		}
	}
	return nil
}

func texts(node *yamlfile.Node) (all []string, err error) {
	err = eachText(node, func(text string, _ *yamlfile.Node) error {
		all = append(all, text)
		return nil
	})
	return all, err
}

// setList sets a field that is a list with commas. A long list has a line for each item, so each is checked on its own.
func setList(field func(*planner.Spec) *string) func(*planner.Spec, *yamlfile.Node) error {
	return func(spec *planner.Spec, node *yamlfile.Node) error {
		var all []string
		err := eachText(node, func(text string, at *yamlfile.Node) error {
			alone := planner.DefaultSpec()
			*field(&alone), all = text, append(all, text)
			return check(alone, at)
		})
		*field(spec) = strings.Join(all, ",")
		return err
	}
}

func setAlgorithms(spec *planner.Spec, node *yamlfile.Node) error {
	valid := []string{"all"}
	for _, algorithm := range spec.Catalog.Algorithms() {
		valid = append(valid, algorithm.Name)
	}
	var names []string
	err := eachText(node, func(name string, at *yamlfile.Node) error {
		if names = append(names, name); !slices.Contains(valid, name) {
			return at.Errorf("unknown algorithm %q; %s", name, yamlfile.Hint(name, valid))
		}
		return nil
	})
	spec.Algorithms = strings.Join(names, ",")
	return err
}

func setInputFormat(spec *planner.Spec, node *yamlfile.Node) (err error) {
	if spec.InputFormat, err = only(node).Text(); err == nil && (format.Options{Format: spec.InputFormat}).Check() != nil {
		_, err = only(node).OneOf(format.Names()...)
	}
	return err
}

func setCount(field *int, node *yamlfile.Node) error {
	text, err := only(node).Text()
	if err != nil {
		return err
	}
	if *field, err = strconv.Atoi(text); err != nil {
		return node.Errorf("%q is no whole number", text)
	}
	return nil
}

func setTimeout(spec *planner.Spec, node *yamlfile.Node) error {
	text, err := only(node).Text()
	if err != nil {
		return err
	}
	if spec.Timeout, err = time.ParseDuration(text); err != nil {
		return node.Errorf("timeout %q is no time such as 90s or 2h", text)
	}
	return nil
}
