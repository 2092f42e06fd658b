package runner

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/colorfleet/colorfleet/internal/ledger"
)

// foreignScratchLife is how long an untouched file is kept whose owner cannot be looked up.
const foreignScratchLife = 24 * time.Hour

// thisSystem names the set of processes that this one can see by their ids. Host names alone are not unique.
var thisSystem = sync.OnceValue(func() string {
	host, _ := os.Hostname()
	boot, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	namespace, _ := os.Readlink("/proc/self/ns/pid")
	return ledger.Digest(host, string(boot), namespace)[:8]
})

// scratch names a temporary file or folder after this process, which must remove it.
// The name is short, since it may become a program's TMPDIR, and a socket's path ends at about 100 bytes.
func (c cache) scratch(key string) string {
	return filepath.Join(c.dir, fmt.Sprintf("%.4s.own-%s_%d_%.8s", key, thisSystem(), os.Getpid(), rand.Text()))
}

// abandoned reports whether the owner of a scratch file is gone. An earlier release named none in the extension.
func abandoned(extension string, modified time.Time) bool {
	owner, local := strings.CutPrefix(extension, "own-"+thisSystem()+"_")
	number, _, _ := strings.Cut(owner, "_")
	pid, err := strconv.Atoi(number)
	if !local || err != nil {
		return time.Since(modified) > foreignScratchLife
	}
	process, err := os.FindProcess(pid)
	if err != nil {
		return true
	}
	defer func() { _ = process.Release() }()
	return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
