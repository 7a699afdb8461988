package fusion

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// News of a bias changes every heading and tilt since the start, and so swings
// the whole track about the origin: by half a metre at a stroke, 100 m out. The
// map has been drawn by then. So the poses that the filter gives out are pinned
// to a recent one, whose place and heading stay as they were first given.

// The pin moves up to the body once that has gone both so far and so long.
const (
	pinReach = 5 // metres
	pinLife  = 5 * time.Second
)

// pin is what has been said of the first clone.
type pin struct {
	time       sensor.Time
	at         geom.Vec3
	heading    float64
	hasHeading bool
}

// hasHeading is false for a body that points straight up.
func hasHeading(attitude geom.Quat) bool {
	_, pitch, _ := attitude.Euler()
	return math.Abs(pitch) < 80*geom.Degree
}

// pinned returns one of the state's poses as it is given out.
func (s *state) pinned(worldFromBody geom.Pose) geom.Pose {
	now, back := s.clones[0].worldFromBody, geom.Identity()
	if s.pin.hasHeading {
		back.R = geom.FromEuler(0, 0, s.pin.heading-now.R.Yaw())
	}
	back.T = s.pin.at.Sub(back.R.Apply(now.T))
	return back.Mul(worldFromBody)
}

// movePin waits for odometry, since a pose that is a guess must stay open to correction.
func (s *state) movePin() {
	pose := s.worldFromBody
	if s.aided != s.time || s.time.Sub(s.pin.time) < pinLife || pose.T.Sub(s.clones[0].worldFromBody.T).Norm() < pinReach || !hasHeading(pose.R) {
		return
	}
	given := s.pinned(pose)
	s.pin = pin{s.time, given.T, given.R.Yaw(), true}
	s.reclone(0)
}
