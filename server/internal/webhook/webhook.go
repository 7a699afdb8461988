// Package webhook posts news of routines to an address that the robot's owner has configured. Sending never blocks its
// caller: messages wait in a bounded queue, and each is tried a bounded number of times.
package webhook

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
)

const (
	queueLength = 64
	attempts    = 6
	timeout     = 10 * time.Second
	firstPause  = 2 * time.Second // which doubles after each attempt
)

// Event is what a message reports.
type Event string

// The events.
const (
	Done       Event = "done"
	Failed     Event = "failed"
	Held       Event = "held"
	Missed     Event = "missed"
	LowBattery Event = "low_battery"
)

// Message is the body of one request.
type Message struct {
	ID    string    `json:"id"` // the same in each attempt, so that a receiver can drop repeats
	Time  time.Time `json:"time"`
	Event Event     `json:"event"`
	Code  code.Code `json:"code"`
	Text  string    `json:"text"`

	Robot       string `json:"robot"`
	Site        string `json:"site"`
	Routine     string `json:"routine,omitempty"`
	Mission     int64  `json:"mission,omitempty"`
	Step        *int   `json:"step,omitempty"`
	FailedSteps int    `json:"failed_steps"`
}

// Sender posts messages to one address, in order. A nil Sender drops them.
type Sender struct {
	address string
	client  *http.Client
	queue   chan Message
}

// New returns a sender, or nil if the address is empty. A nil transport is the default one.
func New(address string, transport http.RoundTripper) *Sender {
	if address == "" {
		return nil
	}
	// A redirect would send the message to an address that the owner has not chosen.
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &Sender{address, &http.Client{Transport: transport, Timeout: timeout, CheckRedirect: stay}, make(chan Message, queueLength)}
}

// Send queues a message. If the queue is full, the oldest message makes room.
func (s *Sender) Send(m Message) {
	if s == nil {
		return
	}
	m.ID, m.Time = rand.Text(), time.Now().UTC().Truncate(time.Second)
	for {
		select {
		case s.queue <- m:
			return
		default:
		}
		select {
		case <-s.queue:
		default:
		}
	}
}

// Run posts the messages until the context ends. It reports the outcome of each, which is nil if it was taken.
func (s *Sender) Run(ctx context.Context, report func(error)) {
	for {
		select {
		case <-ctx.Done():
			return
		case m := <-s.queue:
			if err := s.deliver(ctx, m); ctx.Err() == nil {
				report(err)
			}
		}
	}
}

func (s *Sender) deliver(ctx context.Context, m Message) error {
	body, err := json.Marshal(m)
	if err != nil {
		return err
	}
	for attempt, pause := 1, firstPause; ; attempt, pause = attempt+1, 2*pause {
		again, err := s.post(ctx, body)
		if !again || attempt == attempts {
			return err
		}
		select {
		case <-ctx.Done():
			return err
		case <-time.After(pause):
		}
	}
}

// post makes one attempt, and reports whether another might succeed. Its error leaves out the address, which may hold a secret.
func (s *Sender) post(ctx context.Context, body []byte) (again bool, err error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, s.address, bytes.NewReader(body))
	if err != nil {
		return false, errors.New("its address is not a URL")
	}
	request.Header.Set("Content-Type", "application/json")
	response, err := s.client.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		err = failure.Err
	}
	if err != nil {
		return true, err
	}
	defer response.Body.Close()
	status := response.StatusCode
	if status/100 == 2 {
		return false, nil
	}
	again = status >= 500 || status == http.StatusRequestTimeout || status == http.StatusTooManyRequests
	return again, fmt.Errorf("it answered %d %s", status, http.StatusText(status))
}
