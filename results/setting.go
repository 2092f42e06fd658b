package results

import (
	"encoding/json"
	"fmt"
)

// Setting is an algorithm with a value for each of its parameters.
type Setting struct {
	Algo   string `json:"algo"`
	Params Params `json:"params"`
	// Seed is nil where the setting uses no randomness.
	Seed *uint64 `json:"seed,omitempty"`
	// Label is the setting in words: the algorithm, its non-default parameters and
	// the seed, with spaces between, as in "ldf-plus ties=random seed=2".
	Label string `json:"setting"`
	// ColorerSHA256 is the fingerprint of a user's own colorer, and empty for a built-in one.
	ColorerSHA256 string `json:"colorer_sha256,omitempty"`
}

// Params holds every parameter of an algorithm, defaults included, but for problem=vertex.
type Params map[string]Value

// Texts returns the parameters as the colorers take them.
func (p Params) Texts() map[string]string {
	texts := make(map[string]string, len(p))
	for name, value := range p {
		texts[name] = value.Text
	}
	return texts
}

// Value is a parameter's value, which keeps its JSON type.
type Value struct {
	Text string
	// Literal marks a number or a boolean, which JSON writes without quotes.
	Literal bool
}

// MarshalJSON implements json.Marshaler.
func (v Value) MarshalJSON() ([]byte, error) {
	if v.Literal {
		return []byte(v.Text), nil
	}
	return json.Marshal(v.Text)
}

// UnmarshalJSON implements json.Unmarshaler.
func (v *Value) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case '"':
		v.Literal = false
		return json.Unmarshal(data, &v.Text)
	case '{', '[', 'n':
		return fmt.Errorf("a parameter is a string, number or boolean, not %.40s", data)
	}
	*v = Value{Text: string(data), Literal: true}
	return nil
}
