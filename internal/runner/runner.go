// Package runner does the graph work of a task in child processes: it parses a
// graph once into a disk cache, and colors, verifies and measures each run.
package runner

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"path"
	"runtime"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/catalog"
	"github.com/colorfleet/colorfleet/internal/instance"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/machine"
	"github.com/colorfleet/colorfleet/results"
)

// Runner holds what all tasks of a worker share. The program must call ServeChild.
type Runner struct {
	CacheDir  string
	CacheSize int64
	// MemoryLimit bounds each child process; 0 is no limit.
	MemoryLimit int64
	// Catalog holds the only programs that a run may start.
	Catalog *catalog.Catalog
	Log     *slog.Logger

	// lastRefusal spares a bad graph's other tasks, which follow it in the queue, its download and parse.
	lastRefusal atomic.Pointer[refusal]
	spares      spares
}

// Close ends the children that were started for runs to come. No run may be under way.
func (r *Runner) Close() { r.spares.dismiss() }

type refusal struct {
	key, name string
	failure   *Failure
}

// Processors says where a child runs.
type Processors struct {
	Count int
	// Pinned lists them, or is empty to leave the choice to the system.
	Pinned []int
}

// Source is a graph as a task names it.
type Source struct {
	Input   *results.Graph
	Options results.ReadOptions
	// Setting decides whether the input is read as a graph or as a matrix.
	Setting results.Setting
	// Store tells apart equal bucket and key names on different services.
	Store string
	// Download is the ledger's: it puts the input in a folder, and calls read with its path and SHA-256.
	Download func(ctx context.Context, input *results.Graph, folder string, read func(path, sum string) error) error
}

// reading identifies all, besides its content, that decides how the input is read.
func (s *Source) reading() string {
	return ledger.Digest(format.NameHint(path.Base(s.Input.Name)), s.Options.InputFormat, s.Options.Columns)
}

// matrixProblem is empty for the problems on graphs, which share one cache entry.
func (s *Source) matrixProblem() colorers.Problem {
	if problem := instance.RuleOf(s.Setting).Problem; problem.OfMatrix() {
		return problem
	}
	return ""
}

func (s *Source) cacheKey() string {
	content := s.Input.SHA256
	if in := s.Input; in.Bucket != "" {
		content = ledger.Digest(s.Store, in.Bucket, in.Key, in.ETag, strconv.FormatInt(in.Size, 10), in.Modified.UTC().String())
	}
	// Another build may have mended a reader, and another processor may order bytes otherwise.
	return ledger.Digest(entryFormat, machine.Build(), runtime.GOARCH, content, s.reading(), string(s.matrixProblem()))
}

// Graph is a parsed graph, held in the cache until Close.
type Graph struct {
	runner     *Runner
	source     Source
	processors Processors
	key        string
	cache      cache
	entry      *cachedGraph
	// loading is the cost of the download and parse, until a run has reported it.
	loading *loading
	// madeFiles holds the made files that runs have used, by key.
	madeFiles map[string]*heldFile
}

type loading struct{ downloadSeconds, parseSeconds float64 }

// Open finds a graph in the cache, or downloads and parses it. An error that is not a *Failure is worth a retry.
func (r *Runner) Open(ctx context.Context, source Source, processors Processors) (*Graph, error) {
	g := &Graph{runner: r, source: source, processors: processors, key: source.cacheKey(), cache: cache{r.CacheDir, r.CacheSize}}
	if last := r.lastRefusal.Load(); last != nil && last.key == g.key && last.name == source.Input.Name {
		return nil, last.failure
	}
	if err := g.acquire(ctx); err != nil {
		if failure, ok := errors.AsType[*Failure](err); ok && failure.Status == results.Failed {
			r.lastRefusal.Store(&refusal{g.key, source.Input.Name, failure})
		}
		g.Close()
		return nil, err
	}
	return g, nil
}

