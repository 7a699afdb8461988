package routine

import (
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Sample is a pose of the robot while it is being taught. It is kept in the world frame until the lesson ends, because a
// loop that closes meanwhile changes where it lies in the site.
type Sample struct {
	Time          sensor.Time
	WorldFromBody geom.Pose
	Level         int
}

func (s Sample) at() geom.Vec2 { return s.WorldFromBody.T.XY() }

// Leg is the way that the robot is driven from one stop to the next.
type Leg struct {
	Diameter float64 // the robot's
	samples  []Sample
}

// Add extends the leg. A robot that backs up rubs out what it backs over, since a path is repeated forwards.
//
// A path lies on one level, so the leg begins anew after a flight of stairs.
func (l *Leg) Add(s Sample) {
	if len(l.samples) > 0 && l.samples[0].Level != s.Level {
		l.samples = nil
	}
	spacing, forward := l.Diameter/8, geom.Heading(s.WorldFromBody.R.Yaw())
	for n := len(l.samples); n > 0; n-- {
		switch offset := s.at().Sub(l.samples[n-1].at()); {
		case offset.Norm() < spacing:
			return
		case n == 1 || offset.Dot(forward) > -offset.Norm()/2 || offset.Norm() > l.Diameter:
			l.samples = append(l.samples, s)
			return
		}
		l.samples = l.samples[:n-1]
	}
	l.samples = append(l.samples, s)
}

// Clone returns a leg that shares nothing with this one.
func (l *Leg) Clone() Leg { return Leg{l.Diameter, slices.Clone(l.samples)} }

// Path returns the leg in the site frame, up to a last sample. It is nil for a leg that is too short to need a path.
func (l *Leg) Path(last Sample, inSite func(Sample) geom.Pose) (path []geom.Vec2) {
	for _, s := range append(slices.Clip(l.samples), last) {
		path = append(path, inSite(s).T.XY())
	}
	if Length(path) < l.Diameter {
		return nil
	}
	return path
}
