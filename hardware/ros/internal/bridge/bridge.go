// Package bridge holds what the clients of the ROS bridges share: what they
// offer, and a WebSocket that notices when it is slow or dead.
package bridge

import (
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// MaxTopics is how many topics a bridge may offer.
const MaxTopics = 20000

// Client speaks a bridge's protocol over one Socket. One goroutine calls Next,
// and any may call the rest.
type Client interface {
	// Next waits for the bridge's next news. An error ends the link.
	Next() (Event, error)
	// Subscribe asks for these offered topics, and gives up any others.
	Subscribe([]*rosmsg.Topic) error
	// Advertise announces a topic that the client publishes, in place of any of
	// that name that it announced before.
	Advertise(*rosmsg.Topic) error
	// Publish sends a message on such a topic.
	Publish(Outgoing) error
}

// Fields is an object in JSON.
type Fields = map[string]any

// Outgoing is one message in both of the forms that a bridge may take.
type Outgoing struct {
	Topic   string
	Message any // one of rosmsg's
	JSON    Fields
}

// Event is an Offer, a Delivery or a Complaint.
type Event interface{ event() }

// Offer lists all the topics there are now. A name comes twice when nodes
// disagree about its type. A topic that has not changed keeps its pointer.
type Offer []*rosmsg.Topic

// Delivery is a message on a subscribed topic.
type Delivery struct {
	Topic   *rosmsg.Topic
	Relayed sensor.Time // the robot's ROS clock when the bridge received it
	Data    []byte
}

// Complaint is an error or a warning in the bridge's own words.
type Complaint struct {
	Text  string
	Error bool
}

func (Offer) event()     {}
func (Delivery) event()  {}
func (Complaint) event() {}
