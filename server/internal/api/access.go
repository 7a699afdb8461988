package api

import (
	"crypto/sha256"
	"crypto/subtle"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humachi"
)

const cookieLife = 30 * 24 * time.Hour

// gate admits those who have the token.
type gate struct {
	// pass is the token's digest. It is what the cookie holds and what is
	// compared, as its length and its alphabet are fixed.
	pass string
	// cookie is named for the port, which browsers ignore when they keep
	// cookies: two servers on one host would sign each other out.
	cookie  string
	origins *http.CrossOriginProtection
}

func newGate(token string, port int) gate {
	return gate{pass: digest(token), cookie: fmt.Sprint("cairn-", port), origins: http.NewCrossOriginProtection()}
}

func digest(token string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(token))) }

func (g gate) opensTo(pass string) bool {
	return subtle.ConstantTimeCompare([]byte(pass), []byte(g.pass)) == 1
}

// signIn trades the token in the printed link for a cookie.
func (g gate) signIn(w http.ResponseWriter, r *http.Request) {
	if !g.opensTo(digest(strings.TrimPrefix(r.URL.Path, linkPath))) {
		refuse(w, huma.Error401Unauthorized("this link is not valid: use the one that cairn printed when it started"))
		return
	}
	http.SetCookie(w, &http.Cookie{
		Name: g.cookie, Value: g.pass, Path: "/", MaxAge: int(cookieLife.Seconds()),
		HttpOnly: true, SameSite: http.SameSiteStrictMode,
	})
	http.Redirect(w, r, "/", http.StatusSeeOther)
}

func (g gate) admit(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case g.hasBearer(r):
			next.ServeHTTP(w, r)
		case !slices.ContainsFunc(r.CookiesNamed(g.cookie), func(c *http.Cookie) bool { return g.opensTo(c.Value) }):
			w.Header().Set("WWW-Authenticate", "Bearer")
			refuse(w, huma.Error401Unauthorized("send the token as a bearer, or open the link that cairn printed"))
		case g.origins.Check(r) != nil: // a page on another port is sent the cookie too
			refuse(w, huma.Error403Forbidden("a page from another origin may not give orders"))
		default:
			next.ServeHTTP(w, r)
		}
	})
}

func (g gate) hasBearer(r *http.Request) bool {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	return strings.EqualFold(scheme, "Bearer") && g.opensTo(digest(strings.TrimSpace(token)))
}

// Leased is part of every request that needs the lease.
type Leased struct {
	Lease string `header:"Cairn-Lease" doc:"From POST /control. Without it the answer is 409"`
}

// requireLease answers 409 before the body is looked at. The pilot checks
// again, in one step with the order itself.
func (s *server) requireLease(ctx huma.Context, next func(huma.Context)) {
	const header = "Cairn-Lease"
	if slices.ContainsFunc(ctx.Operation().Parameters, func(p *huma.Param) bool { return p.Name == header }) {
		if err := s.Pilot.CheckControl(ctx.Header(header)); err != nil {
			_, w := humachi.Unwrap(ctx)
			refuse(w, problem(err, http.StatusConflict))
			return
		}
	}
	next(ctx)
}
