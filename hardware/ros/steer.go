package ros

import (
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/ros/internal/bridge"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/body"
)

// steer publishes commands until the link breaks, or the robot has been closed
// and has had its zeros.
func (r *Robot) steer(l *link) {
	for ticks := time.Tick(commandPeriod); ; {
		select {
		case <-l.socket.Ended():
			return
		case <-ticks:
		case <-r.stop:
		}
		r.advertise(l)
		r.advertiseServos(l)
		messages, last := r.nextCommand(l)
		for _, message := range messages {
			if err := l.client.Publish(message); err != nil {
				l.socket.Abort(err)
				r.locked(func() { r.helm.linkLost(time.Now()) })
				return
			}
		}
		if last {
			return
		}
	}
}

// advertise announces the command topic as soon as it is known, to give the
// base time to find the publisher before the first command.
func (r *Robot) advertise(l *link) {
	var topic *rosmsg.Topic
	r.locked(func() { topic = l.command })
	if topic == l.announced {
		return
	}
	l.announced = topic
	err := l.client.Advertise(topic)
	r.locked(func() {
		if l.advertised = topic; err != nil {
			l.advertised, l.mute = nil, rejection(err.Error())
		}
	})
}

// advertiseServos leaves a refusal to be told by the command topic, which meets it too.
func (r *Robot) advertiseServos(l *link) {
	for _, s := range l.servos {
		var topic *rosmsg.Topic
		r.locked(func() { topic = s.topic })
		if topic != nil && topic != s.announced && l.client.Advertise(topic) == nil {
			s.announced = topic
		}
	}
}

func (r *Robot) nextCommand(l *link) (messages []bridge.Outgoing, last bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	now, closing := time.Now(), r.life.Err() != nil
	r.enforce(now)
	if l.advertised == nil {
		return nil, closing
	}
	if command, publish := r.helm.next(now); publish {
		header := rosmsg.Header{Stamp: l.clock(now), FrameID: r.senses.report.Load().baseFrame}
		velocity := dialects[rosmsg.Canonical(l.advertised.Type)](command, header, l.advertised.Encoding)
		velocity.Topic = l.advertised.Name
		messages = append(messages, velocity)
		messages = l.appendServo(messages, hardware.Flippers, command)
	}
	if rates, publish := r.helm.nextGaze(now); publish {
		messages = l.appendServo(messages, hardware.Head, body.Command{Head: rates})
	}
	return messages, closing && r.helm.stopped()
}
