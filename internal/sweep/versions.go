package sweep

import (
	"context"
	"maps"
)

// version is one version of a user's colorer.
type version struct{ algo, fingerprint string }

func (t *Tracker) versionOf(task int) version {
	algo, fingerprint := t.Plan.ColorerOf(task)
	return version{algo, fingerprint}
}

// versions returns those of the plan, and for each whether the sweep got another of the same colorer after it.
func (t *Tracker) versions() (superseded map[version]bool) {
	superseded = make(map[version]bool)
	newest := make(map[string]version)
	for task := range t.Plan.Len() {
		v := t.versionOf(task)
		if _, seen := superseded[v]; seen || v.fingerprint == "" {
			continue
		}
		if before, known := newest[v.algo]; known {
			superseded[before] = true
		}
		superseded[v], newest[v.algo] = false, v
	}
	return superseded
}

// goneVersions returns those that neither the user nor a live worker has, and that no worker is likely to bring.
func (t *Tracker) goneVersions(ctx context.Context) (map[version]bool, error) {
	gone := make(map[version]bool)
	for v, superseded := range t.versions() {
		if superseded || t.fleet.Embedded {
			gone[v] = true
		}
	}
	if len(gone) == 0 {
		return nil, nil
	}
	keep := func(colorers map[string]string) {
		maps.DeleteFunc(gone, func(v version, _ bool) bool { return colorers[v.algo] == v.fingerprint })
	}
	if t.fleet.Colorers != nil {
		keep(t.fleet.Colorers())
	}
	if t.fleet.Embedded {
		return gone, nil
	}
	roster, _, err := t.share.Serving(ctx)
	for _, worker := range roster {
		keep(worker.Colorers)
	}
	return gone, err
}
