package supervise

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// patience bounds the wait for a killed process, which may be stuck on a dead file server.
const patience = 30 * time.Second

// startContained makes this process the heir of the program's orphans, so that not even a daemon leaves its tree.
func startContained(cmd *exec.Cmd) error {
	if err := unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0); err != nil {
		return os.NewSyscallError("prctl", err)
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	return cmd.Start()
}

// endAll kills and reaps every descendant of this process.
func endAll(program *os.Process) {
	// One signal to the group stops even processes that fork faster than they can be listed.
	_ = unix.Kill(-program.Pid, unix.SIGKILL)
	for start := time.Now(); time.Since(start) < patience; {
		switch reaped, err := unix.Wait4(-1, nil, unix.WNOHANG|unix.WALL, nil); {
		case errors.Is(err, unix.ECHILD):
			return
		case reaped <= 0:
			killAll(descendants(os.Getpid()))
			time.Sleep(time.Millisecond)
		}
	}
}

func killAll(pids []int) {
	for _, pid := range pids {
		_ = unix.Kill(pid, unix.SIGKILL)
	}
}

// EndMarked kills what a supervisor left behind when it was itself killed: the processes that have
// a variable, given as NAME=value, in their environment, and their descendants.
func EndMarked(variable string) {
	for start := time.Now(); time.Since(start) < patience; time.Sleep(time.Millisecond) {
		var found []int
		for _, pid := range allProcesses() {
			environment, _ := os.ReadFile(procFile(pid, "environ"))
			if slices.Contains(strings.Split(string(environment), "\x00"), variable) {
				found = append(append(found, pid), descendants(pid)...)
			}
		}
		if found == nil {
			return
		}
		killAll(found)
	}
}

func procFile(pid int, name string) string { return fmt.Sprintf("/proc/%d/%s", pid, name) }

func numbers(words []string) (found []int) {
	for _, word := range words {
		if n, err := strconv.Atoi(word); err == nil {
			found = append(found, n)
		}
	}
	return found
}

func allProcesses() []int {
	proc, err := os.Open("/proc")
	if err != nil {
		return nil
	}
	defer func() { _ = proc.Close() }()
	names, _ := proc.Readdirnames(0)
	return numbers(names)
}

// kernelListsChildren is false for a kernel built without those lists, where every process must be asked for its parent.
var kernelListsChildren = sync.OnceValue(func() bool {
	_, err := os.Stat("/proc/thread-self/children")
	return err == nil
})

func descendants(root int) []int {
	childrenOf := listedChildren
	if !kernelListsChildren() {
		byParent := childrenByParent()
		childrenOf = func(pid int) []int { return byParent[pid] }
	}
	found := childrenOf(root)
	for i := 0; i < len(found); i++ {
		found = append(found, childrenOf(found[i])...)
	}
	// A process whose parent died meanwhile may be there twice.
	slices.Sort(found)
	return slices.Compact(found)
}

func listedChildren(pid int) (children []int) {
	lists, _ := filepath.Glob(procFile(pid, "task/*"))
	for _, thread := range lists {
		list, _ := os.ReadFile(thread + "/children")
		children = append(children, numbers(strings.Fields(string(list)))...)
	}
	return children
}

func childrenByParent() map[int][]int {
	byParent := make(map[int][]int)
	for _, pid := range allProcesses() {
		stat, _ := os.ReadFile(procFile(pid, "stat"))
		var state string
		var parent int
		// The program's name, in parentheses, may hold anything.
		if _, err := fmt.Sscan(string(stat[bytes.LastIndexByte(stat, ')')+1:]), &state, &parent); err == nil {
			byParent[parent] = append(byParent[parent], pid)
		}
	}
	return byParent
}
