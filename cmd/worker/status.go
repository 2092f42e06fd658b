package main

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/colorfleet/colorfleet/results"
	"github.com/colorfleet/colorfleet/tasks"
)

const healthTimeout = 2 * time.Second

// statusServer serves a worker's health and metrics.
type statusServer struct {
	listener net.Listener
	registry *prometheus.Registry

	runs     *prometheus.CounterVec
	coloring *prometheus.HistogramVec
	stages   *prometheus.CounterVec
	loads    *prometheus.CounterVec
}

// listen takes the address before any task is taken, so that a busy port is a plain start-up error.
func listen(address string) (*statusServer, error) {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("--listen: %w", err)
	}
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	metrics := promauto.With(registry)
	counter := func(name, help, label string) *prometheus.CounterVec {
		return metrics.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, []string{label})
	}
	s := &statusServer{
		listener: listener, registry: registry,
		runs:   counter("colorfleet_runs_total", "Runs whose result this worker stored.", "status"),
		stages: counter("colorfleet_stage_seconds_total", "Time in each stage of those runs.", "stage"),
		loads:  counter("colorfleet_graph_loads_total", "Ok runs, by whether the cache had their graph.", "cache"),
		coloring: metrics.NewHistogramVec(prometheus.HistogramOpts{
			Name: "colorfleet_coloring_seconds", Help: "Time of each timed coloring.", Buckets: prometheus.ExponentialBuckets(0.001, 4, 11),
		}, []string{"algo"}),
	}
	for _, status := range []results.Status{results.OK, results.Failed, results.Timeout, results.OutOfMemory} {
		s.runs.WithLabelValues(string(status))
	}
	return s, nil
}

func (s *statusServer) count(result *results.Result) {
	s.runs.WithLabelValues(string(result.Status)).Inc()
	if result.Status != results.OK {
		return
	}
	cache := "miss"
	if result.Cached {
		cache = "hit"
	}
	s.loads.WithLabelValues(cache).Inc()
	for stage, seconds := range map[string]float64{
		"download": result.DownloadSeconds, "parse": result.ParseSeconds, "load": result.LoadSeconds,
		"verify": result.VerifySeconds, "store": result.StoreSeconds,
	} {
		s.stages.WithLabelValues(stage).Add(seconds)
	}
	for _, seconds := range result.Seconds {
		s.stages.WithLabelValues("color").Add(seconds)
		s.coloring.WithLabelValues(result.Algo).Observe(seconds)
	}
}

// serve starts answering, and returns the address.
func (s *statusServer) serve(worker *tasks.Server) string {
	promauto.With(s.registry).NewGaugeFunc(prometheus.GaugeOpts{Name: "colorfleet_tasks_running", Help: "Tasks that this worker holds."},
		func() float64 { return float64(worker.Running()) })
	routes := http.NewServeMux()
	routes.Handle("GET /metrics", promhttp.HandlerFor(s.registry, promhttp.HandlerOpts{}))
	routes.HandleFunc("GET /healthz", func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), healthTimeout)
		defer cancel()
		if err := worker.Health(ctx); err != nil {
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
			return
		}
		fmt.Fprintln(w, "ok")
	})
	server := &http.Server{Handler: routes, ReadHeaderTimeout: 10 * time.Second}
	go func() { _ = server.Serve(s.listener) }()
	return s.listener.Addr().String()
}

func (s *statusServer) close() { _ = s.listener.Close() }
