package monitor

import (
	"mime"
	"net/http"
	"path"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/internal/coloring"
	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/internal/report"
	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/results"
)

var reportTypes = map[string]string{"csv": "text/csv", "json": "application/json", "html": "text/html", "latex": "text/x-tex"}

func attach(w http.ResponseWriter, mediaType, name string) {
	w.Header().Set("Content-Type", mediaType+"; charset=utf-8")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": ledger.SafeName(name)}))
}

func (s *Server) sendReport(w http.ResponseWriter, r *http.Request) error {
	format := r.PathValue("format")
	if reportTypes[format] == "" {
		return errNoPage
	}
	v, err := s.view(r)
	if err != nil {
		return err
	}
	sweeps, load, err := s.sweeps.reportOn(r.Context(), v.Plan)
	if err != nil {
		return err
	}
	attach(w, reportTypes[format], v.ID+report.Extension(format))
	if report.Write(w, format, sweeps, load) != nil {
		// The report may be too large to hold, so a part of it has been sent. The browser must not keep that as a whole file.
		panic(http.ErrAbortHandler)
	}
	return nil
}

// sendRun sends a run's result, as t4.json, or its coloring, as t4.tsv.
func (s *Server) sendRun(w http.ResponseWriter, r *http.Request) error {
	v, index, err := s.task(r)
	if err != nil {
		return err
	}
	task := v.Plan.Task(index)
	name, extension, _ := strings.Cut(r.PathValue("run"), ".")
	slot := slices.IndexFunc(task.Threads, func(threads int) bool { return results.RunName(threads) == name })
	if slot < 0 {
		return errNoPage
	}
	result, err := s.fleet.Result(r.Context(), task.ResultKey(task.Threads[slot]))
	switch {
	case err != nil:
		return err
	case result != nil && extension == "json":
		line, err := result.Encode()
		if err == nil {
			w.Header().Set("Content-Type", "application/json")
			_, _ = w.Write(line)
		}
		return err
	case result == nil || result.Status != results.OK || extension != "tsv":
		return errNoPage
	}
	colors, names, err := (&sweep.Colorings{Fleet: s.fleet}).Read(r.Context(), result)
	if err != nil {
		return err
	}
	attach(w, "text/tab-separated-values", path.Base(path.Dir(task.Key))+"."+path.Base(task.Key)+"."+name+".tsv")
	// Writing fails only if the browser has gone.
	_ = coloring.WriteTable(w, names, colors)
	return nil
}
