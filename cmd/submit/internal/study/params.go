package study

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/internal/catalog"
	"github.com/colorfleet/colorfleet/internal/planner"
	"github.com/colorfleet/colorfleet/internal/yamlfile"
)

// param is a parameter with the values to cross.
type param struct {
	name   string
	values []value
	// at is nil on the command line.
	at *yamlfile.Node
}

type value struct {
	text string
	at   *yamlfile.Node
}

func errorAt(node *yamlfile.Node, err error) error {
	if node == nil {
		return fmt.Errorf("--param: %w", err)
	}
	return node.Errorf("%w", err)
}

// readParams takes `{name: values}`, and `name=v1,v2` as on the command line, alone or in a list.
func readParams(node *yamlfile.Node) (params []param, err error) {
	if node == nil {
		return nil, nil
	}
	for _, item := range node.Items() {
		if item.Kind != yamlfile.Map {
			text, err := item.Text()
			if err != nil {
				return nil, err
			}
			if params, err = appendWritten(params, text, item); err != nil {
				return nil, err
			}
			continue
		}
		entries, _ := item.Entries()
		for _, entry := range entries {
			p := param{name: entry.Name(), at: entry.Key}
			err := eachText(entry.Value, func(text string, at *yamlfile.Node) error {
				p.values = append(p.values, value{text, at})
				return nil
			})
			if err != nil {
				return nil, err
			}
			params = appendParam(params, p)
		}
	}
	return params, nil
}

func appendWritten(params []param, text string, at *yamlfile.Node) ([]param, error) {
	name, list, found := strings.Cut(text, "=")
	if !found {
		return nil, errorAt(at, fmt.Errorf("%q is no parameter with values, such as bias=0,0.3", text))
	}
	p := param{name: name, at: at}
	for text := range strings.SplitSeq(list, ",") {
		p.values = append(p.values, value{strings.TrimSpace(text), at})
	}
	return appendParam(params, p), nil
}

// appendParam joins the values of a parameter that is given twice in one place.
func appendParam(params []param, p param) []param {
	if i := indexOf(params, p.name); i >= 0 {
		params[i].values = append(params[i].values, p.values...)
		return params
	}
	return append(params, p)
}

func indexOf(params []param, name string) int {
	return slices.IndexFunc(params, func(p param) bool { return p.name == name })
}

// paramPool hands the parameters of the top level and of the command line to the grids whose algorithms take them.
type paramPool struct {
	top, given []param
	// algoGiven says that the command line chose the algorithms, which the file's parameters then need not fit.
	algoGiven bool
	// taken has the parameters that any grid's algorithms have.
	taken []string
}

func newParamPool(top *yamlfile.Node, flags Flags) (pool *paramPool, err error) {
	pool = &paramPool{algoGiven: flags.Given("algo")}
	for _, text := range flags.Params {
		if pool.given, err = appendWritten(pool.given, text, nil); err != nil {
			return nil, err
		}
	}
	pool.top, err = readParams(top)
	return pool, err
}

// inForce returns the parameters that hold in a grid which has these of its own.
func (pool *paramPool) inForce(own []param) (params []param) {
	for _, p := range slices.Concat(pool.given, own, pool.top) {
		if indexOf(params, p.name) < 0 {
			params = append(params, p)
		}
	}
	return params
}

// defaultAlgorithm is what the command line would choose for a grid's parameters.
func (pool *paramPool) defaultAlgorithm(own []param) string {
	var flags []string
	for _, p := range pool.inForce(own) {
		for _, v := range p.values {
			flags = append(flags, p.name+"="+v.text)
		}
	}
	return planner.DefaultAlgorithm(flags)
}

// forGrid returns a grid's parameters, checked and written as flags.
func (pool *paramPool) forGrid(own []param, spec planner.Spec) (flags []string, err error) {
	algorithms, err := spec.ChosenAlgorithms()
	if err != nil {
		return nil, err
	}
	var taken []string
	for _, algorithm := range algorithms {
		for _, p := range algorithm.Params {
			taken = append(taken, p.Name)
		}
	}
	if pool.taken = append(pool.taken, taken...); !pool.algoGiven {
		if err := checkTaken(own, taken, "the grid's algorithms"); err != nil {
			return nil, err
		}
	}
	for _, p := range pool.inForce(own) {
		if !slices.Contains(taken, p.name) {
			continue
		}
		for _, v := range p.values {
			if err := checkValue(algorithms, p.name, v.text); err != nil {
				return nil, errorAt(v.at, err)
			}
			flags = append(flags, p.name+"="+v.text)
		}
	}
	return flags, nil
}

func (pool *paramPool) checkAllUsed() error {
	params := pool.given
	if !pool.algoGiven {
		params = slices.Concat(params, pool.top)
	}
	return checkTaken(params, pool.taken, "the study's algorithms")
}

func checkTaken(params []param, taken []string, whose string) error {
	for _, p := range params {
		if !slices.Contains(taken, p.name) {
			valid := slices.Compact(slices.Sorted(slices.Values(taken)))
			return errorAt(p.at, fmt.Errorf("%s have no parameter %q; %s", whose, p.name, yamlfile.Hint(p.name, valid)))
		}
	}
	return nil
}

// checkValue refuses a value that no algorithm with that parameter takes. The planner judges the rest.
func checkValue(algorithms []catalog.Algorithm, name, text string) (err error) {
	for _, algorithm := range algorithms {
		i := slices.IndexFunc(algorithm.Params, func(p colorers.Param) bool { return p.Name == name })
		if i < 0 {
			continue
		}
		if _, err = algorithm.Resolve(map[string]string{name: text}); err == nil || errors.Is(err, colorers.ErrIncompatible) {
			return nil
		}
		if choices := algorithm.Params[i].Choices; len(choices) > 0 {
			err = fmt.Errorf("%s cannot be %q; %s", name, text, yamlfile.Hint(text, choices))
		}
	}
	return err
}
