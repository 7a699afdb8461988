package api

import (
	"compress/gzip"
	"context"
	"io"
	"io/fs"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strings"
	"sync/atomic"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/api/access"
	"github.com/cairn-nav/cairn/server/internal/basemap"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/pilot"
)

// Config is what stays the same while a server runs.
type Config struct {
	Store   *mission.Store
	Console fs.FS
	Tokens  *access.Tokens
	Port    int                  // the port that the server listens on
	Clock   func() time.Duration // monotonic
	Log     *slog.Logger
	Basemap *basemap.Map // may be nil
}

// Session is the robot, simulation or recording that is being served.
type Session struct {
	Pilot *pilot.Pilot

	// Only a simulation has these.
	Truth         func() geom.Pose
	SuggestedGoal *geom.Vec2
	Simulation    *Simulation
}

// Handler serves every route, for one session at a time.
type Handler struct {
	cfg     Config
	gate    *access.Gate
	limits  limits
	current atomic.Pointer[server]
}

// server holds the routes and the state of one session.
type server struct {
	Config
	Session
	limits
	router     http.Handler
	pictures   pictureCache
	commandLog commandLog

	serving      context.Context // cancelled to close the session's streams
	closeStreams context.CancelFunc
}

// New returns a handler, which must be closed.
func New(cfg Config, first Session) *Handler {
	h := &Handler{
		cfg:    cfg,
		gate:   &access.Gate{Tokens: cfg.Tokens, Port: cfg.Port, Clock: cfg.Clock, Refuse: rejectUnauthorised},
		limits: newLimits(),
	}
	h.current.Store(h.newServer(first))
	return h
}

// Swap starts to serve another session, which inherits the lease and the emergency stop. It closes the old
// session's streams, so that their consoles reconnect.
func (h *Handler) Swap(next Session) {
	next.Pilot.InheritControl(h.current.Load().Pilot)
	last := h.current.Swap(h.newServer(next))
	if last.Pilot.Status().EStop {
		next.Pilot.EStop()
	}
	last.closeStreams()
}

// Close ends the streams, which an http.Server's Shutdown does not.
func (h *Handler) Close() { h.current.Load().closeStreams() }

func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	setSecurityHeaders(w.Header())
	s := h.current.Load()
	defer func() {
		if cause := recover(); cause != nil {
			s.panicked(cause)
			panic(http.ErrAbortHandler)
		}
	}()
	s.router.ServeHTTP(w, r)
}

// panicked stops the robot after a handler's panic, because the failed request may have been a stop.
func (s *server) panicked(cause any) {
	if cause != http.ErrAbortHandler { //nolint:errorlint // net/http compares it so
		s.Pilot.Panicked()
		s.Log.Error("a request panicked", "cause", cause, "stack", string(debug.Stack()))
	}
}

func (h *Handler) newServer(session Session) *server {
	root := chi.NewRouter()
	s := &server{Config: h.cfg, Session: session, limits: h.limits, router: root, commandLog: commandLog{repeats: map[sender]repeatedCommand{}}}
	s.serving, s.closeStreams = context.WithCancel(context.Background())
	root.Get("/healthz", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "ok\n") })
	root.Get(access.LinkPath+"*", h.signIn)
	root.Get(strings.TrimSuffix(access.LinkPath, "/"), h.signIn)
	root.With(h.gate.Admit).Method(http.MethodGet, "/metrics", metricsOf(session.Pilot))
	root.With(h.gate.Admit).Route(prefix, s.routes)
	root.With(middleware.Compress(gzip.DefaultCompression)).Get("/*", s.console)
	root.Head("/*", s.console)
	return s
}

// signIn handles a sign-in link. If a browser's link is invalid it serves the console, which explains the
// problem.
func (h *Handler) signIn(w http.ResponseWriter, r *http.Request) {
	reason := h.gate.SignIn(w, r)
	if reason == nil {
		return
	}
	page, err := fs.ReadFile(h.cfg.Console, "index.html")
	if err != nil || !strings.Contains(r.Header.Get("Accept"), "text/html") {
		rejectUnauthorised(w, reason)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(statusOfRefusal(w, reason))
	_, _ = w.Write(page)
}

func (s *server) console(w http.ResponseWriter, r *http.Request) {
	if strings.HasPrefix(r.URL.Path, "/assets/") { // these names include a hash of the content
		w.Header().Set("Cache-Control", "max-age=31536000, immutable")
	}
	r.Header.Del("Range") // a part of a file cannot be compressed
	http.FileServerFS(s.Console).ServeHTTP(w, r)
}
