package colorers

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// ErrIncompatible marks parameter values that are each valid but cannot be combined.
var ErrIncompatible = errors.New("incompatible parameters")

// ParamKind is the type of a parameter's value.
type ParamKind int

// The kinds of parameter. The canonical value of a ParamInt, ParamFloat or ParamBool is valid JSON.
const (
	ParamChoice ParamKind = iota
	ParamInt
	ParamFloat
	ParamBool
	ParamDuration
)

// Param describes one parameter of an algorithm.
type Param struct {
	Name    string
	Summary string
	// Default is in canonical spelling.
	Default string
	Kind    ParamKind
	// Choices lists the values of a ParamChoice.
	Choices []string

	min, max float64 // inclusive range of a number; max applies to a ParamInt only
}

func tiesParam() Param {
	return Param{
		Name: "ties", Kind: ParamChoice, Default: "low", Choices: []string{"low", "high", "random"},
		Summary: "which of two vertices of equal degree goes first: the lower index, the higher, or one at random",
	}
}

func distanceParam() Param {
	return Param{
		Name: "distance", Kind: ParamInt, Default: "1", min: 1, max: 2,
		Summary: "2 also keeps apart vertices that share a neighbor",
	}
}

// Resolve checks params and returns a value for every parameter of the
// algorithm, defaults included, so spelled that equal settings are equal maps.
// Values that are each valid but clash give an error that wraps [ErrIncompatible].
func (a Algorithm) Resolve(params map[string]string) (map[string]string, error) {
	resolved := make(values, len(a.Params))
	names := make([]string, len(a.Params))
	for i, p := range a.Params {
		resolved[p.Name], names[i] = p.Default, p.Name
	}
	for _, name := range slices.Sorted(maps.Keys(params)) {
		i := slices.Index(names, name)
		if i < 0 {
			return nil, fmt.Errorf("%s has no parameter %q: choose from %s", a.Name, name, strings.Join(names, ", "))
		}
		param := a.Params[i]
		if name == "problem" {
			param = ProblemParam(Problems()...) // one that is not this algorithm's is a clash, not a typo
		}
		value, ok := param.canonical(strings.TrimSpace(params[name]))
		if !ok {
			return nil, fmt.Errorf("%s: %s must be %s, not %q", a.Name, name, param.accepted(), params[name])
		}
		resolved[name] = value
	}
	if clash := a.clash(resolved); clash != "" {
		return nil, fmt.Errorf("%s: %w: %s", a.Name, ErrIncompatible, clash)
	}
	return resolved, nil
}

func (p Param) canonical(text string) (value string, ok bool) {
	switch p.Kind {
	case ParamInt:
		n, err := strconv.Atoi(text)
		return strconv.Itoa(n), err == nil && p.min <= float64(n) && float64(n) <= p.max
	case ParamFloat:
		x, err := strconv.ParseFloat(text, 64)
		if x == 0 {
			x = 0 // -0 is the same setting
		}
		return strconv.FormatFloat(x, 'g', -1, 64), err == nil && x >= p.min && !math.IsInf(x, 1)
	case ParamBool:
		b, err := strconv.ParseBool(text)
		return strconv.FormatBool(b), err == nil
	case ParamDuration:
		d, err := time.ParseDuration(text)
		return d.String(), err == nil && d > 0
	default:
		return text, slices.Contains(p.Choices, text)
	}
}

// accepted describes the valid values, to follow "must be".
func (p Param) accepted() string {
	switch p.Kind {
	case ParamInt:
		return fmt.Sprintf("a whole number from %.0f to %.0f", p.min, p.max)
	case ParamFloat:
		return fmt.Sprintf("a number of at least %g", p.min)
	case ParamBool:
		return "true or false"
	case ParamDuration:
		return "a positive duration with a unit, such as 20s"
	default:
		return "one of " + strings.Join(p.Choices, ", ")
	}
}

// values are resolved parameters. Resolve has checked the spellings, so the
// getters cannot fail; an absent parameter reads as zero.
type values map[string]string

func (v values) integer(name string) int {
	n, _ := strconv.Atoi(v[name])
	return n
}

func (v values) float(name string) float64 {
	x, _ := strconv.ParseFloat(v[name], 64)
	return x
}

func (v values) boolean(name string) bool { return v[name] == "true" }

func (v values) duration(name string) time.Duration {
	d, _ := time.ParseDuration(v[name])
	return d
}

// clash explains why the values cannot be combined, or returns "".
func (a Algorithm) clash(v values) string {
	problem, twoHops := ProblemOf(v), v.integer("distance") == 2
	switch {
	case !a.Solves(problem):
		return fmt.Sprintf("it does not solve problem=%s, as these do: %s", problem, namesOf(func(a Algorithm) bool { return a.Solves(problem) }))
	case twoHops && v.postprocess():
		return "recolor and balance work at distance 1 only"
	case problem != Vertex && (twoHops || v.postprocess()):
		return "distance, recolor and balance work with problem=vertex only"
	}
	return ""
}
