package testbed

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// Lab is a Redis, an S3 server and freshly built programs in a temporary directory, for a benchmark.
// The store is the bucket "results".
type Lab struct {
	Dir            string
	Redis, S3      *Service
	Submit, Worker string
	// Env overrides the settings that lead programs to the servers.
	Env     []string
	started []*Process
}

// WithLab sets a lab up, calls use, and takes the lab down.
func WithLab(use func(*Lab) error, redisArgs ...string) (err error) {
	lab := &Lab{}
	if lab.Dir, err = os.MkdirTemp("", "colorfleet-lab-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(lab.Dir)) }()
	if lab.Submit, lab.Worker, err = Build(lab.Dir); err != nil {
		return err
	}
	if lab.Redis, err = StartRedis(filepath.Join(lab.Dir, "redis"), redisArgs...); err != nil {
		return err
	}
	defer func() { lab.Redis.Stop() }()
	if lab.S3, err = StartS3(filepath.Join(lab.Dir, "s3")); err != nil {
		return err
	}
	defer lab.S3.Stop()
	defer func() {
		for _, process := range lab.started {
			process.Kill()
		}
	}()
	return use(lab)
}

// Start starts a program that is set up for the lab's fleet.
func (l *Lab) Start(program string, args ...string) (*Process, error) {
	process, err := Start(l.Dir, slices.Concat(S3Env(l.S3.Addr), []string{
		"COLORFLEET_REDIS=redis://" + l.Redis.Addr, "COLORFLEET_STORE=s3://results", "COLORFLEET_CACHE_DIR=" + filepath.Join(l.Dir, "cache"),
	}, l.Env), program, args...)
	if err == nil {
		l.started = append(l.started, process)
	}
	return process, err
}

// Run runs submit to its end.
func (l *Lab) Run(args ...string) error {
	process, err := l.Start(l.Submit, args...)
	if err != nil {
		return err
	}
	return process.Succeeded()
}

// Succeeded waits for a process, and returns what it said if it failed.
func (p *Process) Succeeded() error {
	if code := p.Wait(); code != 0 {
		return fmt.Errorf("%v: exit code %d\n%s", p.cmd.Args, code, &p.Stderr)
	}
	return nil
}
