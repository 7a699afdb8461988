package terrain

import (
	"iter"
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// rangeFrame is one frame from a range sensor. It hides the kind of sensor from the rest of mapping. Points are
// in the world frame.
type rangeFrame interface {
	// traceGround gives a sample to each cell in range whose surface it shows.
	traceGround(l geom.Lattice, out *window[sample])
	// fans yields the returns one fan at a time, without the robot's own. A fan is the rays in one vertical
	// plane, lowest first. Each slice is valid until the next is yielded.
	fans() iter.Seq[[]rayReturn]
	// sampleAt returns a point as a measurement of height.
	sampleAt(p geom.Vec3) sample
	// inView reports whether a point would show, if nothing hid it.
	inView(p geom.Vec3) bool
	// seesPast is the free-space test: it reports whether the sensor clearly sees something behind a point.
	seesPast(p geom.Vec3) bool
}

// rayReturn is the point where one ray ended.
type rayReturn struct {
	geom.Vec3
	rangeXY       float64 // the horizontal distance from the sensor
	gradient      float64 // the ray's rise over its run; set only for a LIDAR
	area          float64 // of the surface that it stands for
	relativeError float64 // the standard deviation of the range, divided by the range
}

// sample is one frame's measurement of the height of one cell.
type sample struct {
	height, variance float32
	// underside is how far down the topmost thing in the cell was seen to reach.
	underside float32
	// hidden is how much higher the surface may reach, unseen between two beams.
	hidden float32
}

// sensorPose is where the sensor and the body were for one frame, with the limits that decide which of its
// points are terrain.
type sensorPose struct {
	cfg      *Config
	origin   geom.Vec3
	maxRange float64
	// sharpRange is how far off a face is placed to within a cell. There a camera's depth error is a third of its limit.
	// It is never less than the distance at which the robot stops before a wall, or the wall would stay in doubt.
	sharpRange float64
	// fanAngle is the width of a fan, where that may be more than a cell.
	fanAngle float64
	base     geom.Vec3
	up       geom.Vec3 // the body's axis
	radius   float64   // of the circle about that axis that holds the robot
	// baseHeight is the height of the base above the ground, or NaN until the map has shown it.
	baseHeight float64
	// tiltError is the standard deviation of the sensor's tilt, in addition to the pose's usual error.
	tiltError float64

	bodyFromWorld geom.Mat3
	selfMask      *selfMask
}

func (m *Mapper) newSensorPose(worldFromBody geom.Pose, origin geom.Vec3, reach float64) *sensorPose {
	return &sensorPose{
		cfg: &m.cfg, origin: origin, maxRange: reach, baseHeight: m.baseHeight,
		sharpRange: max(reach/math.Sqrt(3), 1.5*m.cfg.Body.Diameter),
		radius:     m.cfg.Body.Circumscribed(), base: worldFromBody.T, up: worldFromBody.R.Apply(geom.Vec3{Z: 1}),
		bodyFromWorld: worldFromBody.R.Inverse().Matrix(), selfMask: &m.selfMask,
	}
}

// sampleAlong returns a point as a height sample, given the relative error of its range. A range error moves
// the point vertically, and also sideways, which changes its height over sloping ground.
func (v *sensorPose) sampleAlong(p geom.Vec3, relativeError float64) sample {
	const typicalSlope, baseTiltError = 0.2, 0.2 * geom.Degree
	ray := p.Sub(v.origin)
	run := ray.XY().Norm()
	variance := square(relativeError*ray.Z) + square(relativeError*run*typicalSlope) + square(run*baseTiltError) + square(run*v.tiltError)
	return sample{height: float32(p.Z), variance: float32(variance), underside: float32(p.Z)}
}

// headroom is the clearance that the robot needs: its height plus half the step limit. The extra half step
// takes in enough of a vertical face to detect it.
func (v *sensorPose) headroom() float64 { return v.cfg.Body.Height + v.cfg.Body.Limits.Step/2 }

// ceiling is the height above which nothing at a place is terrain, if the
// ground under the robot goes on as it is or levels out.
func (v *sensorPose) ceiling(at geom.Vec2) float64 {
	climb := -v.up.XY().Dot(at.Sub(v.base.XY())) / max(v.up.Z, 0.5)
	return max(v.origin.Z, v.level()+v.headroom()) + max(0, climb)
}

// level is the height of the ground under the robot.
func (v *sensorPose) level() float64 {
	if math.IsNaN(v.baseHeight) {
		return v.origin.Z - 0.75*v.cfg.Body.Height // sensors tend to be near the top
	}
	return v.base.Z - v.baseHeight
}

// floor is the height below which no ground is sought.
func (v *sensorPose) floor() float64 { return v.origin.Z - v.maxRange }

// inRange reports whether a place is near enough to be mapped.
func (v *sensorPose) inRange(at geom.Vec2) bool { return v.within(at, v.maxRange) }

func (v *sensorPose) within(at geom.Vec2, distance float64) bool {
	offset := at.Sub(v.origin.XY())
	return offset.Dot(offset) <= distance*distance
}

// onBody reports whether a point may be part of the robot: a leg, a wheel or a
// bumper.
func (v *sensorPose) onBody(p geom.Vec3) bool {
	return v.inCircle(p, maxPartRadii*(v.radius+v.cfg.Cell)) && (v.inOutline(p) || v.selfMask.covers(v, p))
}

// inOutline reports whether a point is within the robot's footprint, with a cell to spare for the error of its depth.
func (v *sensorPose) inOutline(p geom.Vec3) bool { return v.nearOutline(p, v.cfg.Cell) }

// nearOutline reports whether a point is within some distance of the robot's footprint.
func (v *sensorPose) nearOutline(p geom.Vec3, distance float64) bool {
	return v.inCircle(p, v.radius+distance) && v.cfg.Body.DistanceTo(v.bodyFromWorld.Apply(p.Sub(v.base)).XY()) <= distance
}

// inCircle reports whether a point is within some distance of the body's axis.
func (v *sensorPose) inCircle(p geom.Vec3, radius float64) bool {
	offset := p.Sub(v.base)
	return offset.Dot(offset)-square(offset.Dot(v.up)) <= square(radius)
}

// box returns the cells that a frame may change.
func (v *sensorPose) box(l geom.Lattice) geom.Box {
	return geom.BoxAt(l.IndexOf(v.origin.XY())).Grow(2 + int(math.Ceil(dropRangeFactor*v.maxRange/l.Cell)))
}

func above(at geom.Vec2, height float64) geom.Vec3 { return geom.Vec3{X: at.X, Y: at.Y, Z: height} }

func square(v float64) float64 { return v * v }

// estimateBaseHeight updates a low-pass estimate of the base's height above the ground under it.
func (m *Mapper) estimateBaseHeight(base geom.Vec3) {
	const gain = 0.2
	var sum, count float64
	for i := range geom.BoxAt(m.current.lattice.IndexOf(base.XY())).Grow(int(m.cfg.radius() / 2)).Cells() {
		if cell := m.current.At(i); cell.Seen() && cell.Danger <= 1 && !cell.Assumed && m.recentEnough(m.estimates.at(i)) {
			sum, count = sum+float64(cell.Height), count+1
		}
	}
	if count == 0 {
		return
	}
	if baseHeight := base.Z - sum/count; math.IsNaN(m.baseHeight) {
		m.baseHeight = baseHeight
	} else {
		m.baseHeight += gain * (baseHeight - m.baseHeight)
	}
}
