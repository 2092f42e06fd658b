package monitor

import (
	"bytes"
	"fmt"
	"net/http"
	"strings"

	"github.com/hibiken/asynqmon"
	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/lazy"
)

const (
	queuesPath = "/queues"
	// wayBack also says what cancelRefusal does, since asynqmon shows no error of a cancel.
	wayBack = `<div style="position:fixed;top:20px;right:24px;z-index:2000;font:15px system-ui,sans-serif">` +
		`To stop a task, cancel its sweep. <a href="/">← colorfleet</a></div>`
	cancelRefusal = "a single task cannot be canceled, since it would only be run again; use Cancel on its sweep's page, or `submit cancel SWEEP`"
)

// unwantedLinks matches asynqmon's web fonts, and its manifest, which a browser fetches without the password.
var unwantedLinks = lazy.Regexp(`<link rel="(stylesheet" href="https://|manifest")[^>]*>`)

// cancelRoute matches asynqmon's three ways to cancel running tasks.
var cancelRoute = lazy.Regexp(`/active_tasks(/.+:cancel|:cancel_all|:batch_cancel)$`)

// sharedRedis hands asynqmon the client that the monitor has, which knows the user and TLS settings.
type sharedRedis struct{ client *redis.Client }

func (s sharedRedis) MakeRedisClient() any { return s.client }

func (s *Server) queues() http.Handler {
	if s.fleet.Redis == nil {
		return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { s.showError(w, errNoRedis) })
	}
	handler := asynqmon.New(asynqmon.Options{
		RootPath: queuesPath, RedisConnOpt: sharedRedis{s.fleet.Redis}, ReadOnly: s.opts.ReadOnly,
		// Its own formatter hides a payload whose label is not plain ASCII.
		PayloadFormatter: asynqmon.PayloadFormatterFunc(func(_ string, payload []byte) string { return fmt.Sprintf("%.2000s", payload) }),
	})
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", contentPolicy+"; script-src 'self' 'unsafe-inline'")
		if cancelRoute().MatchString(r.URL.Path) {
			http.Error(w, cancelRefusal, http.StatusConflict)
			return
		}
		if strings.HasPrefix(r.URL.Path, queuesPath+"/api/") {
			w.Header().Set("Content-Type", "application/json")
			handler.ServeHTTP(w, r)
			return
		}
		asset := bufferedAsset{ResponseWriter: w}
		handler.ServeHTTP(&asset, r)
		body := asset.body.Bytes()
		if bytes.HasPrefix(body, []byte("<!doctype html>")) {
			body = bytes.Replace(unwantedLinks().ReplaceAll(body, nil), []byte("<body>"), []byte("<body>"+wayBack), 1)
		} else if strings.HasSuffix(r.URL.Path, ".svg") {
			// asynqmon calls its logo plain text, which a browser will not draw.
			w.Header().Set("Content-Type", "image/svg+xml")
		}
		_, _ = w.Write(body)
	})
}

// bufferedAsset holds back the body of a response.
type bufferedAsset struct {
	http.ResponseWriter
	body bytes.Buffer
}

func (b *bufferedAsset) Write(p []byte) (int, error) { return b.body.Write(p) }
