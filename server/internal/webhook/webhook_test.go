package webhook

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestAMessageIsPostedAsJSONAndARedirectIsNotFollowed(t *testing.T) {
	var got []map[string]any
	receiver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var body map[string]any
		if json.NewDecoder(r.Body).Decode(&body) != nil || r.Method != http.MethodPost || r.Header.Get("Content-Type") != "application/json" {
			t.Errorf("a %s of %s", r.Method, r.Header.Get("Content-Type"))
		}
		if got = append(got, body); len(got) > 1 {
			http.Redirect(w, r, "/elsewhere", http.StatusTemporaryRedirect)
		}
	}))
	defer receiver.Close()
	s, outcomes := New(receiver.URL, nil), make(chan error)
	go s.Run(t.Context(), func(err error) { outcomes <- err })
	s.Send(Message{Event: Failed, Code: "no_route", Routine: `"<b>`, Step: new(0)})
	s.Send(Message{Event: Done})
	if first, second := <-outcomes, <-outcomes; first != nil || second == nil || len(got) != 2 {
		t.Fatalf("%v and %v, after %v", first, second, got)
	}
	if m := got[0]; m["event"] != "failed" || m["code"] != "no_route" || m["routine"] != `"<b>` || m["step"] != 0.0 || m["id"] == got[1]["id"] {
		t.Errorf("the first message is %v", m)
	}
}

type transport func(Message, *http.Request) (*http.Response, error)

func (f transport) RoundTrip(r *http.Request) (*http.Response, error) {
	var m Message
	if err := json.NewDecoder(r.Body).Decode(&m); err != nil {
		return nil, err
	}
	return f(m, r)
}

func TestRetriesAndTheQueueAreBounded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tries, failures := map[int64]int{}, 0
		s := New("http://127.0.0.1/secret", transport(func(m Message, r *http.Request) (*http.Response, error) {
			switch tries[m.Mission]++; {
			case m.Mission == 100 && tries[100] == 3:
				return &http.Response{StatusCode: http.StatusNoContent, Body: http.NoBody}, nil
			case m.Mission == 100:
				return &http.Response{StatusCode: http.StatusBadGateway, Body: http.NoBody}, nil
			case m.Mission%2 == 0:
				return nil, errors.New("connection refused")
			}
			<-r.Context().Done()
			return nil, r.Context().Err()
		}))
		for mission := range int64(100) {
			s.Send(Message{Mission: mission + 1})
		}
		ctx, stop := context.WithTimeout(t.Context(), 24*time.Hour)
		defer stop()
		s.Run(ctx, func(err error) {
			if err != nil && !strings.Contains(err.Error(), "secret") {
				failures++
			}
		})
		if len(tries) != 64 || tries[36] != 0 || tries[37] != 6 || tries[38] != 6 || tries[100] != 3 || failures != 63 {
			t.Errorf("%d failures, after the tries %v", failures, tries)
		}
	})
}
