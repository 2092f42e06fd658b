package disk

import (
	"os"
	"strings"
)

// ExpandHome replaces a leading ~/, which a shell leaves alone in --flag=~/path and never sees in a file.
func ExpandHome(path string) string {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(path, "~/") {
		return strings.TrimSuffix(home, "/") + path[1:]
	}
	return path
}
