package catalog

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/internal/lazy"
	"github.com/colorfleet/colorfleet/internal/yamlfile"
)

var (
	paramName = lazy.Regexp(`^` + placeholderName + `$`)
	decimal   = lazy.Regexp(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
)

// param is a parameter of a program: a choice, or a number from min to max.
type param struct {
	colorers.Param
	min, max float64
}

func (p *Program) param(name string) *param {
	if i := slices.Index(p.paramNames(), name); i >= 0 {
		return &p.params[i]
	}
	return nil
}

func (p *Program) paramNames() (names []string) {
	for _, param := range p.params {
		names = append(names, param.Name)
	}
	return names
}

// canonical spells equal values alike. All that a plan can pass to a program comes through here.
func (p *param) canonical(text string) (string, error) {
	if p.Kind == colorers.ParamChoice && slices.Contains(p.Choices, text) {
		return text, nil
	}
	if spelled, x, ok := parseNumber(text); p.Kind == colorers.ParamFloat && ok && p.min <= x && x <= p.max {
		return spelled, nil
	}
	return "", fmt.Errorf("%s must be %s, not %.80q", p.Name, p.accepted(), text)
}

func (p *param) accepted() string {
	switch hasMin, hasMax := !math.IsInf(p.min, 0), !math.IsInf(p.max, 0); {
	case p.Kind == colorers.ParamChoice:
		return "one of " + strings.Join(p.Choices, ", ")
	case hasMin && hasMax:
		return fmt.Sprintf("a number from %s to %s", spell(p.min), spell(p.max))
	case hasMin:
		return "a number of at least " + spell(p.min)
	case hasMax:
		return "a number of at most " + spell(p.max)
	}
	return "a number"
}

func parseNumber(text string) (spelled string, x float64, ok bool) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return strconv.FormatInt(n, 10), float64(n), true
	}
	x, err := strconv.ParseFloat(text, 64)
	return spell(x), x, err == nil && decimal().MatchString(text)
}

// spell writes a million without an exponent, which a program that expects a whole number would read as 1.
func spell(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < math.MaxInt64 {
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

func readParams(n *yamlfile.Node) (params []param, err error) {
	entries, err := n.Entries()
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		p := param{Param: colorers.Param{Name: entry.Name()}, min: math.Inf(-1), max: math.Inf(+1)}
		switch {
		case !paramName().MatchString(p.Name):
			err = entry.Key.Errorf("a parameter's name is a letter and then letters, digits, - or _, which %q is not", p.Name)
		case slices.Contains(reservedNames, p.Name):
			err = entry.Key.Errorf("a parameter cannot be called %s, since {%[1]s} has a meaning of its own", p.Name)
		case entry.Value.Kind == yamlfile.List:
			err = p.readChoices(entry.Value)
		case entry.Value.Kind == yamlfile.Map:
			err = p.readNumber(entry.Value)
		default:
			err = entry.Value.Errorf("%s takes a list of values, as in [a, b], or a number's range, as in {default: 0.5, min: 0, max: 1}", p.Name)
		}
		if err != nil {
			return nil, err
		}
		p.Summary = p.accepted()
		params = append(params, p)
	}
	return params, nil
}

func (p *param) readChoices(list *yamlfile.Node) error {
	for _, item := range list.Items() {
		text, err := item.Text()
		switch {
		case err != nil:
			return err
		case text == "" || text != strings.TrimSpace(text) || strings.Contains(text, ",") || strings.ContainsFunc(text, unicode.IsControl):
			return item.Errorf("--param could not give %s the value %q: a value is not empty, and has no comma, control character or space at its ends", p.Name, text)
		case slices.Contains(p.Choices, text):
			return item.Errorf("%s lists %q twice", p.Name, text)
		}
		p.Choices = append(p.Choices, text)
	}
	if len(p.Choices) == 0 {
		return list.Errorf("%s needs at least one value", p.Name)
	}
	p.Kind, p.Default = colorers.ParamChoice, p.Choices[0]
	return nil
}

func (p *param) readNumber(n *yamlfile.Node) error {
	fields, err := n.Fields("default", "min", "max")
	if err != nil {
		return err
	}
	if fields["default"] == nil {
		return n.Errorf("%s needs a default", p.Name)
	}
	if p.min, err = readBound(fields["min"], p.min); err != nil {
		return err
	}
	if p.max, err = readBound(fields["max"], p.max); err != nil {
		return err
	}
	if p.min > p.max {
		return n.Errorf("the min of %s is above its max", p.Name)
	}
	text, err := fields["default"].Text()
	if err != nil {
		return err
	}
	p.Kind = colorers.ParamFloat
	if p.Default, err = p.canonical(text); err != nil {
		return fields["default"].Errorf("the default of %w", err)
	}
	return nil
}

func readBound(n *yamlfile.Node, absent float64) (float64, error) {
	if n == nil {
		return absent, nil
	}
	text, err := n.Text()
	_, x, ok := parseNumber(text)
	if err == nil && !ok {
		err = n.Errorf("min and max are numbers, which %q is not", text)
	}
	return x, err
}

// condition is a property, such as being parallel, that a program has always, never, or under some values of its choices.
type condition struct {
	ever bool
	only map[string][]string
}

func (c condition) holds(params map[string]string) bool {
	for name, values := range c.only {
		if !slices.Contains(values, params[name]) {
			return false
		}
	}
	return c.ever
}

func (p *Program) readCondition(n *yamlfile.Node) (c condition, err error) {
	if n.Kind != yamlfile.Map {
		c.ever, err = n.Bool()
		return c, err
	}
	fields, err := n.Fields(p.paramNames()...)
	if err != nil {
		return c, err
	}
	c = condition{ever: true, only: make(map[string][]string)}
	for name, values := range fields {
		for _, item := range values.Items() {
			value, err := item.OneOf(p.param(name).Choices...)
			if err != nil {
				return c, err
			}
			c.only[name] = append(c.only[name], value)
		}
	}
	return c, nil
}
