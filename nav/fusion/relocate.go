package fusion

import "github.com/cairn-nav/cairn/nav/geom"

// Relocate moves every pose that the filter reports, past and future, by a turn about z and a shift. It is for a
// landmark that gives the position and the heading, which none of the filter's own sources can observe. Only the
// gauge changes, so the odometry's keyframes stay valid.
func (f *Filter) Relocate(by geom.Pose) {
	if !f.started {
		return
	}
	move := func(s *state) { s.gauge.at, s.gauge.heading = by.Apply(s.gauge.at), s.gauge.heading+by.R.Yaw() }
	move(&f.history.head)
	for _, s := range f.history.checkpoints {
		move(s)
	}
}
