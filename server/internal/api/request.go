package api

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humachi"
)

const (
	maxBody       = 64 << 10
	bodyTimeout   = 5 * time.Second
	uploadTimeout = time.Minute
)

// requireJSON reads a body as JSON whatever its Content-Type, since curl -d labels it a form. An empty body
// counts as {}. A route that takes no body never reads one, so no body can cause a stop to be rejected.
func requireJSON(ctx huma.Context, next func(huma.Context)) {
	if body := ctx.Operation().RequestBody; body == nil || body.Content["application/json"] == nil {
		next(ctx)
		return
	}
	r, w := humachi.Unwrap(ctx)
	_ = ctx.SetReadDeadline(time.Now().Add(bodyTimeout)) // fails only where there is no connection
	var body []byte
	var err error
	if r.ContentLength <= maxBody {
		body, err = io.ReadAll(io.LimitReader(r.Body, maxBody+1))
	}
	if r.ContentLength > maxBody || len(body) > maxBody {
		w.Header().Set("Connection", "close") // otherwise the response would wait for the rest of the body
		writeProblem(w, huma.NewError(http.StatusRequestEntityTooLarge, fmt.Sprintf("the body is over %d bytes", maxBody)))
		return
	}
	if len(bytes.TrimSpace(body)) == 0 {
		body = []byte("{}")
	}
	if err == nil {
		err = json.Unmarshal(body, new(any))
	}
	if err != nil {
		writeProblem(w, huma.Error422UnprocessableEntity("the body is not JSON with finite numbers", err))
		return
	}
	r.Body = io.NopCloser(bytes.NewReader(body))
	r.Header.Set("Content-Type", "application/json")
	next(ctx)
}
