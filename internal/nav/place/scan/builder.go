// Package scan recognises places by LIDAR.
//
// A signature is the last few sweeps as a cloud of surfels, with a range image of the free space around the
// sensor. An index retrieves signatures by a polar descriptor, after Kim and Kim's "Scan Context".
// Two signatures are aligned by Olson's correlative scan matching on their walls, and then by point-to-plane
// ICP. The result is verified by visibility: a surface of one signature must not lie where the other saw
// free space.
package scan

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	maxSweeps      = 8
	maxSweepPoints = 10_000
	// Returns from beyond maxRange metres are too sparse to be of use.
	maxRange = 80
)

// Builder is a bounded local map of the recent sweeps. It is not safe for concurrent use. It trusts the poses
// that it is given, so start a new one when odometry loses its track.
type Builder struct {
	diameter float64
	sweeps   []sweep // the oldest first
}

// sweep is a sample of one sweep's returns, in the sensor's frame.
type sweep struct {
	points          []point
	worldFromSensor geom.Pose
	medianRange     float64
}

// NewBuilder returns an empty local map for a robot of the given size.
func NewBuilder(robotDiameter float64) *Builder { return &Builder{diameter: robotDiameter} }

// Add takes a de-skewed sweep, in the sensor's frame. It does not keep the slice.
func (b *Builder) Add(points []geom.Vec3, worldFromSensor geom.Pose) {
	if !finite(worldFromSensor) {
		return
	}
	s := sample(points, b.diameter/2)
	if len(s.points) == 0 {
		return
	}
	s.worldFromSensor = worldFromSensor
	if b.sweeps = append(b.sweeps, s); len(b.sweeps) > maxSweeps {
		i := b.leastUseful()
		b.sweeps = slices.Delete(b.sweeps, i, i+1)
	}
}

// leastUseful returns the first sweep that was taken from nearly the same pose as the one before it, or else
// the oldest. The map then spans a few diameters of travel at any speed.
func (b *Builder) leastUseful() int {
	const turn = 30 * geom.Degree
	for i := 1; i < len(b.sweeps)-1; i++ {
		moved := b.sweeps[i-1].worldFromSensor.Inverse().Mul(b.sweeps[i].worldFromSensor)
		if moved.T.Norm() < b.diameter/2 && moved.R.Angle() < turn {
			return i
		}
	}
	return 0
}

// sample keeps about maxSweepPoints returns at most, from outside the robot's body. It prefers far returns,
// since the near ones are dense.
func sample(points []geom.Vec3, bodyRadius float64) (s sweep) {
	const trialPoints = 500
	usable := func(squared float64) bool { return squared > bodyRadius*bodyRadius && squared < maxRange*maxRange }
	ranges, trials := make([]float64, 0, trialPoints), min(trialPoints, len(points))
	for n := range trials {
		p := points[int((float64(n)+dither(n))*float64(len(points))/float64(trials))]
		if squared := p.Dot(p); usable(squared) {
			ranges = append(ranges, math.Sqrt(squared))
		}
	}
	if len(ranges) == 0 {
		return s
	}
	s.medianRange = quantile(ranges, 0.5)
	far, total := 2*s.medianRange, 0.0
	for _, r := range ranges {
		total += min(r, far) * float64(len(points)) / float64(trials)
	}
	s.points = make([]point, 0, min(len(points), maxSweepPoints*11/10))
	for i, p := range points {
		squared, least := p.Dot(p), dither(i)*total/maxSweepPoints
		if usable(squared) && (len(points) <= maxSweepPoints || least < far && least*least < squared) && len(s.points) < cap(s.points) {
			s.points = append(s.points, pointOf(p))
		}
	}
	return s
}

// Signature describes the place around a pose of the body, which should be about that of the newest sweep. It
// returns nil if there is too little to recognise, as in an open field.
func (b *Builder) Signature(worldFromBody geom.Pose) *Signature {
	if len(b.sweeps) == 0 || !finite(worldFromBody) {
		return nil
	}
	levelFromBody := geom.Level(worldFromBody.R.Inverse().Apply(geom.Vec3{Z: 1}))
	levelFromWorld := geom.Pose{R: levelFromBody}.Mul(worldFromBody.Inverse())
	var clouds []cloud
	var medians []float64
	for _, s := range slices.Backward(b.sweeps) {
		levelFromSensor := levelFromWorld.Mul(s.worldFromSensor)
		if levelFromSensor.T.Norm() > min(maxRange, max(maxSweeps*b.diameter, 2*s.medianRange)) {
			break // the robot has been moved since
		}
		clouds, medians = append(clouds, s.placed(levelFromSensor)), append(medians, s.medianRange)
	}
	if len(clouds) == 0 {
		return nil
	}
	s := &Signature{levelFromBody: levelFromBody, free: newRangeImage(clouds[0])}
	var grid *voxelGrid
	grid, s.resolution = voxelise(clouds, quantile(medians, 0.5))
	s.surfels = grid.surfels(s.free, s.resolution)
	if !s.complete() {
		return nil
	}
	return s
}

// cloud is a sweep in a signature's level frame.
type cloud struct {
	points []point
	sensor point
}

func (s sweep) placed(levelFromSensor geom.Pose) cloud {
	move := transformOf(levelFromSensor)
	c := cloud{make([]point, len(s.points)), move.shift}
	for i, p := range s.points {
		c.points[i] = move.apply(p)
	}
	return c
}
