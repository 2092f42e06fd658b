package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// This file reads the S3 server's own directory with the standard library alone,
// so that it shares no mistake with colorfleet.

// checkSweep checks every run that the plan should have, and that there is no other.
func checkSweep(graphDir, bucketDir string) (runs int, err error) {
	for i := range graphs {
		rows, err := readMETIS(filepath.Join(graphDir, graphName(i)))
		if err != nil {
			return 0, err
		}
		for _, algorithm := range algorithms {
			for _, threads := range algorithm.threads {
				file := filepath.Join(bucketDir, "sweeps/soak", graphName(i), algorithm.folder, fmt.Sprintf("t%d.json", threads))
				if err := checkRun(file, bucketDir, rows); err != nil {
					return 0, fmt.Errorf("%s: %w", file, err)
				}
				runs++
			}
		}
	}
	if stored := len(storedResults(bucketDir)); stored != runs {
		return 0, fmt.Errorf("%d results are stored for %d runs", stored, runs)
	}
	return runs, nil
}

func storedResults(bucketDir string) []string {
	files, _ := filepath.Glob(filepath.Join(bucketDir, "sweeps/soak/*/*/t*.json"))
	return files
}

func numbers(text string) (all []int, err error) {
	for field := range strings.FieldsSeq(text) {
		number, err := strconv.Atoi(field)
		if err != nil {
			return nil, err
		}
		all = append(all, number)
	}
	return all, nil
}

func readMETIS(file string) (rows [][]int, err error) {
	text, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	for line := range strings.Lines(string(text)) {
		row, err := numbers(line)
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows[1:], nil
}

func readColors(file string) ([]int, error) {
	packed, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	unpacker, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(unpacker)
	if err != nil {
		return nil, err
	}
	return numbers(string(text))
}

func checkRun(file, bucketDir string, rows [][]int) error {
	var result struct {
		Status, Coloring string
		Colors           int
		Seconds          []float64
	}
	data, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(data, &result); err != nil {
		return err
	}
	if result.Status != "ok" || len(result.Seconds) != repeats {
		return fmt.Errorf("status %s with %d times", result.Status, len(result.Seconds))
	}
	colors, err := readColors(filepath.Join(bucketDir, result.Coloring))
	if err != nil {
		return err
	}
	if len(colors) != len(rows) || slices.Min(colors) != 1 || slices.Max(colors) != result.Colors {
		return fmt.Errorf("the coloring does not give %d vertices the colors 1 to %d", len(rows), result.Colors)
	}
	for v, row := range rows {
		for _, neighbor := range row {
			if colors[v] == colors[neighbor-1] {
				return fmt.Errorf("vertices %d and %d share a color", v+1, neighbor)
			}
		}
	}
	return nil
}
