package gen

import (
	"reflect"
	"testing"
)

func TestNamesFollowTheGraphNotItsSpelling(t *testing.T) {
	for _, c := range []struct {
		kind   string
		params map[string]string
		want   string
	}{
		{"rgg", map[string]string{"n": "2^10"}, "rgg_n=1024_seed=7"},
		{"RGG", map[string]string{"n": "1.024e3"}, "rgg_n=1024_seed=7"},
		{"gnp", map[string]string{"p": ".50"}, "gnp_n=1000_p=0.5_seed=7"},
		{"crown", map[string]string{"last-pair": "0"}, "crown_n=50"},
	} {
		if got, err := Name(c.kind, Options{Seed: 7, Params: c.params}); got != c.want || err != nil {
			t.Errorf("%s %v: got %q, %v", c.kind, c.params, got, err)
		}
	}
	if _, err := Name("rgg", Options{Params: map[string]string{"n": "-1"}}); err == nil {
		t.Error("a bad value got a name")
	}
}

func TestNamesHaveASeedWhereItMatters(t *testing.T) {
	for _, kind := range Kinds() {
		first, err := Generate(t.Context(), kind.Name, Options{Seed: 1})
		second, secondErr := Generate(t.Context(), kind.Name, Options{Seed: 2})
		if err != nil || secondErr != nil || reflect.DeepEqual(first, second) != kind.regular {
			t.Errorf("%s is marked regular: %t (%v, %v)", kind.Name, kind.regular, err, secondErr)
		}
	}
}
