package monitor

import (
	"bytes"
	"errors"
	"html/template"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/colorfleet/colorfleet/internal/queue"
	"github.com/colorfleet/colorfleet/internal/wording"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

var (
	errNoPage  = errors.New("there is no such page")
	errNoRedis = errors.New("this monitor was started without --redis, so it knows the stored sweeps but no queues or workers")
)

// pages holds each page's template, joined to the layout.
type pages map[string]*template.Template

// parsePages is not run at start-up, since every run of a sweep starts this program again.
func parsePages() pages {
	layout := template.Must(template.New("layout.html").Funcs(template.FuncMap{
		"seconds": wording.Seconds,
		"bytes":   wording.Bytes,
		"comma":   func(n int) string { return humanize.Comma(int64(n)) },
		"counted": wording.Counted,
		"ago":     humanize.Time,
		"since":   func(t time.Time) string { return time.Since(t).Round(time.Second).String() },
		"utc":     func(t time.Time) string { return t.UTC().Format("2006-01-02 15:04:05 UTC") },
		"runName": results.RunName,
		"words":   strings.NewReplacer("_", " ").Replace,
	}).ParseFS(assets, "templates/layout.html"))
	files, _ := fs.Glob(assets, "templates/*.html")
	parsed := pages{}
	for _, file := range files {
		parsed[strings.TrimSuffix(path.Base(file), ".html")] = template.Must(template.Must(layout.Clone()).ParseFS(assets, file))
	}
	return parsed
}

// frame is what the layout needs around a page's content.
type frame[Content any] struct {
	Page, Title, Store string
	HasRedis, ReadOnly bool
	Content            Content
}

func render[Content any](s *Server, w http.ResponseWriter, status int, page, title string, content Content) error {
	var body bytes.Buffer
	err := s.pages[page].Execute(&body, frame[Content]{
		Page: page, Title: title, Store: s.fleet.Store.String(), HasRedis: s.fleet.Redis != nil, ReadOnly: s.opts.ReadOnly, Content: content,
	})
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	w.WriteHeader(status)
	_, _ = body.WriteTo(w)
	return nil
}

func (s *Server) showError(w http.ResponseWriter, err error) {
	status := http.StatusInternalServerError
	switch {
	case errors.Is(err, errNoPage), errors.Is(err, errNoRedis), errors.Is(err, objstore.ErrNotFound):
		status = http.StatusNotFound
	case errors.Is(err, objstore.ErrUnavailable), errors.Is(err, queue.ErrUnavailable):
		status = http.StatusServiceUnavailable
	}
	if render(s, w, status, "error", http.StatusText(status), err.Error()) != nil {
		http.Error(w, err.Error(), status)
	}
}