// acquire gets the entry. On a full disk it empties the cache, and then turns to the temporary directory.
func (g *Graph) acquire(ctx context.Context) error {
	if g.entry = g.cache.open(g.key); g.entry != nil {
		return nil
	}
	err := g.build(ctx)
	if DiskFull(err) {
		g.runner.Log.Warn("the cache disk is full; evicting", "dir", g.cache.dir)
		g.cache.shrink(0)
		err = g.build(ctx)
	}
	if DiskFull(err) && !g.inTemporaryDir() {
		if dir, tempErr := os.MkdirTemp("", "colorfleet-"); tempErr == nil {
			g.runner.Log.Warn("the graph does not fit on the cache disk; using a temporary directory", "dir", dir)
			g.cache = cache{dir: dir}
			err = g.build(ctx)
		}
	}
	return err
}

func (g *Graph) inTemporaryDir() bool { return g.cache.dir != g.runner.CacheDir }

func (g *Graph) build(ctx context.Context) error {
	unlock, err := g.cache.lockForBuilding(ctx, g.key)
	if unlock != nil {
		defer unlock()
	}
	if err != nil {
		return err
	}
	if g.entry = g.cache.open(g.key); g.entry != nil {
		return nil
	}
	// The download gets a folder because it may be a link to an old file, whose age would pass for that of a leftover.
	folder, parsed := g.cache.scratch(g.key), g.cache.scratch(g.key)
	defer func() { _, _ = os.RemoveAll(folder), os.Remove(parsed) }()

	var cost loading
	start := time.Now()
	err = g.source.Download(ctx, g.source.Input, folder, func(downloaded, sum string) error {
		cost.downloadSeconds = time.Since(start).Seconds()
		resp, _, err := g.runner.spares.spawn(ctx, &request{
			Parse: &parseRequest{
				Path: downloaded, Name: path.Base(g.source.Input.Name), SHA256: sum,
				ReadOptions: g.source.Options, Problem: g.source.matrixProblem(),
			},
			Entry: parsed, Key: g.key, Cores: g.processors.Count, MemoryLimit: g.runner.MemoryLimit,
		}, g.processors.Pinned)
		if err == nil {
			cost.parseSeconds = resp.ParseSeconds
		}
		return err
	})
	if err != nil {
		return err
	}
	if g.entry, err = g.cache.add(g.key, parsed); err != nil {
		return err
	}
	g.loading = &cost
	g.cache.shrink(g.cache.limit)
	return nil
}

// withSoundEntry calls use, and once more on a fresh download if it finds the entry damaged.
func (g *Graph) withSoundEntry(ctx context.Context, use func() error) error {
	err := use()
	if !errors.Is(err, errDamaged) {
		return err
	}
	g.runner.Log.Warn("downloading the graph again", "graph", g.source.Input.Name, "error", err)
	damaged := g.entry
	damaged.close()
	_ = os.Remove(g.cache.entry(g.key))
	if err := g.acquire(ctx); err != nil {
		g.entry = damaged
		return err
	}
	return use()
}

// LabelsKey returns where the vertex names belong in the store, or "" for a graph with numbered vertices.
func (g *Graph) LabelsKey() string {
	if g.entry.LabelsSize == 0 {
		return ""
	}
	// The checksum keeps a mended reader from being paired with the names that its forerunner stored.
	reading := ledger.Digest(g.source.reading(), strconv.FormatUint(uint64(g.entry.LabelsSum), 16))
	return results.LabelsKey(g.entry.SHA256, reading[:12])
}

// Labels returns the stored form of the vertex names.
func (g *Graph) Labels(ctx context.Context) (stored []byte, err error) {
	err = g.withSoundEntry(ctx, func() error {
		stored, err = loadLabels(g.entry.path, g.key)
		return err
	})
	return stored, err
}

// Close lets the cache evict the graph.
func (g *Graph) Close() {
	g.releaseMade()
	if g.entry != nil {
		g.entry.close()
		if g.entry.csrSize() > g.cache.limit {
			g.cache.shrink(g.cache.limit)
		}
	}
	if g.inTemporaryDir() {
		_ = os.RemoveAll(g.cache.dir)
	}
}
