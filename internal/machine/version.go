package machine

import (
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"sync"
)

const development = "devel"

// release is set by the linker in release builds.
var release string

// Version returns the release's name, else the module's version, else "devel".
func Version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return development
}

// Build is Version, made to differ between builds of code that has no version of its own.
var Build = sync.OnceValue(func() string {
	name := Version()
	if name != development && !strings.HasSuffix(name, "dirty") {
		return name
	}
	program, _ := os.Executable()
	if file, err := os.Stat(program); err == nil {
		return fmt.Sprint(name, " ", file.Size(), " ", file.ModTime().UnixNano())
	}
	return name
})
