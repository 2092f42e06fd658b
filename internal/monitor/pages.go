package monitor

import (
	"context"
	"errors"
	"html/template"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/internal/report"
	"github.com/colorfleet/colorfleet/internal/sweep"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// The list, and the page of one sweep, wait this long for results to be read. They then fill in as they update themselves.
const (
	listPatience  = 2 * time.Second
	sweepPatience = 10 * time.Second
)

func (s *Server) showSweeps(w http.ResponseWriter, r *http.Request) error {
	ids, err := s.fleet.SweepIDs(r.Context())
	if err != nil {
		return err
	}
	s.sweeps.keepOnly(ids)
	var looks []func(context.Context) *view
	for _, id := range ids {
		looks = append(looks, s.sweeps.look(id))
	}
	ctx, cancel := context.WithTimeout(r.Context(), listPatience)
	defer cancel()
	var views []*view
	for _, look := range looks {
		if v := look(ctx); !errors.Is(v.Err, objstore.ErrNotFound) {
			views = append(views, v)
		}
	}
	slices.SortStableFunc(views, func(a, b *view) int { return b.created().Compare(a.created()) })
	return render(s, w, http.StatusOK, "sweeps", "Sweeps", views)
}

func (v *view) created() time.Time {
	if v.Plan == nil {
		return time.Time{}
	}
	return v.Plan.Created
}

// view returns the sweep that a request names.
func (s *Server) view(r *http.Request) (*view, error) { return s.viewUntil(r.Context(), r) }

// viewUntil is view, but gives what there is once the context ends: an older view, or one with no summary.
func (s *Server) viewUntil(ctx context.Context, r *http.Request) (*view, error) {
	if results.CheckSweepID(r.PathValue("id")) != nil {
		return nil, errNoPage
	}
	v := s.sweeps.look(r.PathValue("id"))(ctx)
	return v, errors.Join(v.Err, r.Context().Err())
}

func (s *Server) showSweep(w http.ResponseWriter, r *http.Request) error {
	ctx, cancel := context.WithTimeout(r.Context(), s.patience)
	defer cancel()
	v, err := s.viewUntil(ctx, r)
	if err != nil {
		return err
	}
	if v.Summary == nil {
		return render(s, w, http.StatusOK, "reading", v.ID, v.ID)
	}
	page, _ := strconv.Atoi(r.FormValue("page"))
	return render(s, w, http.StatusOK, "sweep", v.ID, struct {
		*view
		Grid grid
	}{v, newGrid(v, page)})
}

// mostChartedRuns keeps one click from filling the monitor's memory: charts need all the results at once.
const mostChartedRuns = 200_000

func (s *Server) showCharts(w http.ResponseWriter, r *http.Request) error {
	v, err := s.view(r)
	if err != nil {
		return err
	}
	var charts template.HTML
	// The page updates its progress bar, but does not redraw charts that someone is reading.
	tooMany := v.Summary.OK+v.Summary.Failed > mostChartedRuns
	if r.FormValue("only") != "head" && !tooMany {
		sweeps, load, err := s.sweeps.reportOn(r.Context(), v.Plan)
		if err != nil {
			return err
		}
		if charts, err = report.Charts(sweeps, load); err != nil {
			return err
		}
	}
	return render(s, w, http.StatusOK, "charts", v.ID+": charts", struct {
		*view
		Charts  template.HTML
		TooMany bool
	}{v, charts, tooMany})
}

// task returns the sweep that a request names, and the index of its task.
func (s *Server) task(r *http.Request) (*view, int, error) {
	v, err := s.view(r)
	if err != nil {
		return nil, 0, err
	}
	index, err := strconv.Atoi(r.PathValue("task"))
	if err != nil || index < 0 || index >= v.Plan.Len() {
		return nil, 0, errNoPage
	}
	return v, index, nil
}

// runRow is one run on a task's page. Its Result is nil until it has one.
type runRow struct {
	Asked  int
	Result *results.Result
}

func (s *Server) showTask(w http.ResponseWriter, r *http.Request) error {
	v, index, err := s.task(r)
	if err != nil {
		return err
	}
	task := v.Plan.Task(index)
	content := struct {
		*view
		Index                       int
		Graph, Setting, Fingerprint string
		Unit                        report.Unit
		Options                     results.RunOptions
		State                       sweep.State
		Runs                        []runRow
		Facts                       *results.GraphFacts
	}{
		view: v, Index: index, Graph: v.Plan.Graphs[task.Graph].Name, Setting: v.Outline.Revisions.Label(task.Setting), Fingerprint: task.ColorerSHA256,
		Unit: report.ProblemOf(task.Setting).Unit(), Options: v.Plan.OptionsOf(index), State: v.cell(index).State,
	}
	for _, threads := range task.Threads {
		result, err := s.fleet.Result(r.Context(), task.ResultKey(threads))
		if err != nil {
			return err
		}
		if result != nil && result.InputFormat != "" {
			content.Facts = &result.GraphFacts
		}
		content.Runs = append(content.Runs, runRow{threads, result})
	}
	return render(s, w, http.StatusOK, "task", content.Graph+": "+content.Setting, content)
}

func (s *Server) showWorkers(w http.ResponseWriter, r *http.Request) error {
	if s.fleet.Redis == nil {
		return errNoRedis
	}
	workers, err := queue.Workers(r.Context(), s.fleet.Redis)
	if err != nil {
		return err
	}
	return render(s, w, http.StatusOK, "workers", "Workers", workers)
}
