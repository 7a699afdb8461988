package ros

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/ros/internal/bridge"
	"github.com/cairn-nav/cairn/hardware/ros/internal/foxglove"
	"github.com/cairn-nav/cairn/hardware/ros/internal/rosbridge"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	// The wait before another attempt doubles between these. The longest is
	// short, because a robot may be waiting to be stopped.
	firstBackOff = 100 * time.Millisecond
	lastBackOff  = 2 * time.Second
	// drivableLag is how far behind a link may be for the robot to be driven.
	drivableLag = time.Second
)

var dialers = map[hardware.Bridge]func(context.Context, string) (bridge.Client, *bridge.Socket, error){
	hardware.Foxglove:  foxglove.Dial,
	hardware.Rosbridge: rosbridge.Dial,
}

// link is one connection to the bridge.
type link struct {
	client    bridge.Client
	socket    *bridge.Socket
	announced *rosmsg.Topic // the last that steer tried to advertise
	servos    []*servo

	// These are under the robot's lock.
	listed     bool          // the bridge has said what topics there are
	command    *rosmsg.Topic // the one to advertise
	advertised *rosmsg.Topic
	mute       error // why commands cannot be published
	complaint  string
	complained time.Time
	relayed    sensor.Time // the robot's clock, as of heard
	heard      time.Time
}

// keepLinked makes one link after another, for all of the robot's life.
func (r *Robot) keepLinked() {
	for wait := firstBackOff; r.life.Err() == nil; wait = min(2*wait, lastBackOff) {
		client, socket, err := dialers[r.profile.ROS.Bridge](r.life, r.profile.ROS.URL)
		if err == nil {
			began := time.Now()
			r.serve(&link{client: client, socket: socket, servos: newServos(r.profile), mute: errors.New("the bridge has not listed its topics yet")})
			if time.Since(began) > lastBackOff {
				wait = firstBackOff
			}
		} else if r.life.Err() == nil {
			r.locked(func() { r.outage = fmt.Errorf("the bridge at %s cannot be reached: %w", r.address, err) })
		}
		select {
		case <-r.life.Done():
		case <-time.After(wait/2 + rand.N(wait/2)):
		}
	}
}

// serve runs a link until it breaks or the robot is closed.
func (r *Robot) serve(l *link) {
	r.locked(func() { r.link = l })
	steered := make(chan bool)
	go func() {
		r.guard(func() { r.steer(l) })
		steered <- l.socket.Close()
	}()
	var err error
	r.guard(func() { err = r.listen(l) })
	if err != nil { // and otherwise a panic, after which the zeros are still to go
		l.socket.Abort(err)
		r.locked(func() {
			r.link, r.outage = nil, fmt.Errorf("the link to the bridge at %s is lost: %w", r.address, err)
			r.enforce(time.Now())
		})
	}
	unanswered := <-steered
	r.inbox.empty()
	r.locked(func() {
		if r.life.Err() == nil || unanswered {
			r.helm.linkLost(time.Now())
		}
	})
}

func (r *Robot) locked(change func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	change()
}

func (r *Robot) listen(l *link) error {
	for {
		event, err := l.client.Next()
		if err != nil {
			return err
		}
		r.locked(func() { r.hear(l, event, time.Now()) })
	}
}

func (r *Robot) hear(l *link, event bridge.Event, now time.Time) {
	switch e := event.(type) {
	case bridge.Delivery:
		l.relayed, l.heard = e.Relayed, now
		if r.person.hear(e, now) {
			r.enforce(now)
		} else {
			r.inbox.put(rosmsg.Message{Topic: e.Topic, Received: r.stamp(now), Data: e.Data})
		}
	case bridge.Offer:
		l.listed = true
		r.chooseCommand(l, e)
		for _, s := range l.servos {
			s.find(e)
		}
		r.person.joy.find(e)
		r.person.estop.find(e)
		r.inbox.list(listing{l, e})
	case bridge.Complaint:
		l.complaint, l.complained = fmt.Sprintf("%.400s", e.Text), now
		// Neither protocol says which request an error is about.
		if e.Error && l.command != nil && slices.Contains(topicNames.FindAllString(e.Text, -1), l.command.Name) {
			l.mute = rejection(l.complaint)
		}
	}
}

var topicNames = regexp.MustCompile(`/[\w/]+`)

// rejection is why a bridge will not publish the commands. It stands until the
// link or their type is another.
type rejection string

func (e rejection) Error() string { return "the bridge refuses the commands: " + string(e) }

func (r *Robot) chooseCommand(l *link, offer bridge.Offer) {
	topic, err := commandTopic(r.profile.ROS, offer, r.commandType)
	var rejected rejection
	switch {
	case err == nil && (l.command == nil || topic.Type != l.command.Type):
		l.command, l.mute, r.commandType = topic, nil, topic.Type
	case !errors.As(l.mute, &rejected):
		l.mute = err // the zeros still go to a topic that has been withdrawn
	}
}

func (l *link) behind() error {
	if lag := l.socket.Lag(); lag > drivableLag {
		return fmt.Errorf("the link is more than %v behind; send smaller or fewer images, or run Cairn on the robot", drivableLag)
	}
	return nil
}

// clock returns the time on the robot, by which a base judges a command's age.
// Before any message it is zero, which ROS takes to mean now.
func (l *link) clock(now time.Time) sensor.Time {
	if l.heard.IsZero() {
		return 0
	}
	// A simulator's clock may be slow or paused, so it is not run on for long.
	return l.relayed.Add(min(now.Sub(l.heard), 5*commandPeriod))
}
