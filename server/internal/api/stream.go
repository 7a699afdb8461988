package api

import (
	"context"
	"net/http"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humachi"
	"github.com/gorilla/websocket"

	"github.com/cairn-nav/cairn/server/internal/api/access"
)

const (
	roundPeriod = 50 * time.Millisecond
	// window is how many rounds may be on their way to a client.
	window = 10
	// silence is how long a client may take nothing in before it is dropped.
	silence    = 20 * time.Second
	farewell   = 100 * time.Millisecond
	maxMessage = 4 << 10
)

func (s *server) streamRoute(api huma.API) {
	// Its default check refuses a page from any other origin.
	upgrader := websocket.Upgrader{
		HandshakeTimeout: silence,
		Error: func(w http.ResponseWriter, _ *http.Request, status int, reason error) {
			refuse(w, huma.NewError(status, reason.Error()))
		},
	}
	route(api, "GET /stream", "A WebSocket of all that the console shows", func(context.Context, *nothing) (*huma.StreamResponse, error) {
		return &huma.StreamResponse{Body: func(ctx huma.Context) {
			r, w := humachi.Unwrap(ctx)
			quotas := []quota{s.streams}
			if access.CallerOf(r.Context()).Role == access.Viewer {
				quotas = []quota{s.viewerStreams, s.streams}
			}
			for _, q := range quotas {
				if err := q.take(); err != nil {
					refuse(w, err)
					return
				}
				defer q.release()
			}
			if conn, err := upgrader.Upgrade(w, r, nil); err == nil {
				(&socket{conn: conn}).serve(r.Context(), &feed{server: s})
			}
		}}, nil
	})
}

// socket paces a feed to what its client takes in. Nothing is queued: each
// round sends what is new at that moment, and ends with a numbered ping. The
// pongs tell how much still lies in buffers on the way, which a blocked write
// would tell only megabytes too late.
type socket struct {
	conn     *websocket.Conn
	received atomic.Int64 // the last round that the client has answered
}

// serve is the socket's one writer.
func (s *socket) serve(ctx context.Context, f *feed) {
	defer s.conn.Close()
	defer context.AfterFunc(ctx, func() { s.end(websocket.ClosePolicyViolation, context.Cause(ctx).Error()) })()
	defer context.AfterFunc(f.serving, func() { s.end(websocket.CloseServiceRestart, "the server is stopping or changing its robot") })()
	gone := make(chan struct{})
	go func() {
		defer close(gone)
		s.listen()
	}()

	var round, bulkyRound int64
	for ticks := time.Tick(roundPeriod); ; {
		if received := s.received.Load(); round-received < window {
			round++
			frames := f.news()
			if received >= bulkyRound { // tiles and pictures go one load at a time
				if bulk := f.bulk(time.Now()); len(bulk) > 0 {
					frames, bulkyRound = append(frames, bulk...), round
				}
			}
			if s.send(frames, round) != nil {
				return
			}
		}
		select {
		case <-gone:
			return
		case <-ticks:
		}
	}
}

// end tells the client why, if it is reading, and frees a blocked write.
func (s *socket) end(code int, reason string) {
	_ = s.conn.WriteControl(websocket.CloseMessage, websocket.FormatCloseMessage(code, reason), time.Now().Add(farewell))
	_ = s.conn.Close()
}

// send writes a round's frames: a []byte as it is, and anything else as JSON.
func (s *socket) send(frames []any, round int64) error {
	err := s.conn.SetWriteDeadline(time.Now().Add(silence))
	for _, frame := range frames {
		if err != nil {
			break
		}
		if data, ok := frame.([]byte); ok {
			err = s.conn.WriteMessage(websocket.BinaryMessage, data)
		} else {
			err = s.conn.WriteJSON(frame)
		}
	}
	if err != nil {
		return err
	}
	return s.conn.WriteMessage(websocket.PingMessage, strconv.AppendInt(nil, round, 10))
}

// listen returns when the client has gone, fallen silent or said too much.
func (s *socket) listen() {
	extend := func() error { return s.conn.SetReadDeadline(time.Now().Add(silence)) }
	s.conn.SetReadLimit(maxMessage)
	s.conn.SetPongHandler(func(text string) error {
		if round, err := strconv.ParseInt(text, 10, 64); err == nil {
			s.received.Store(round)
		}
		return extend()
	})
	for err := extend(); err == nil; {
		_, _, err = s.conn.ReadMessage()
	}
}
