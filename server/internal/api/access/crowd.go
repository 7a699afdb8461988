package access

import (
	"context"
	"crypto/tls"
	"fmt"
	"net"
	"net/http"
	"slices"
	"sync"
	"time"
)

// MaxConnections is how many connections are kept of each of two kinds: those
// that have shown a token, and those that have not.
const MaxConnections = 128

// LimitConnections bounds a server's connections by closing old ones, as the
// newest may carry a stop. Strangers displace only strangers. A connection that
// becomes a WebSocket is no longer counted here.
func LimitConnections(server *http.Server) {
	c := new(crowd)
	server.ConnContext = func(ctx context.Context, conn net.Conn) context.Context {
		return context.WithValue(ctx, vouchKey{}, func() { c.vouch(conn) })
	}
	server.ConnState = c.note
}

type vouchKey struct{}

// vouch tells that a request's connection has shown a token.
func vouch(ctx context.Context) {
	if vouch, limited := ctx.Value(vouchKey{}).(func()); limited {
		vouch()
	}
}

type crowd struct {
	mu               sync.Mutex
	strangers, known room
}

func (c *crowd) note(conn net.Conn, state http.ConnState) {
	c.mu.Lock()
	defer c.mu.Unlock()
	switch state {
	case http.StateNew:
		c.strangers.enter(&guest{conn: conn, address: hostOf(conn.RemoteAddr().String())})
	case http.StateActive:
		if g := c.strangers.leave(conn); g != nil {
			g.heard = true
			c.strangers.enter(g)
		}
	case http.StateHijacked, http.StateClosed:
		c.strangers.leave(conn)
		c.known.leave(conn)
	}
}

func (c *crowd) vouch(conn net.Conn) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, r := range []*room{&c.known, &c.strangers} {
		if g := r.leave(conn); g != nil {
			c.known.enter(g)
		}
	}
}

// room holds connections, the one that has been quiet for longest first.
type room []*guest

// enter makes space at the cost of the address that has the most, so that a
// flood from one machine displaces only itself.
func (r *room) enter(newcomer *guest) {
	if len(*r) == MaxConnections {
		counts, most := map[string]int{}, 0
		for _, g := range *r {
			counts[g.address]++
			most = max(most, counts[g.address])
		}
		oldest := (*r)[slices.IndexFunc(*r, func(g *guest) bool { return counts[g.address] == most })]
		r.leave(oldest.conn).dismiss()
	}
	*r = append(*r, newcomer)
}

// leave returns nil for a connection that is not in the room.
func (r *room) leave(conn net.Conn) *guest {
	i := slices.IndexFunc(*r, func(g *guest) bool { return g.conn == conn })
	if i < 0 {
		return nil
	}
	g := (*r)[i]
	*r = slices.Delete(*r, i, i+1)
	return g
}

type guest struct {
	conn    net.Conn
	address string
	heard   bool // it has made a request
}

// dismiss never waits for the client. It gives its reason only where nothing
// has been written yet, so that there is room for it and no answer to spoil.
func (g *guest) dismiss() {
	conn := g.conn
	if secure, ok := conn.(*tls.Conn); ok {
		conn = secure.NetConn()
	} else if !g.heard {
		const problem = `{"title":"Service Unavailable","status":503,"detail":"there are too many connections, and this one had sent no request: connect again"}`
		_ = conn.SetWriteDeadline(time.Now().Add(10 * time.Millisecond))
		fmt.Fprintf(conn, "HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\n"+
			"Content-Type: application/problem+json\r\nContent-Length: %d\r\n\r\n%s", len(problem), problem)
	}
	_ = conn.Close()
}
