package gen

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// arguments reads a kind's parameters, respells each in one way, and remembers the first that is wrong.
type arguments struct {
	kind   string
	values map[string]string
	err    error
}

func newArguments(kind Kind, given map[string]string) (*arguments, error) {
	args := &arguments{kind: kind.Name, values: map[string]string{}}
	var names []string
	for _, p := range kind.Params {
		args.values[p.Name] = p.Default
		names = append(names, p.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("%s has no parameter %q: it takes %s", kind.Name, name, strings.Join(names, ", "))
		}
		args.values[name] = strings.TrimSpace(given[name])
	}
	return args, nil
}

func (a *arguments) reject(name, want string) {
	if a.err == nil {
		a.err = fmt.Errorf("%s: %s=%q must be %s", a.kind, name, a.values[name], want)
	}
}

// count reads a whole number such as 1000, 1e3 or 2^10.
func (a *arguments) count(name string, least, most int) int {
	base, exponent, isPower := strings.Cut(a.values[name], "^")
	value, err := strconv.ParseFloat(base, 64)
	if isPower && err == nil {
		var power uint64
		power, err = strconv.ParseUint(exponent, 10, 16)
		value = math.Copysign(math.Pow(value, float64(power)), value)
	}
	if err != nil || value != math.Trunc(value) || value < float64(least) || value > float64(most) {
		a.reject(name, fmt.Sprintf("a whole number from %d to %d", least, most))
		return least
	}
	a.values[name] = strconv.Itoa(int(value))
	return int(value)
}

func (a *arguments) probability(name string) float64 {
	value, err := strconv.ParseFloat(a.values[name], 64)
	if err != nil || math.IsNaN(value) || value < 0 || value > 1 {
		a.reject(name, "a probability from 0 to 1")
		return 0
	}
	a.values[name] = strconv.FormatFloat(value, 'g', -1, 64)
	return value
}

func (a *arguments) flag(name string) bool {
	value, err := strconv.ParseBool(a.values[name])
	if err != nil {
		a.reject(name, "true or false")
	}
	a.values[name] = strconv.FormatBool(value)
	return value
}
