package ros

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/ros/internal/bridge"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
)

const (
	// takeover is how long commands are refused after the joystick was touched.
	takeover = time.Second
	// stickPlay is how far an axis may wander untouched.
	stickPlay = 0.2
)

// overrideTypes lists what each of the topics may carry by which a person
// overrides Cairn.
var overrideTypes = map[hardware.Role][]string{
	hardware.Joy:   {rosmsg.TypeJoy, rosmsg.TypeTwist, rosmsg.TypeTwistStamped, rosmsg.TypeWirelessController},
	hardware.EStop: {rosmsg.TypeBool},
}

// override is the joy or the estop topic.
type override struct {
	role    hardware.Role
	name    string        // empty if the robot has none
	topic   *rosmsg.Topic // nil unless it is offered and can be decoded
	decoder *rosmsg.Decoder
	fault   error // why it cannot be heard
}

func (o *override) find(offer bridge.Offer) {
	if o.name == "" || o.topic != nil && slices.Contains(offer, o.topic) {
		return
	}
	o.topic, o.fault = nil, errors.New("the bridge does not list it")
	for _, topic := range offer {
		if topic.Name != o.name || o.topic != nil {
			continue
		}
		if types := overrideTypes[o.role]; !slices.Contains(types, rosmsg.Canonical(topic.Type)) {
			o.fault = fmt.Errorf("it carries %.80s, not %s", topic.Type, types[0])
		} else if o.decoder, o.fault = rosmsg.NewDecoder(topic); o.fault == nil {
			o.topic = topic
		}
	}
}

// decode returns nil for a message that cannot be read.
func (o *override) decode(data []byte) (message any) {
	message, o.fault = o.decoder.Decode(data)
	return message
}

func (o *override) problem() error {
	if o.fault == nil {
		return nil
	}
	return fmt.Errorf("%s cannot be heard: %w; start its node, or correct ros.topics.%s", o.name, o.fault, o.role)
}

// person watches for someone at the robot who takes over or stops it.
type person struct {
	joy, estop override

	pressed bool // the emergency stop; it outlasts a link, until it is heard to be released
	touched time.Time
	axes    []float64 // where each was when it last counted as moved
}

func newPerson(cfg hardware.ROS) person {
	return person{
		joy:   override{role: hardware.Joy, name: topicOf(cfg, hardware.Joy)},
		estop: override{role: hardware.EStop, name: topicOf(cfg, hardware.EStop)},
	}
}

// hear reports whether a message was on one of its topics.
func (p *person) hear(d bridge.Delivery, now time.Time) bool {
	switch d.Topic {
	case p.estop.topic:
		if m, ok := p.estop.decode(d.Data).(*rosmsg.Bool); ok {
			p.pressed = m.Data
		}
	case p.joy.topic:
		if p.touches(p.joy.decode(d.Data)) {
			p.touched = now
		}
	default:
		return false
	}
	return true
}

func (p *person) touches(message any) bool {
	switch m := message.(type) {
	case *rosmsg.Joy:
		return p.moves(m.Axes) || slices.ContainsFunc(m.Buttons, func(b int) bool { return b != 0 })
	case *rosmsg.WirelessController:
		return m.Keys != 0 || max(math.Abs(m.Lx), math.Abs(m.Ly), math.Abs(m.Rx), math.Abs(m.Ry)) > stickPlay
	case *rosmsg.Twist:
		return *m != rosmsg.Twist{}
	case *rosmsg.TwistStamped:
		return m.Twist != rosmsg.Twist{}
	}
	return false
}

// moves looks for change, and not for distance from zero: triggers rest at ±1,
// and sliders anywhere. Before the first message, an axis is taken to have been
// at the nearest of −1, 0 and 1.
func (p *person) moves(axes []float64) (moved bool) {
	for i, now := range axes {
		if i == len(p.axes) {
			p.axes = append(p.axes, math.Round(now))
		}
		if math.Abs(now-p.axes[i]) > stickPlay {
			p.axes[i], moved = now, true
		}
	}
	return moved
}

// objection tells why Cairn must not drive now.
func (p *person) objection(now time.Time) error {
	switch {
	case p.pressed:
		return fmt.Errorf("its emergency stop (%s) is pressed", p.estop.name)
	case now.Sub(p.touched) < takeover:
		return fmt.Errorf("a person has taken over (%s)", p.joy.name)
	}
	return p.estop.problem()
}
