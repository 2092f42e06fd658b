package testbed

import "path/filepath"

// GateVariable names the directory that steers the faulty worker.
const GateVariable = "FAULTY_WORKER_GATE"

// The faulty colorer misbehaves on graphs with these numbers of vertices.
const (
	Miscolored = 101 + iota
	// Panicking does so until the gate is open.
	Panicking
	// Blocking waits, at 2 threads, until the gate is open.
	Blocking
	Hogging
	Overclaiming
)

// BuildFaultyWorker compiles into dir a worker whose colorer misbehaves, and returns its path.
// It is the worker's test binary, so that no release holds the faults.
func BuildFaultyWorker(dir string, flags ...string) (string, error) {
	program := filepath.Join(dir, "faulty-worker")
	return program, goTool([]string{"test", "-c", "-vet=off", "-o", program}, flags, "cmd/worker")
}
