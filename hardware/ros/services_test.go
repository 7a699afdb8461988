package ros

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/ros/internal/rosbridge"
	"github.com/cairn-nav/cairn/internal/code"
)

func TestATriggerIsCalledThroughTheProtocolMakersServer(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ encoding, kind, request, response string }{
		{"cdr", "std_srvs/srv/Trigger", "\x00\x01\x00\x00\x00", "\x00\x01\x00\x00" + "\x01\x00\x00\x00" + "\x05\x00\x00\x00full\x00"},
		{"ros1", "std_srvs/Trigger", "", "\x01" + "\x04\x00\x00\x00full"},
		{"json", "std_srvs/srv/Trigger", "{}", `{"success": true, "message": "full"}`},
	} {
		t.Run(test.encoding, func(t *testing.T) {
			t.Parallel()
			order, reports := startMakersServer(t, test.encoding)
			order(object{"service": object{"name": "/light", "type": "std_srvs/srv/SetBool"}})
			order(object{"service": object{"name": "/cut", "type": test.kind}, "response": []byte(test.response[:len(test.response)-2])})
			order(object{"service": object{"name": "/sample", "type": test.kind}, "response": []byte(test.response)})
			b := start(t, profileAt(t, fmt.Sprint("127.0.0.1:", (<-reports).Port), hardware.Foxglove, ""))
			b.until("the link", b.Linked)
			if success, message, err := b.Trigger(t.Context(), "/sample"); !success || message != "full" || err != nil || string((<-reports).Data) != test.request {
				t.Errorf("%t, %q, %v", success, message, err)
			}
			for service, want := range map[string]string{"/light": "SetBool", "/cut": "not that of a std_srvs/Trigger"} {
				if _, _, err := b.Trigger(t.Context(), service); err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("%s: %v", service, err)
				}
			}
		})
	}
}

func TestATriggerIsCalledThroughRosbridge(t *testing.T) {
	t.Parallel()
	answers := map[string]string{
		"/jammed":  `"result": true, "values": {"success": false, "message": "jammed"}`,
		"/missing": `"result": false, "values": "Service /missing does not exist"`,
		"/empty":   `"result": true, "values": {}`,
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		conn, err := new(websocket.Upgrader).Upgrade(w, r, nil)
		if err != nil {
			return
		}
		defer conn.Close()
		for call := (struct{ Op, Service string }{}); conn.ReadJSON(&call) == nil; {
			if answer := answers[call.Service]; call.Op == "call_service" && answer != "" {
				_ = conn.WriteMessage(websocket.TextMessage, []byte(`{"op": "service_response", `+answer+`}`))
			}
		}
	}))
	defer server.Close()
	url := "ws" + strings.TrimPrefix(server.URL, "http")
	if response, err := rosbridge.Trigger(t.Context(), url, "/jammed"); response.Success || response.Message != "jammed" || err != nil {
		t.Errorf("%+v, %v", response, err)
	}
	for service, want := range map[string]code.Code{"/missing": "", "/empty": code.ServiceSilent} {
		if _, err := rosbridge.Trigger(t.Context(), url, service); err == nil || code.Of(err) != want {
			t.Errorf("%s: %v", service, err)
		}
	}
	impatient, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	if _, err := rosbridge.Trigger(impatient, url, "/silent"); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a silent service: %v", err)
	}
}
