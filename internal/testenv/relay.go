package testenv

import (
	"context"
	"io"
	"net"
	"sync"
	"testing"
)

// Relay is a network that a test can break: it passes TCP on to one server.
type Relay struct {
	// Address is where to connect in place of the server.
	Address string

	flowing sync.RWMutex // locked during a stall

	mu   sync.Mutex
	life context.Context // of the connections that are made now
	cut  context.CancelFunc
}

// NewRelay starts a relay to a HOST:PORT, which lasts as long as the test.
func NewRelay(t testing.TB, server string) *Relay {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	r := &Relay{Address: listener.Addr().String()}
	r.Mend()
	t.Cleanup(func() {
		_ = listener.Close()
		r.Cut()
	})
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go r.join(client, server)
		}
	}()
	return r
}

// Cut ends every connection, and each new one until Mend, as if the server had stopped.
func (r *Relay) Cut() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.cut()
}

// Mend ends a cut.
func (r *Relay) Mend() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.life, r.cut = context.WithCancel(context.Background())
}

// Stall holds back all data in both directions, as Wi-Fi does at its edge.
func (r *Relay) Stall() (resume func()) {
	r.flowing.Lock()
	return sync.OnceFunc(r.flowing.Unlock)
}

func (r *Relay) join(client net.Conn, address string) {
	defer client.Close()
	r.mu.Lock()
	life, end := context.WithCancel(r.life)
	r.mu.Unlock()
	defer end()
	server, err := new(net.Dialer).DialContext(life, "tcp", address)
	if err != nil {
		return
	}
	defer server.Close()
	pass := func(to, from net.Conn) {
		defer end()
		_, _ = io.Copy(stallable{to, &r.flowing}, from)
	}
	go pass(client, server)
	go pass(server, client)
	<-life.Done()
}

type stallable struct {
	to      io.Writer
	flowing *sync.RWMutex
}

func (s stallable) Write(p []byte) (int, error) {
	s.flowing.RLock()
	defer s.flowing.RUnlock()
	return s.to.Write(p)
}
