package planner

import (
	"fmt"
	"path"
	"strings"

	"github.com/colorfleet/colorfleet/internal/ledger"
)

// tellApart names each input by its file name, with as much of its folder as no other input shares.
func tellApart(inputs []Input) []string {
	parts := make([][]string, len(inputs))
	sharers := make(map[string]int)
	for i, input := range inputs {
		// JSON would change bytes that are not UTF-8.
		parts[i] = strings.Split(strings.ToValidUTF8(input.location(), "\uFFFD"), "/")
		for start := range parts[i] {
			sharers[strings.Join(parts[i][start:], "/")]++
		}
	}
	names := make([]string, len(inputs))
	for i := range inputs {
		for start := len(parts[i]) - 1; start >= 0 && sharers[names[i]] != 1; start-- {
			names[i] = strings.Join(parts[i][start:], "/")
		}
		if sharers[names[i]] != 1 {
			names[i] = fmt.Sprintf("%d/%s", i+1, path.Base(names[i]))
		}
	}
	return names
}

// folderSet holds the names that are taken in a sweep's folder, in lower case, since a file system may ignore case.
type folderSet map[string]bool

func newFolderSet() folderSet {
	taken := make(folderSet)
	for _, key := range ledger.OwnKeys("x") {
		taken[path.Base(key)] = true
	}
	return taken
}

// add returns a folder of its own for a graph.
func (taken folderSet) add(name string) string {
	folder := ledger.SafeName(name)
	for taken[strings.ToLower(folder)] {
		folder = ledger.MarkedName(name, folder)
	}
	taken[strings.ToLower(folder)] = true
	return folder
}

func graphFolders(names []string) []string {
	taken, folders := newFolderSet(), make([]string, len(names))
	for i, name := range names {
		folders[i] = taken.add(name)
	}
	return folders
}
