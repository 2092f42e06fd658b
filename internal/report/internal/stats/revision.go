package stats

import (
	"fmt"
	"maps"
	"slices"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// Revisions has the fingerprints of each of the users' own colorers, oldest first.
type Revisions map[string][]string

// Include notes a setting's fingerprint. A sweep grows at its end, so plan order is the order of age.
func (r Revisions) Include(s results.Setting) {
	if s.ColorerSHA256 != "" && !slices.Contains(r[s.Algo], s.ColorerSHA256) {
		r[s.Algo] = append(r[s.Algo], s.ColorerSHA256)
	}
}

// Mark tells a fingerprint from the colorer's others, as in "old 1a2b3c4d". It is empty if there are none.
func (r Revisions) Mark(algo, fingerprint string) string {
	all := r[algo]
	if len(all) < 2 {
		return ""
	}
	if fingerprint == all[len(all)-1] {
		return "new " + r.Short(algo, fingerprint)
	}
	return "old " + r.Short(algo, fingerprint)
}

// Short returns enough of a fingerprint to tell it from the colorer's others.
func (r Revisions) Short(algo, fingerprint string) string {
	const digits = 8
	short := fmt.Sprintf("%.*s", digits, fingerprint)
	for _, other := range r[algo] {
		if other != fingerprint && fmt.Sprintf("%.*s", digits, other) == short {
			return fingerprint
		}
	}
	return short
}

// Label adds the mark of a fingerprint to a setting's label.
func (r Revisions) Label(s results.Setting) string {
	return phrase.Detailed(s.Label, r.Mark(s.Algo, s.ColorerSHA256))
}

// Notes names the fingerprints of each colorer.
func (r Revisions) Notes() []string {
	var notes []string
	for _, algo := range slices.Sorted(maps.Keys(r)) {
		var short []string
		for _, fingerprint := range r[algo] {
			short = append(short, r.Short(algo, fingerprint))
		}
		note := fmt.Sprintf("Colorer %s: fingerprint %s.", algo, short[0])
		if len(short) > 1 {
			note = fmt.Sprintf("Colorer %s has changed. Its fingerprints, from old to new, are %s, and their results are never pooled.", algo, phrase.Listed(short...))
		}
		notes = append(notes, wording.Printable(note))
	}
	return notes
}
