package planner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/colorfleet/colorfleet/internal/lazy"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// The keys that sweeps share, with the SHA-256 of the graph. Nothing else is ever deleted.
var (
	graphKey  = lazy.Regexp(`^graphs/([0-9a-f]{64})/[^/]+$`)
	labelsKey = lazy.Regexp(`^labels/([0-9a-f]{64})-[0-9a-f-]+\.txt\.gz$`)
	// ourUpload matches the places that colorfleet uploads to.
	ourUpload = lazy.Regexp(`^(graphs/[0-9a-f]{64}/|labels/|generated/|sweeps/[^/]+/|pending/|open/)`)
)

// Garbage is what a store holds for no sweep.
type Garbage struct {
	Graphs, Labels []objstore.Info
	Partials       []objstore.Partial
}

// Objects yields all of it.
func (g *Garbage) Objects() iter.Seq[objstore.Info] {
	all := slices.Concat(g.Graphs, g.Labels)
	for _, partial := range g.Partials {
		all = append(all, partial.Info)
	}
	return slices.Values(all)
}

// Bytes returns its size.
func (g *Garbage) Bytes() (total int64) {
	for object := range g.Objects() {
		total += object.Size
	}
	return total
}

// FindGarbage returns what CollectGarbage would delete, and writes nothing.
func (l *Library) FindGarbage(ctx context.Context) (*Garbage, error) {
	c, err := l.newCollector(ctx)
	if err != nil {
		return nil, err
	}
	return &c.Garbage, c.settle(ctx, time.Now())
}

// CollectGarbage deletes the graphs and labels that no sweep names and that no submit is about
// to use, and abandoned uploads. The comment in ledger's claims.go says why that is safe.
func (l *Library) CollectGarbage(ctx context.Context) (*Garbage, error) {
	c, err := l.newCollector(ctx)
	if err != nil {
		return nil, err
	}
	// What plans name now is not announced, or every submit would upload it again.
	if err := c.spareNamed(ctx); err != nil {
		return nil, err
	}
	notice, now, err := l.AnnounceDeletion(ctx, c.keys())
	defer notice.Drop(ctx)
	if err != nil {
		return nil, err
	}
	if err := c.settle(ctx, now); err != nil {
		return nil, err
	}
	err = ledger.ForAll(ctx, c.keys(), func(ctx context.Context, key string) error {
		if err := notice.Check(); err != nil {
			return err
		}
		return l.Delete(ctx, key)
	})
	if err == nil {
		err = ledger.ForAll(ctx, c.Partials, func(ctx context.Context, partial objstore.Partial) error {
			return l.Retry(ctx, func() error { return l.Store.Discard(ctx, partial) })
		})
	}
	if err == nil {
		err = c.deleteLeftovers(ctx, now)
	}
	return &c.Garbage, err
}

// collector starts with all that sweeps share as garbage, and takes out whatever is needed.
type collector struct {
	*Library
	Garbage
	// contents has the SHA-256 of each graph that stays.
	contents map[string]bool
	// unread names a sweep with a graph of unknown content, whose labels may therefore be any.
	unread string
}

func (l *Library) newCollector(ctx context.Context) (c *collector, err error) {
	if id, err := l.StoreID(ctx); id == "" || err != nil {
		return nil, cmp.Or(err, fmt.Errorf("%s has no %s, so it is no colorfleet store, and nothing in it is deleted", l.Store, results.StoreKey))
	}
	c = &collector{Library: l, contents: make(map[string]bool)}
	if c.Graphs, err = l.listMatching(ctx, "graphs/", graphKey().MatchString); err == nil {
		c.Labels, err = l.listMatching(ctx, "labels/", labelsKey().MatchString)
	}
	return c, err
}

func (l *Library) listMatching(ctx context.Context, folder string, matches func(key string) bool) ([]objstore.Info, error) {
	found := make(map[string]objstore.Info)
	err := l.Each(ctx, l.Store, folder, func(object objstore.Info) {
		if matches(object.Key) {
			found[object.Key] = object
		}
	})
	return slices.SortedFunc(maps.Values(found), func(a, b objstore.Info) int { return strings.Compare(a.Key, b.Key) }), err
}

func (c *collector) keys() (keys []string) {
	for _, object := range slices.Concat(c.Graphs, c.Labels) {
		keys = append(keys, object.Key)
	}
	return keys
}

