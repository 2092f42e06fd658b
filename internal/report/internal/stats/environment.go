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
	// physical is hostCores without hyperthreads, or 0 if that is not known.
	physical int
}

func (h Hardware) String() string {
	cores := wording.Counted(h.Cores, "core")
	if h.Cores < h.hostCores {
		cores = fmt.Sprintf("%d of %d cores", h.Cores, h.hostCores)
	}
	if h.physical > 0 {
		cores += fmt.Sprintf(" (%d physical)", h.physical)
	}
	return cmp.Or(h.cpu, "unknown CPU") + ", " + cores
}

// Environment must be equal before two times are pooled or give a speed-up. A report calls it a machine.
type Environment struct {
	Hardware Hardware
	version  string
}

// EnvironmentOf returns where a run took place.
func EnvironmentOf(r *results.Result) Environment {
	return Environment{Hardware{r.CPU, r.HostCores, r.Cores, r.HostPhysicalCores}, r.Version}
}

// host is the part of the hardware that every result records.
type host struct {
	cpu   string
	cores int
}

// physicalCores has the numbers of physical cores that results give for each kind of host.
type physicalCores map[host][]int

func (known physicalCores) include(r *results.Result) {
	if h := (host{r.CPU, r.HostCores}); r.HostPhysicalCores > 0 && !slices.Contains(known[h], r.HostPhysicalCores) {
		known[h] = append(known[h], r.HostPhysicalCores)
	}
}

// environmentOf takes the physical cores that a result lacks from the others of its
// kind of host, if they agree. Otherwise no older result would compare with a newer one.
func (s *Study) environmentOf(r *results.Result) Environment {
	e := EnvironmentOf(r)
	if known := s.physical[host{r.CPU, r.HostCores}]; len(known) == 1 {
		e.Hardware.physical = known[0]
	}
	return e
}

func (s *Study) mixedHardware() bool {
	return slices.ContainsFunc(s.Envs, func(e Environment) bool { return e.Hardware != s.Envs[0].Hardware })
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

// Include adds an environment unless it is there.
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
