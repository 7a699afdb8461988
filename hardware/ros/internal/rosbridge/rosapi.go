package rosbridge

import (
	"errors"
	"fmt"
	"maps"
	"time"

	"github.com/cairn-nav/cairn/hardware/ros/internal/bridge"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
)

// The server does not announce topics, so the cheap service is polled, and the
// dear one is called when the answer changes.
const (
	listTopics      = "/rosapi/topics"
	listDefinitions = "/rosapi/topics_and_raw_types"

	pollPeriod = time.Second
	patience   = 20 * time.Second // rosapi reads every definition from disk

	startRosapi = "start the bridge with rosbridge_websocket_launch.xml, which also starts rosapi"
)

// catalogue is what rosapi has told.
type catalogue struct {
	calling string // the service that owes an answer, if any
	asked   time.Time
	listed  []rosmsg.Topic // its last list, without definitions
	types   map[string]string
	offered map[rosmsg.Topic]*rosmsg.Topic // nil before the first offer
}

func (c *client) poll() {
	for ticks := time.Tick(pollPeriod); ; {
		c.mu.Lock()
		switch {
		case c.calling != "":
			if time.Since(c.asked) > patience {
				c.socket.Abort(errors.New("rosapi does not answer; " + startRosapi))
			}
		case time.Since(c.lastPublished) > pollPeriod:
			// Not during a drive: a server may make commands wait behind a call.
			c.call(listTopics)
		}
		c.mu.Unlock()
		select {
		case <-c.socket.Ended():
			return
		case <-ticks:
		}
	}
}

func (c *client) call(service string) {
	c.calling, c.asked = service, time.Now()
	_ = c.socket.WriteJSON(bridge.Fields{"op": "call_service", "id": service, "service": service}) // a failure reaches the reader
}

func (c *client) hearRosapi(answer notice) (bridge.Event, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if answer.Service != c.calling {
		return nil, nil
	}
	c.calling = ""
	switch {
	case !answer.Result && answer.Service == listDefinitions:
		return c.offer(c.listed), nil // the built-in definitions may do
	case !answer.Result:
		return bridge.Complaint{Text: fmt.Sprintf("%.200s; %s", words(answer.Values), startRosapi), Error: true}, nil
	}
	topics, err := parseListing(answer.Values)
	if err != nil {
		return nil, err
	}
	if answer.Service == listDefinitions {
		return c.offer(topics), nil
	}
	types := map[string]string{}
	for _, topic := range topics {
		types[topic.Name] = topic.Type
	}
	if c.offered == nil || !maps.Equal(types, c.types) {
		c.listed, c.types = topics, types
		c.call(listDefinitions)
	}
	return nil, nil
}

func (c *catalogue) offer(topics []rosmsg.Topic) bridge.Offer {
	offer, offered := bridge.Offer{}, map[rosmsg.Topic]*rosmsg.Topic{}
	for _, topic := range topics {
		if offered[topic] = c.offered[topic]; offered[topic] == nil {
			offered[topic] = &topic
		}
		offer = append(offer, offered[topic])
	}
	c.offered = offered
	return offer
}
