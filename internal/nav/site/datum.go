package site

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Optimising the graph bends the site. Whatever has been saved in the site frame must move with the ground under it,
// or it would keep the drift that the optimisation has removed. The keyframes show how that ground has moved.

// Station is where a keyframe lies on its level.
type Station struct {
	Serial uint32 // tells it from a keyframe that had its place in the list before
	Level  int
	Plane  Plane // places the body's frame in the site's
}

func (s *Site) stations() []Station {
	stations := make([]Station, len(s.keyframes))
	for id, k := range s.keyframes {
		stations[id] = Station{k.signatureSerial, k.level, Plane{Origin: k.siteFromBody.T.XY(), Heading: k.siteFromBody.R.Yaw()}}
	}
	return stations
}

// A Warp tells where a correction of a site has moved a point of a level, and how far it has turned it.
type Warp func(level int, at geom.Vec2) (to geom.Vec2, turn float64)

// Datum is the keyframes as they lay when some positions in the site frame were last right.
type Datum struct {
	Diameter float64 // the robot's
	stations []Station
}

// Follow takes the keyframes as they lie now. If any has moved far enough to matter, it returns the warp that the caller
// must apply to its positions. Otherwise it returns nil, and smaller moves add up until a later call.
func (d *Datum) Follow(now []Station) Warp {
	const tolerance = 0.01 // m, at a diameter from the keyframe
	kept, moved := 0, false
	for ; kept < min(len(d.stations), len(now)) && d.stations[kept].Serial == now[kept].Serial; kept++ {
		was := d.stations[kept].Plane
		moved = moved || now[kept].Plane.Origin.Sub(was.Origin).Norm()+d.Diameter*math.Abs(geom.WrapAngle(now[kept].Plane.Heading-was.Heading)) > tolerance
	}
	if !moved {
		d.stations = append(d.stations[:kept], now[kept:]...)
		return nil
	}
	before := d.stations[:kept]
	d.stations = slices.Clone(now)
	return warpBetween(before, now, 2*d.Diameter)
}

// warpBetween moves each point with the oldest keyframe that is within slack of being its nearest. Where a loop meets
// itself, what was saved at its start therefore stays there.
func warpBetween(before, now []Station, slack float64) Warp {
	return func(level int, at geom.Vec2) (geom.Vec2, float64) {
		distance := func(s Station) float64 {
			if s.Level != level {
				return math.Inf(1)
			}
			return s.Plane.Origin.Sub(at).Norm()
		}
		least := math.Inf(1)
		for _, s := range before {
			least = min(least, distance(s))
		}
		if math.IsInf(least, 1) {
			return at, 0
		}
		i := slices.IndexFunc(before, func(s Station) bool { return distance(s) <= least+slack })
		was, is := before[i].Plane, now[i].Plane
		return is.ToSite(was.ToWorld(at)), geom.WrapAngle(is.Heading - was.Heading)
	}
}
