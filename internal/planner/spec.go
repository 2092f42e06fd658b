package planner

import (
	"crypto/rand"
	"fmt"
	"strings"
	"time"

	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/catalog"
	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/results"
)

// The limits of one sweep.
const (
	MaxTasks   = 1_000_000
	MaxRuns    = 10_000_000
	maxRepeats = 1_000_000
	maxRetries = 1000
)

// Spec is a sweep as the flags of submit give it, without its graphs.
type Spec struct {
	Name                       string
	Algorithms, Threads, Seeds string
	Params                     []string
	Repeat, Warmup, Cores      int
	Timeout                    time.Duration
	Queue                      string
	Retries                    int
	AnyWorker                  bool
	results.ReadOptions
	// Catalog has the algorithms to choose from; nil has the built-in ones.
	Catalog *catalog.Catalog
}

// DefaultSpec returns what a sweep is when no flag is given.
func DefaultSpec() Spec {
	return Spec{Algorithms: DefaultAlgorithm(nil), Threads: "auto", Seeds: "1", Repeat: 1, Queue: queue.Default, Retries: 5}
}

// Planner is a checked Spec.
type Planner struct {
	spec     Spec
	variants []variant
	threads  []int
	seeds    seedSet
}

// New checks all of a sweep that can be checked without its graphs.
func New(spec Spec, note func(string)) (p *Planner, err error) {
	if spec.Name == "" {
		spec.Name = time.Now().UTC().Format("20060102-150405-") + strings.ToLower(rand.Text()[:4])
	}
	if err := spec.check(); err != nil {
		return nil, err
	}
	p = &Planner{spec: spec}
	if p.variants, err = parseVariants(spec.Catalog, spec.Algorithms, spec.Params, note); err != nil {
		return nil, err
	}
	if p.threads, err = parseThreads(spec.Threads); err != nil {
		return nil, err
	}
	p.seeds, err = parseSeeds(spec.Seeds)
	return p, err
}

func (s *Spec) check() error {
	for _, flag := range []struct {
		name             string
		value, low, high int
	}{
		{"repeat", s.Repeat, 1, maxRepeats}, {"warmup", s.Warmup, 0, maxRepeats},
		{"cores", s.Cores, 0, MaxThreads}, {"retries", s.Retries, 0, maxRetries},
	} {
		if flag.value < flag.low || flag.value > flag.high {
			return fmt.Errorf("--%s %d is out of range: give %d to %d", flag.name, flag.value, flag.low, flag.high)
		}
	}
	if s.Timeout < 0 {
		return fmt.Errorf("--timeout %s is negative", s.Timeout)
	}
	if err := results.CheckSweepID(s.Name); err != nil {
		return fmt.Errorf("--name: %w", err)
	}
	if err := queue.CheckName(s.Queue); err != nil {
		return fmt.Errorf("--queue: %w", err)
	}
	return format.Options{Format: s.InputFormat, Columns: s.Columns}.Check()
}

func (s *Spec) runOptions() results.RunOptions {
	return results.RunOptions{Repeat: s.Repeat, Warmup: s.Warmup, Cores: s.Cores, TimeoutSeconds: s.Timeout.Seconds()}
}

// ChosenAlgorithms returns the algorithms that the sweep names.
func (s *Spec) ChosenAlgorithms() ([]catalog.Algorithm, error) {
	return parseAlgorithms(s.Catalog, s.Algorithms)
}
