package results

import (
	"fmt"
	"strconv"

	"github.com/colorfleet/colorfleet/internal/lazy"
)

// Keys that do not depend on a sweep. A folder's name ends in a slash.
const (
	StoreKey     = "store.json"
	SweepsFolder = "sweeps/"
)

const maxSweepID = 100

var sweepID = lazy.Regexp(`^[A-Za-z0-9][\w.-]*$`)

// CheckSweepID refuses an id that could not stand as it is in a key, a URL and a command.
func CheckSweepID(id string) error {
	if len(id) > maxSweepID || !sweepID().MatchString(id) {
		return fmt.Errorf("%q is no sweep name: use up to %d letters, digits, dots, dashes and underscores, starting with a letter or digit", id, maxSweepID)
	}
	return nil
}

// GraphFolder holds the uploaded file with the given content.
func GraphFolder(sha256 string) string { return "graphs/" + sha256 + "/" }

// LabelsKey holds the vertex names of a graph, as one way of reading it found them.
func LabelsKey(sha256, reading string) string { return "labels/" + sha256 + "-" + reading + ".txt.gz" }

// SweepFolder holds all that belongs to one sweep.
func SweepFolder(id string) string { return SweepsFolder + id + "/" }

// SweepKey holds a sweep's plan.
func SweepKey(id string) string { return SweepFolder(id) + "sweep.json" }

// ExtensionsFolder holds a sweep's extensions.
func ExtensionsFolder(id string) string { return SweepFolder(id) + "extensions/" }

// ExtensionKey holds one of a sweep's extensions, which are numbered from 1 without a gap.
func ExtensionKey(id string, number int) string {
	return ExtensionsFolder(id) + strconv.Itoa(number) + ".json"
}

// CanceledKey exists while a sweep is canceled.
func CanceledKey(id string) string { return SweepFolder(id) + "canceled" }

// RunName is "t4" for 4 threads, and "tauto" for AutoThreads.
func RunName(threads int) string {
	if threads == AutoThreads {
		return "tauto"
	}
	return "t" + strconv.Itoa(threads)
}

// ResultKey holds the result of the task at one of its thread counts.
func (t *Task) ResultKey(threads int) string { return t.Key + "/" + RunName(threads) + ".json" }

// ColoringKey holds the task's coloring with the given content hash.
func (t *Task) ColoringKey(hash string) string { return t.Key + "/colors-" + hash + ".txt.gz" }
