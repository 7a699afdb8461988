package server

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"
	"golang.org/x/sync/errgroup"
)

var watchFor = flag.Duration("viewers", 0, "time the control loop under 50 viewers for this long, on a quiet machine")

func TestViewersDoNotDelayControl(t *testing.T) {
	if *watchFor == 0 {
		t.Skip("this measures time: give -viewers 1m")
	}
	s := startProcess(t, "--data", t.TempDir()).operator(t)
	s.arm()
	ctx, end := context.WithTimeout(t.Context(), *watchFor)
	defer end()
	var viewers errgroup.Group
	var gaps [40]time.Duration
	for i := range 50 {
		conn, response, err := websocket.DefaultDialer.Dial("ws"+strings.TrimPrefix(s.api, "http")+"/stream",
			http.Header{"Authorization": {"Bearer " + s.token}})
		if err != nil {
			t.Fatal(err)
		}
		_ = response.Body.Close()
		context.AfterFunc(ctx, func() { _ = conn.Close() })
		if i < len(gaps) { // the others never read
			viewers.Go(func() error { return longestGap(conn, &gaps[i]) })
		}
	}

	var p99, gap time.Duration
	s.operate(func(now servedState) {
		if now.Goal.Status == "" || now.Mode == "hold" {
			s.call("PUT", "/goal", `{"x": 2.8, "y": 0.3}`)
		}
		var loop struct {
			P99 float64 `json:"period_p99"`
		}
		s.decode("GET", "/state", &loop)
		p99 = max(p99, time.Duration(loop.P99*float64(time.Second)))
	}, func(servedState) bool { return ctx.Err() != nil })
	err := viewers.Wait()
	for _, g := range gaps {
		gap = max(gap, g)
	}
	t.Logf("the control period's p99 was %v in its worst 10 s; no reader waited over %v for a state", p99, gap)
	if err != nil || p99 == 0 || p99 > 30*time.Millisecond || gap > time.Second {
		t.Errorf("want 30 ms and 1 s at most, and no reader dropped: %v", err)
	}
}

// longestGap reads a stream until it is closed here, and notes the longest wait for a state.
func longestGap(conn *websocket.Conn, gap *time.Duration) error {
	for last := time.Now(); ; {
		_, data, err := conn.ReadMessage()
		*gap = max(*gap, time.Since(last))
		if errors.Is(err, net.ErrClosed) {
			return nil
		}
		if err != nil {
			return err
		}
		if bytes.HasSuffix(bytes.TrimSpace(data), []byte(`"type":"state"}`)) {
			last = time.Now()
		}
	}
}
