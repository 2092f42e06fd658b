// Package monitor is the web monitor: the sweeps and their charts, the workers, and asynqmon.
package monitor

import (
	"context"
	"embed"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/colorfleet/colorfleet/internal/report"
	"github.com/colorfleet/colorfleet/internal/sweep"
)

// PasswordVariable is the environment variable that holds the monitor's password.
const PasswordVariable = "COLORFLEET_PASSWORD"

// storagePatience is short, since a page with an error is better than one that does not come.
const storagePatience = 3 * time.Second

//go:embed templates static
var assets embed.FS

// Options configure a monitor.
type Options struct {
	Address  string
	Password string
	ReadOnly bool
	// CheckHost treats any address as loopback is treated, as is right for a container's port that is published there.
	CheckHost bool
}

// Server is a monitor that holds its address.
type Server struct {
	opts     Options
	listener net.Listener
	http     *http.Server
	stop     context.CancelFunc

	fleet  *sweep.Fleet
	sweeps *sweepCache
	pages  pages
	// patience is sweepPatience, but in tests.
	patience time.Duration
}

// Listen takes the address. It refuses any but loopback without a password.
func Listen(opts Options) (*Server, error) {
	address, err := net.ResolveTCPAddr("tcp", opts.Address)
	if err != nil {
		return nil, fmt.Errorf("the monitor's address must look like 127.0.0.1:8080: %w", err)
	}
	loopback := address.IP.IsLoopback()
	if !loopback && opts.Password == "" {
		return nil, fmt.Errorf("other machines can reach a monitor on %s, so it needs a password: set %s, or listen on 127.0.0.1", opts.Address, PasswordVariable)
	}
	listener, err := net.ListenTCP("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("the monitor: %w", err)
	}
	opts.CheckHost = opts.CheckHost || loopback
	return &Server{opts: opts, listener: listener, patience: sweepPatience}, nil
}

// URL returns the address of the first page.
func (s *Server) URL() string { return "http://" + s.listener.Addr().String() + "/" }

// Serve starts answering, about the given fleet.
func (s *Server) Serve(fleet *sweep.Fleet) {
	impatient := *fleet.Ledger
	impatient.Patience, impatient.OnRetry = min(impatient.Patience, storagePatience), nil
	s.fleet = &sweep.Fleet{Ledger: &impatient, Redis: fleet.Redis, Note: fleet.Note}
	ctx, stop := context.WithCancel(context.Background())
	s.stop, s.sweeps, s.pages = stop, newSweepCache(ctx, s.fleet), parsePages()
	s.http = &http.Server{Handler: s.guard(s.routes()), ReadHeaderTimeout: 10 * time.Second}
	go func() { _ = s.http.Serve(s.listener) }()
}

// Close stops the monitor.
func (s *Server) Close() {
	if s.http != nil {
		s.stop()
		_ = s.http.Close()
	}
	_ = s.listener.Close()
}

func (s *Server) routes() http.Handler {
	routes := http.NewServeMux()
	for pattern, handle := range map[string]func(http.ResponseWriter, *http.Request) error{
		"GET /{$}":                            s.showSweeps,
		"GET /workers":                        s.showWorkers,
		"GET /sweeps/{id}":                    s.showSweep,
		"GET /sweeps/{id}/charts":             s.showCharts,
		"GET /sweeps/{id}/report/{format}":    s.sendReport,
		"GET /sweeps/{id}/tasks/{task}":       s.showTask,
		"GET /sweeps/{id}/tasks/{task}/{run}": s.sendRun,
		"POST /sweeps/{id}/cancel":            s.cancel,
		"POST /sweeps/{id}/resume":            s.resume,
		"/":                                   func(http.ResponseWriter, *http.Request) error { return errNoPage },
	} {
		routes.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			if err := handle(w, r); err != nil {
				s.showError(w, err)
			}
		})
	}
	routes.Handle("GET /static/", http.FileServerFS(assets))
	routes.HandleFunc("GET /static/report.css", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/css; charset=utf-8")
		fmt.Fprint(w, report.CSS())
	})
	routes.Handle("GET /favicon.ico", http.RedirectHandler("/static/icon.svg", http.StatusFound))
	routes.Handle(queuesPath+"/", s.queues())
	return routes
}
