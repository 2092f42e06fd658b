package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// hardware must be equal before two times are compared. A run confined to some cores counts as on other hardware.
type hardware struct {
	cpu              string
	hostCores, cores int
}

func (h hardware) String() string {
	cores := wording.Counted(h.cores, "core")
	if h.cores < h.hostCores {
		cores = fmt.Sprintf("%d of %d cores", h.cores, h.hostCores)
	}
	return cmp.Or(h.cpu, "unknown CPU") + ", " + cores
}

// environment must be equal before two times are pooled or give a speed-up. A report calls it a machine.
type environment struct {
	hardware hardware
	version  string
}

func environmentOf(r *results.Result) environment {
	return environment{hardware{r.CPU, r.HostCores, r.Cores}, r.Version}
}

func (e environment) String() string {
	return fmt.Sprintf("%s, colorfleet %s", e.hardware, cmp.Or(e.version, "of unknown version"))
}

// letter names the i-th of several environments: A to Z, then AA.
func letter(i int) string {
	if i >= 26 {
		return letter(i/26-1) + letter(i%26)
	}
	return string(rune('A' + i))
}

// environments lists those of a report, in order of appearance.
type environments []environment

func (all *environments) include(e environment) {
	if !slices.Contains(*all, e) {
		*all = append(*all, e)
	}
}

// mark returns the letter of e, or nothing where there is no other to tell it from.
func (all environments) mark(e environment) string {
	if i := slices.Index(all, e); i >= 0 && len(all) > 1 {
		return letter(i)
	}
	return ""
}

// notes describes each environment, under its letter if there are several.
func (all environments) notes() []string {
	var notes []string
	for _, e := range all {
		notes = append(notes, wording.Printable(fmt.Sprintf("%s: %s.", strings.TrimSpace("Machine "+all.mark(e)), e)))
	}
	return notes
}
