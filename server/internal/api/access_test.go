package api

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/server/internal/api/access"
)

func (b *bench) signIn(token string) *http.Cookie {
	b.t.Helper()
	r := b.send("GET " + strings.TrimPrefix(access.Link("host", false, token), "http://host"))
	cookie, err := http.ParseSetCookie(r.header.Get("Set-Cookie"))
	if err != nil || r.header.Get("Location") != "/" {
		b.t.Fatalf("the link: %+v, %v", r, err)
	}
	return cookie
}

func TestEveryRouteNeedsTheToken(t *testing.T) {
	b := newBench(t)
	var description struct{ Paths map[string]map[string]any }
	if err := json.Unmarshal([]byte(b.call("GET /openapi.json").body), &description); err != nil {
		t.Fatal(err)
	}
	requests := []string{"GET " + prefix + "/openapi.json"}
	for path, methods := range description.Paths {
		for method := range methods {
			requests = append(requests, strings.ToUpper(method)+" "+prefix+strings.Replace(path, "{id}", "1", 1)+" {bad")
		}
	}
	if len(requests) < 20 {
		t.Errorf("only these are described: %v", requests)
	}
	for _, request := range requests {
		for _, headers := range [][]string{
			nil,
			{"Authorization", "Bearer "},
			{"Authorization", "Bearer " + testToken + "x"},
			{"Cookie", "cairn-4711=guess"},
			{"Cookie", "cairn-4712=" + b.signIn(testToken).Value},
		} {
			if r := b.send(request, headers...); r.status != 401 || r.header.Get("Content-Type") != "application/problem+json" {
				t.Errorf("%s with %q: %d", request, headers, r.status)
			}
		}
	}
}

func TestTheConsoleAndHealthAreOpen(t *testing.T) {
	b := newBench(t)
	for path, want := range map[string]string{"/": "<title>Cairn</title>", "/healthz": "ok\n"} {
		r := b.send("GET " + path)
		if r.status != 200 || r.body != want || !strings.HasPrefix(r.header.Get("Content-Security-Policy"), "default-src 'none';") {
			t.Errorf("%s: %+v", path, r)
		}
	}
}

func TestTheLinkSignsInThisOriginOnly(t *testing.T) {
	b := newBench(t)
	if r := b.send("GET /link/guess"); r.status != 401 || r.header.Get("Set-Cookie") != "" {
		t.Errorf("a wrong link: %+v", r)
	}
	r := b.send("GET " + strings.TrimPrefix(access.Link("host", false, testToken), "http://host"))
	cookie, err := http.ParseSetCookie(r.header.Get("Set-Cookie"))
	if err != nil || r.header.Get("Location") != "/" || !cookie.HttpOnly || cookie.SameSite != http.SameSiteStrictMode {
		t.Fatalf("the link: %+v, %v", r, err)
	}

	upgrade := []string{"Connection", "Upgrade", "Upgrade", "websocket", "Sec-WebSocket-Version", "13", "Sec-WebSocket-Key", "AAAAAAAAAAAAAAAAAAAAAA=="}
	for _, c := range []struct {
		request string
		headers []string
		status  int
	}{
		{"GET /api/v1/state", nil, 200},
		{"POST /api/v1/disarm", nil, 200},
		{"POST /api/v1/disarm", []string{"Origin", b.URL}, 200},
		{"POST /api/v1/disarm", []string{"Origin", "http://127.0.0.1:1"}, 403},
		{"POST /api/v1/disarm", []string{"Origin", "null"}, 403},
		{"POST /api/v1/disarm", []string{"Sec-Fetch-Site", "same-site"}, 403},
		{"GET /api/v1/stream", append(upgrade, "Origin", "http://127.0.0.1:1"), 403},
	} {
		if r := b.send(c.request, append(c.headers, "Cookie", cookie.Name+"="+cookie.Value)...); r.status != c.status {
			t.Errorf("%s with %q: %d, want %d", c.request, c.headers, r.status, c.status)
		}
	}
}
