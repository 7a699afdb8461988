// Package api serves one pilot and its missions over HTTP: the routes under
// /api/v1, the stream, and the console's files. docs/api.md describes them.
//
// Types that are embedded in requests and answers are exported, as huma sees
// the fields of no others.
package api

import (
	"context"
	"encoding/json"
	"io"
	"io/fs"
	"log/slog"
	"net/http"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humachi"
	"github.com/go-chi/chi/v5"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/pilot"
)

const prefix = "/api/v1"

// Config is what the server serves, and to whom.
type Config struct {
	Pilot   *pilot.Pilot
	Store   *mission.Store
	Console fs.FS
	Token   string
	Port    int // that the server listens on
	Log     *slog.Logger

	// Only a simulation has these.
	Truth         func() geom.Pose
	SuggestedGoal *geom.Vec2
}

type server struct {
	Config
	gate     gate
	pictures pictures
	previews chan struct{} // holds a token while one is being planned
}

// New returns the handler of every route. A stream ends with the context of
// its request, so give the http.Server a BaseContext that ends at shutdown.
func New(cfg Config) http.Handler {
	s := &server{Config: cfg, gate: newGate(cfg.Token, cfg.Port), previews: make(chan struct{}, 1)}
	root := chi.NewRouter()
	root.Use(protect)
	root.Get("/healthz", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "ok\n") })
	root.Get(linkPath+"*", s.gate.signIn)
	root.Route(prefix, s.routes)
	root.Get("/*", s.console)
	root.Head("/*", s.console)
	return root
}

func (s *server) routes(r chi.Router) {
	r.Use(s.gate.admit)
	r.NotFound(func(w http.ResponseWriter, _ *http.Request) {
		refuse(w, huma.Error404NotFound("there is no such route: see "+prefix+"/openapi.json"))
	})
	r.MethodNotAllowed(func(w http.ResponseWriter, _ *http.Request) {
		refuse(w, huma.Error405MethodNotAllowed("this route takes another method: see "+prefix+"/openapi.json"))
	})

	config := huma.DefaultConfig("Cairn", "1")
	config.DocsPath = ""                             // that page loads from the internet
	config.SchemasPath, config.CreateHooks = "", nil // no "$schema" in every answer
	config.Transformers = []huma.Transformer{spellOut}
	config.Servers = []*huma.Server{{URL: prefix}}
	config.Components.SecuritySchemes = map[string]*huma.SecurityScheme{"token": {Type: "http", Scheme: "bearer"}}
	config.Security = []map[string][]string{{"token": {}}}
	api := humachi.New(r, config)
	api.UseMiddleware(s.requireLease, requireJSON)

	s.controlRoutes(api)
	s.goalRoutes(api)
	s.stateRoutes(api)
	s.mapRoutes(api)
	s.missionRoutes(api)
	s.streamRoute(api)
}

// route registers an operation, given as "METHOD /path".
func route[In, Out any](api huma.API, pattern, summary string, handle func(context.Context, *In) (*Out, error)) {
	method, path, _ := strings.Cut(pattern, " ")
	huma.Register(api, huma.Operation{
		OperationID: huma.GenerateOperationID(method, path, new(Out)),
		Method:      method,
		Path:        path,
		Summary:     summary,
		// requireJSON has read the body already, against its own deadline.
		BodyReadTimeout: -1,
	}, handle)
}

// answer is a response with a JSON body.
type answer[T any] struct{ Body T }

// nothing is a request without parameters or a body.
type nothing struct{}

// refuse sends an error from outside an operation, in the same form.
func refuse(w http.ResponseWriter, problem huma.StatusError) {
	w.Header().Set("Content-Type", "application/problem+json")
	w.WriteHeader(problem.GetStatus())
	_ = json.NewEncoder(w).Encode(problem) // only a client that has gone can fail it
}

// protect lets a page load nothing from elsewhere, and no other page frame it.
func protect(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", "default-src 'self'; img-src 'self' blob: data:; "+
			"object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'")
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}

func (s *server) console(w http.ResponseWriter, r *http.Request) {
	if strings.HasPrefix(r.URL.Path, "/assets/") { // named by their content
		w.Header().Set("Cache-Control", "max-age=31536000, immutable")
	}
	http.FileServerFS(s.Console).ServeHTTP(w, r)
}