// settle leaves only the garbage. The claims come before the plans, since a submit drops its claim after storing its plan.
func (c *collector) settle(ctx context.Context, now time.Time) error {
	claimed, err := c.Claimed(ctx, now)
	if err != nil {
		return err
	}
	maps.Copy(c.contents, claimed)
	c.Graphs = withoutContents(c.Graphs, graphKey(), claimed)
	if err := c.spareNamed(ctx); err != nil {
		return err
	}
	if c.unread != "" && len(c.Labels) > 0 {
		c.Note(fmt.Sprintf("all labels stay for now, since no worker has read a graph that sweep %s reads in place", c.unread))
		c.Labels = nil
	}
	return c.findPartials(ctx, now)
}

func withoutContents(objects []objstore.Info, key *regexp.Regexp, contents map[string]bool) []objstore.Info {
	return slices.DeleteFunc(objects, func(object objstore.Info) bool { return contents[key.FindStringSubmatch(object.Key)[1]] })
}

func (c *collector) spareNamed(ctx context.Context) error {
	ids, err := c.SweepIDs(ctx)
	if err != nil {
		return err
	}
	named := make(map[string]bool)
	c.unread = ""
	for _, id := range ids {
		if results.CheckSweepID(id) != nil {
			continue
		}
		plan, err := c.Sweep(ctx, id)
		switch {
		case errors.Is(err, objstore.ErrNotFound):
		case ledger.Unreadable(err):
			return fmt.Errorf("nothing is deleted, since it is not known which graphs sweep %s needs: %w", id, err)
		case err != nil:
			return err
		default:
			if err := c.addNamed(ctx, plan, named); err != nil {
				return err
			}
		}
	}
	c.Graphs = slices.DeleteFunc(c.Graphs, func(object objstore.Info) bool { return named[object.Key] })
	c.Labels = withoutContents(c.Labels, labelsKey(), c.contents)
	return nil
}

func (c *collector) addNamed(ctx context.Context, plan *ledger.Plan, named map[string]bool) error {
	for i, graph := range plan.Graphs {
		// An object that is read in place may be one that was uploaded to this very store.
		named[graph.Key[max(0, strings.LastIndex(graph.Key, "graphs/")):]] = true
		if graph.Bucket == "" || len(c.Labels) == 0 {
			c.contents[graph.SHA256] = true
			continue
		}
		sum, err := c.contentInResults(ctx, plan.Folder(i))
		if err != nil {
			return err
		}
		if c.contents[sum] = true; sum == "" {
			c.unread = plan.ID
		}
	}
	return nil
}

// contentInResults returns the SHA-256 that a worker found for the graph of a folder, or "".
func (c *collector) contentInResults(ctx context.Context, folder string) (string, error) {
	if folder == "" {
		return "", nil
	}
	stored, err := c.listMatching(ctx, folder+"/", func(key string) bool { return strings.HasSuffix(key, ".json") })
	for _, object := range stored {
		result, err := c.Result(ctx, object.Key)
		if err != nil && !ledger.Unreadable(err) {
			return "", err
		}
		if result != nil && result.GraphSHA256 != "" {
			return result.GraphSHA256, nil
		}
	}
	return "", err
}

// findPartials takes an upload for abandoned when it has not moved for as long as a claim lasts.
func (c *collector) findPartials(ctx context.Context, now time.Time) error {
	err := c.Retry(ctx, func() (err error) {
		c.Partials, err = c.Store.Partials(ctx)
		return err
	})
	if errors.Is(err, objstore.ErrRefused) {
		c.Note("warning: abandoned uploads cannot be listed: " + err.Error())
		return nil
	}
	c.Partials = slices.DeleteFunc(c.Partials, func(partial objstore.Partial) bool {
		return !ourUpload().MatchString(partial.Key) || now.Sub(partial.Modified) < ledger.NoticeLife
	})
	return err
}

// deleteLeftovers deletes the notices of killed commands, and the records of generated graphs that are gone.
func (c *collector) deleteLeftovers(ctx context.Context, now time.Time) error {
	notices, err := c.listMatching(ctx, ledger.NoticesFolder, ledger.IsNotice)
	if err != nil {
		return err
	}
	records, err := c.listMatching(ctx, generatedFolder, func(key string) bool { return strings.HasSuffix(key, ".graph.json") })
	if err != nil {
		return err
	}
	return ledger.ForAll(ctx, slices.Concat(notices, records), func(ctx context.Context, object objstore.Info) error {
		if ledger.IsNotice(object.Key) {
			if now.Sub(object.Modified) < ledger.NoticeLife {
				return nil
			}
		} else if record, err := c.readGenerated(ctx, object.Key); err != nil || record.SHA256 == "" || c.contents[record.SHA256] || !object.Modified.Before(now.Add(time.Second)) {
			return err
		}
		return c.Delete(ctx, object.Key)
	})
}
