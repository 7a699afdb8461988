package follow

import (
	"slices"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// linger is how long someone who has gone out of sight is still taken to be walking on.
const linger = 600 * time.Millisecond

// passers returns the courses of the bystanders who are walking. Mapped, each
// would leave a wall across the way, too near for the camera to see it gone.
func (t *Tracker) passers(now sensor.Time) (walking []course) {
	// The side of a post that faces the camera moves too, but neither far nor fast.
	const leastSpeed, leastWay = 0.6, 0.35
	for _, b := range t.bystanders {
		if now.Sub(b.course.time) <= linger && b.course.velocity.Norm() >= leastSpeed && b.course.at.Sub(b.first).Norm() >= leastWay {
			walking = append(walking, b.course)
		}
	}
	return walking
}

// People returns where the target and those who walk by are, for leaving them out of the map.
func (t Target) People(now sensor.Time) (places []geom.Vec2) {
	if now.Sub(t.Seen) <= linger {
		places = append(places, t.At(now).XY())
	}
	for _, p := range t.passers {
		places = append(places, p.predict(now))
	}
	return places
}

// GiveWay lowers a robot's speed along its heading, until it keeps the berth from
// all who walk by. If they come too near whatever it does, it stands.
func GiveWay(t Target, now sensor.Time, from geom.Vec2, heading, speed, radius float64) float64 {
	const horizon, notch = 1.5, 0.1 // seconds, and metres a second
	crowds := func(p course) bool {
		offset, closing := p.predict(now).Sub(from), geom.Heading(heading).Scale(speed).Sub(p.velocity)
		when := min(offset.Dot(closing)/max(closing.Dot(closing), 1e-9), horizon)
		return when > 0 && offset.Sub(closing.Scale(when)).Norm() < radius+Berth+overrun/4
	}
	for speed > 0 && slices.ContainsFunc(t.passers, crowds) {
		speed = max(0, speed-notch)
	}
	return speed
}
