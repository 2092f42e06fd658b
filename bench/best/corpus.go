package main

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/testbed/corpus"
)

type target struct {
	colors int
	proved bool
}

// targets are what best must reach in 20 s on 2 threads.
var targets = map[string]target{
	"col/DSJC250.5.col":  {colors: 28},
	"col/DSJC500.5.col":  {colors: 50},
	"col/DSJC1000.1.col": {colors: 21},
	"col/DSJC1000.5.col": {colors: 90},
	"col/le450_25c.col":  {colors: 26},
	"col/school1.col":    {colors: 14, proved: true},
	"col/le450_5a.col":   {colors: 5, proved: true},
}

func (b *bench) corpusRows(files []corpus.Row) (rows []row) {
	const quick = 2 * time.Second
	for _, file := range files {
		if file.Outcome == corpus.Refuse {
			continue
		}
		dimacs := strings.HasPrefix(file.File, "col")
		if t, ok := targets[file.File]; ok {
			rows = append(rows, b.fileRow("hard/", file, b.limit, t.metBy))
		} else if dimacs && file.BestKnown > 0 {
			rows = append(rows, b.fileRow("known/", file, b.limit, func(measurement) bool { return true }))
		}
		if file.Clique > 0 && file.LDF == file.Clique {
			rows = append(rows, b.fileRow("quick/", file, quick, func(m measurement) bool { return m.Optimal && m.elapsed <= quick }))
		}
		if !dimacs {
			rows = append(rows, b.fileRow("proof/", file, b.limit, b.countProof))
		}
	}
	slices.SortStableFunc(rows, func(x, y row) int { return strings.Compare(path.Dir(x.name), path.Dir(y.name)) })
	return rows
}

func (t target) metBy(m measurement) bool { return m.NumColors <= t.colors && (m.Optimal || !t.proved) }

// countProof accepts any one run: the target is for the group.
func (b *bench) countProof(m measurement) bool {
	b.tried++
	if m.Optimal {
		b.proved++
	}
	return true
}

func (b *bench) fileRow(group string, file corpus.Row, limit time.Duration, judge func(measurement) bool) row {
	return row{group + path.Base(file.File), func(ctx context.Context) (string, bool, error) {
		read, err := format.ReadFile(ctx, file.Path, format.Options{})
		if err != nil {
			return "", false, err
		}
		m, err := b.best(ctx, read.Graph, limit)
		if err != nil {
			return "", false, err
		}
		figures := m.summary()
		if file.BestKnown > 0 {
			figures += fmt.Sprintf("  best known %3d", file.BestKnown)
		}
		if t, ok := targets[file.File]; ok {
			figures += fmt.Sprintf("  target %d", t.colors)
		}
		return figures, judge(m), nil
	}}
}
