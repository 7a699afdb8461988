// Package api serves one pilot and its missions over HTTP: the routes under /api/v1, the WebSocket stream, the
// metrics and the console's files. docs/api.md describes them.
//
// Types that are embedded in requests and responses are exported, because huma ignores the fields of unexported
// embedded types.
package api

import (
	"context"
	"encoding/json"
	"net/http"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humachi"
	"github.com/go-chi/chi/v5"
)

const prefix = "/api/v1"

func (s *server) routes(r chi.Router) {
	r.NotFound(func(w http.ResponseWriter, _ *http.Request) {
		writeProblem(w, huma.Error404NotFound("there is no such route: see "+prefix+"/openapi.json"))
	})
	r.MethodNotAllowed(func(w http.ResponseWriter, _ *http.Request) {
		writeProblem(w, huma.Error405MethodNotAllowed("this route takes another method: see "+prefix+"/openapi.json"))
	})

	s.register(r)
}

// register adds every operation to a router, and returns their description.
func (s *server) register(r chi.Router) *huma.OpenAPI {
	config := huma.DefaultConfig("Cairn", "1")
	config.Info.Description = "Units are SI, and angles are in radians. A number that is not finite, which only a fault can cause, is sent as null."
	describeCodes(config.Components.Schemas)
	config.DocsPath = ""                             // that page loads from the internet
	config.SchemasPath, config.CreateHooks = "", nil // no "$schema" in every answer
	config.Servers = []*huma.Server{{URL: prefix}}
	config.Components.SecuritySchemes = map[string]*huma.SecurityScheme{"token": {Type: "http", Scheme: "bearer"}}
	config.Security = []map[string][]string{{"token": {}}}
	api := humachi.New(r, config)
	api.UseMiddleware(requireOperator, noteLease, s.requireLease, requireJSON)

	s.controlRoutes(api)
	s.goalRoutes(api)
	s.taskRoutes(api)
	s.siteRoutes(api)
	s.sitePictureRoute(api)
	s.routineRoutes(api)
	s.stairsRoutes(api)
	s.followRoutes(api)
	s.simulationRoutes(api)
	s.stateRoutes(api)
	s.mapRoutes(api)
	s.basemapRoutes(api)
	s.importRoutes(api)
	s.missionRoutes(api)
	s.streamRoute(api)
	describeMessages(api.OpenAPI())
	allowNullPointers(config.Components.Schemas)
	return api.OpenAPI()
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

// upload registers a POST whose body is a file of at most so many bytes, and need not be JSON.
func upload[In, Out any](api huma.API, path, summary string, limit int64, handle func(context.Context, *In) (*Out, error)) {
	huma.Register(api, huma.Operation{
		OperationID:     huma.GenerateOperationID(http.MethodPost, path, new(Out)),
		Method:          http.MethodPost,
		Path:            path,
		Summary:         summary,
		MaxBodyBytes:    limit,
		BodyReadTimeout: uploadTimeout,
	}, handle)
}

// response is a response with a JSON body.
type response[T any] struct{ Body T }

// noInput is a request without parameters or a body.
type noInput struct{}

// writeProblem sends an error from outside a huma operation, in the same problem+json form that huma uses.
func writeProblem(w http.ResponseWriter, problem huma.StatusError) {
	w.Header().Set("Content-Type", "application/problem+json")
	w.WriteHeader(problem.GetStatus())
	_ = json.NewEncoder(w).Encode(problem) // fails only if the client has disconnected
}
