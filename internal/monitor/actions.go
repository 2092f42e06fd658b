package monitor

import (
	"context"
	"net/http"

	"github.com/colorfleet/colorfleet/internal/sweep"
)

func (s *Server) cancel(w http.ResponseWriter, r *http.Request) error {
	return s.act(w, r, func(ctx context.Context, tracker *sweep.Tracker) error { return tracker.Cancel(ctx) })
}

func (s *Server) resume(w http.ResponseWriter, r *http.Request) error {
	if s.fleet.Redis == nil {
		return errNoRedis
	}
	return s.act(w, r, func(ctx context.Context, tracker *sweep.Tracker) error {
		_, err := tracker.Resume(ctx, r.PostFormValue("failed") == "true")
		return err
	})
}

// act changes a sweep, to the end even if the browser leaves, and then shows it.
func (s *Server) act(w http.ResponseWriter, r *http.Request, change func(context.Context, *sweep.Tracker) error) error {
	v, err := s.view(r)
	if err != nil {
		return err
	}
	ctx := context.WithoutCancel(r.Context())
	// The view may be some seconds old, and the sweep deleted by now.
	tracker, err := s.fleet.Track(ctx, v.ID)
	if err != nil {
		return err
	}
	if err := change(ctx, tracker); err != nil {
		return err
	}
	s.sweeps.changed(ctx, v.ID)
	http.Redirect(w, r, "/sweeps/"+v.ID, http.StatusSeeOther)
	return nil
}
