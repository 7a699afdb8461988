package terrain

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// This file is the self-filter. A leg, a bumper or a load may reach beyond the robot's configured outline. Its
// returns would leave a trail of obstacles, and close the ground that the robot stands on.
//
// A return counts as such a part only if it passes two tests. It must have been at the same bearing since the
// robot set off, which rules out a person who comes to walk beside the robot. It must also leave free space
// behind it, which rules out a wall that the robot drives along.

const (
	bearingBins = 36
	// maxPartRadii is how far a part of the robot may reach, in multiples of the configured radius.
	maxPartRadii = 1.5
	// minVacated is how many places in a row a part must be seen to have vacated.
	minVacated = 2
)

// selfMask is the robot's own parts outside its outline, by bearing in the body frame.
type selfMask struct {
	parts [bearingBins]part
	// odometer excludes the travel during pauses in mapping, when no part can be seen.
	odometer float64
}

type part struct {
	reach float64 // from the body's axis
	// seen is the odometer at the latest return. After one robot diameter with no return, this bearing is
	// permanently taken to have no part.
	seen    float64
	vacated int // how many places the part has been seen to vacate

	// The place that the part must vacate next, and the odometer when it was there.
	place     geom.Vec3
	placed    float64
	offCentre float64 // how far that place is from the best height for a free-space test
	waiting   bool
}

func (p *part) present(v *sensorPose) bool { return v.selfMask.odometer-p.seen <= v.cfg.Body.Diameter }

// polar returns a point's bearing in the body frame, and its distance from the body's axis.
func (v *sensorPose) polar(p geom.Vec3) (bearing int, distance float64) {
	at := v.bodyFromWorld.Apply(p.Sub(v.base)).XY()
	return int((at.Angle()/(2*math.Pi)+1)*bearingBins) % bearingBins, at.Norm()
}

// covers reports whether a point may be on one of the parts.
func (m *selfMask) covers(v *sensorPose, p geom.Vec3) bool {
	bearing, distance := v.polar(p)
	part := &m.parts[bearing]
	return part.vacated >= minVacated && part.present(v) && distance <= part.reach+v.cfg.Cell
}

// filterSelf removes the robot's own returns from a fan, and updates the self mask from them.
func (v *sensorPose) filterSelf(fan []rayReturn) []rayReturn {
	const minReturns = 2 // one may be a false match
	b, count := v.cfg.Body, 0
	ground := v.groundBelowBase(fan)
	// Rays that pass at half the sensor's height end on the ground behind, so they can prove free space.
	halfWay := (ground + v.origin.Sub(v.base).Dot(v.up)) / 2
	for _, e := range fan {
		if !v.inCircle(e.Vec3, maxPartRadii*v.radius) || v.inOutline(e.Vec3) {
			continue
		}
		height := e.Sub(v.base).Dot(v.up)
		if height <= ground+b.Limits.Step || e.Z > v.ceiling(e.XY()) {
			continue
		}
		if count++; count >= minReturns {
			bearing, distance := v.polar(e.Vec3)
			for k := range 3 { // legs swing
				v.selfMask.parts[(bearing+bearingBins+k-1)%bearingBins].observe(v, e.Vec3, distance, math.Abs(height-halfWay))
			}
		}
	}
	return slices.DeleteFunc(fan, func(e rayReturn) bool { return v.onBody(e.Vec3) })
}

// groundBelowBase returns the ground's height along the body's axis. Until the map shows that ground, which
// unmasked legs may prevent, it uses the fan's lowest nearby return.
func (v *sensorPose) groundBelowBase(fan []rayReturn) float64 {
	if !math.IsNaN(v.baseHeight) {
		return -v.baseHeight
	}
	lowest := math.Inf(1)
	for _, e := range fan {
		if e.rangeXY <= 3*v.cfg.Body.Diameter {
			lowest = min(lowest, e.Sub(v.base).Dot(v.up))
		}
	}
	return lowest
}

func (p *part) observe(v *sensorPose, at geom.Vec3, distance, offCentre float64) {
	if !p.present(v) {
		return
	}
	if p.seen = v.selfMask.odometer; p.vacated >= minVacated {
		return
	}
	p.reach = max(p.reach, distance)
	if !p.waiting || p.placed == v.selfMask.odometer && offCentre < p.offCentre {
		p.place, p.offCentre, p.placed, p.waiting = at, offCentre, v.selfMask.odometer, true
	}
}

// checkVacated tests, once the robot has moved on, whether the place where each part was is now free.
func (m *selfMask) checkVacated(v *sensorPose, r rangeFrame, travelled float64) {
	m.odometer += min(travelled, v.cfg.Body.Diameter/2)
	for i := range m.parts {
		p := &m.parts[i]
		switch moved := v.selfMask.odometer - p.placed; {
		case !p.waiting || moved < v.cfg.Body.Diameter/4:
		case v.nearOutline(p.place, 0) || r.seesPast(p.place):
			p.vacated, p.waiting = p.vacated+1, false
		case moved > v.cfg.Body.Diameter:
			*p = part{seen: p.seen}
		}
	}
}

// OwnRadius returns how far from its axis the robot has been seen to reach, if that is beyond its configured
// circle, and otherwise 0. Those parts are left out of the map, but obstacles are still inflated by only the
// configured radius.
func (m *Mapper) OwnRadius() (radius float64) {
	now := &sensorPose{cfg: &m.cfg, selfMask: &m.selfMask}
	for _, p := range m.selfMask.parts {
		if p.vacated >= minVacated && p.present(now) {
			radius = max(radius, p.reach)
		}
	}
	return radius
}
