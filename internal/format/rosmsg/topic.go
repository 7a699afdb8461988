package rosmsg

import "github.com/cairn-nav/cairn/nav/sensor"

// Encoding is how a topic's messages are laid out in bytes.
type Encoding string

// The encodings that can be decoded. Their values are those of MCAP.
const (
	ROS1 Encoding = "ros1"
	CDR  Encoding = "cdr"
)

// Topic is a stream of messages, in a file or on a live link.
type Topic struct {
	Name     string
	Type     string // as its source spells it: sensor_msgs/Imu or sensor_msgs/msg/Imu
	Encoding Encoding
	// Definition is the text of the type's .msg file, followed by those of the
	// types that it uses. It is empty when the source carries none.
	Definition string
}

// Message is one message, not yet decoded.
type Message struct {
	Topic    *Topic
	Received sensor.Time // when it was logged, or when it arrived
	Data     []byte      // its receiver may keep it, and must not change it
}
