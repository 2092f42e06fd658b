package stats

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/results"
)

// Hardware must be equal before two times are compared. A run confined to some cores counts as on other hardware.
type Hardware struct {
	cpu              string
	hostCores, Cores int
}

func (h Hardware) String() string {
	cores := wording.Counted(h.Cores, "core")
	if h.Cores < h.hostCores {
		cores = fmt.Sprintf("%d of %d cores", h.Cores, h.hostCores)
	}
	return cmp.Or(h.cpu, "unknown CPU") + ", " + cores
}

// Environment must be equal before two times are pooled or give a speed-up. A report calls it a machine.
type Environment struct {
	Hardware Hardware
	version  string
}

func EnvironmentOf(r *results.Result) Environment {
	return Environment{Hardware{r.CPU, r.HostCores, r.Cores}, r.Version}
}

func (e Environment) String() string {
	return fmt.Sprintf("%s, colorfleet %s", e.Hardware, cmp.Or(e.version, "of unknown version"))
}

// letter names the i-th of several environments: A to Z, then AA.
func letter(i int) string {
	if i >= 26 {
		return letter(i/26-1) + letter(i%26)
	}
	return string(rune('A' + i))
}

// Environments lists those of a report, in order of appearance.
type Environments []Environment

func (all *Environments) Include(e Environment) {
	if !slices.Contains(*all, e) {
		*all = append(*all, e)
	}
}

// Mark returns the letter of e, or nothing where there is no other to tell it from.
func (all Environments) Mark(e Environment) string {
	if i := slices.Index(all, e); i >= 0 && len(all) > 1 {
		return letter(i)
	}
	return ""
}

// Notes describes each environment, under its letter if there are several.
func (all Environments) Notes() []string {
	var notes []string
	for _, e := range all {
		notes = append(notes, wording.Printable(fmt.Sprintf("%s: %s.", strings.TrimSpace("Machine "+all.Mark(e)), e)))
	}
	return notes
}
