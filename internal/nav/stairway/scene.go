package stairway

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Return is a point that a range sensor has measured, and where the sensor was.
type Return struct{ At, From geom.Vec3 }

func (r Return) distance() float64 { return r.At.Sub(r.From).Norm() }

// deviation is the range error to expect. That of a stereo or depth camera grows with the square of the range.
func (r Return) deviation() float64 {
	d := r.At.Sub(r.From)
	return 0.004 + 0.003*d.Dot(d)
}

// atHeight returns where the ray crosses a level plane. That place is free of range noise.
func (r Return) atHeight(z float64) geom.Vec2 {
	ray := r.At.Sub(r.From)
	return r.From.Add(ray.Scale((z - r.From.Z) / ray.Z)).XY()
}

func transformed(returns []Return, by geom.Pose) []Return {
	moved, turn := make([]Return, len(returns)), by.R.Matrix()
	for i, r := range returns {
		moved[i] = Return{turn.Apply(r.At).Add(by.T), turn.Apply(r.From).Add(by.T)}
	}
	return moved
}

func filter(returns []Return, keep func(Return) bool) (kept []Return) {
	for _, r := range returns {
		if keep(r) {
			kept = append(kept, r)
		}
	}
	return kept
}

// thinned returns an even sample of at most n.
func thinned(returns []Return, n int) []Return {
	if len(returns) <= n {
		return returns
	}
	sample := make([]Return, n)
	for i := range sample {
		sample[i] = returns[i*len(returns)/n]
	}
	return sample
}

// quantile sorts the values, of which there must be some.
func quantile(values []float64, share float64) float64 {
	slices.Sort(values)
	return values[int(share*float64(len(values)-1)+0.5)]
}

// Scene is what a robot that stands on a level floor sees.
type Scene struct {
	// returns are in a frame on the floor under the robot, with x along its heading.
	returns        []Return
	worldFromScene geom.Pose
}

// floorTolerance is how far a point of a floor may lie from its plane.
const floorTolerance = 0.025

// NewScene finds the floor in returns that are in the world frame. It fails unless the floor is level.
//
// A sensor's mounting may be off by a degree or two, which is a centimetre in each step's rise. The scene
// therefore takes its level from the floor, and not from gravity.
func NewScene(returns []Return, worldFromBody geom.Pose) (Scene, bool) {
	const mostTilt = 5 * geom.Degree
	frame := geom.Pose{R: geom.FromEuler(0, 0, worldFromBody.R.Yaw()), T: worldFromBody.T}
	returns = transformed(returns, frame.Inverse())
	plane, found := fitFloor(returns)
	if !found || plane.XY().Norm() > mostTilt {
		return Scene{}, false
	}
	eye := returns[len(returns)-1].From
	level := geom.Pose{R: geom.Exp(geom.Vec3{X: -plane.Y, Y: plane.X})}
	level.T = eye.Sub(level.R.Apply(eye))
	height := level.Apply(geom.Vec3{Z: plane.Z}).Z
	level.T.Z, frame.T.Z = level.T.Z-height, frame.T.Z+height
	return Scene{transformed(returns, level), frame}, true
}

// Floor returns the floor's height in the world.
func (s Scene) Floor() float64 { return s.worldFromScene.T.Z }

// Eye returns where the sensor is: ahead of the robot's base, and above the floor.
func (s Scene) Eye() geom.Vec3 { return s.returns[len(s.returns)-1].From }

// fitFloor returns the plane z = X·x + Y·y + Z that continues the ground nearest to the robot.
func fitFloor(returns []Return) (plane geom.Vec3, found bool) {
	const lowest, highest, reach, fewest = -0.8, 0.1, 2, 40
	low := thinned(filter(returns, func(r Return) bool { return r.At.Z > lowest && r.At.Z < highest && r.At.XY().Norm() < reach }), 3000)
	if len(low) < fewest {
		return plane, false
	}
	var distances, heights []float64
	for _, r := range low {
		distances = append(distances, r.At.XY().Norm())
	}
	near := quantile(distances, 0.1)
	for _, r := range low {
		if r.At.XY().Norm() <= near {
			heights = append(heights, r.At.Z)
		}
	}
	plane.Z, _ = densest(heights, 2*floorTolerance)
	for _, tolerance := range []float64{1.5 * floorTolerance, floorTolerance, floorTolerance / 2, floorTolerance / 2} {
		// A weak prior keeps the plane level along any direction in which little floor is seen.
		normal, sum, count := geom.Mat3{{0.02}, {0, 0.02}}, geom.Vec3{}, 0
		for _, r := range low {
			if p := (geom.Vec3{X: r.At.X, Y: r.At.Y, Z: 1}); math.Abs(plane.Dot(p)-r.At.Z) < tolerance {
				normal, sum, count = normal.Add(geom.Outer(p, p)), sum.Add(p.Scale(r.At.Z)), count+1
			}
		}
		if count < fewest {
			return plane, false
		}
		plane = normal.Solve(sum)
	}
	return plane, true
}

// densest returns the median and the number of the values in the fullest window of a width. It sorts them.
func densest(values []float64, width float64) (middle float64, count int) {
	slices.Sort(values)
	for first, last := 0, 0; last < len(values); last++ {
		for values[last]-values[first] > width {
			first++
		}
		if last-first >= count {
			middle, count = values[(first+last)/2], last-first+1
		}
	}
	return middle, count
}

// Obstruction returns how far ahead of the robot's base the floor is first blocked or missing, in a lane of some
// width along its heading. It is +Inf if nothing of the kind is seen.
func (s Scene) Obstruction(width, height float64) float64 {
	const bump, fewest = 0.08, 12
	var distances []float64
	for _, r := range s.returns {
		at := r.At.XY()
		if r.At.Z < -bump {
			at = r.atHeight(0)
		}
		if math.Abs(r.At.Z) > bump && r.At.Z < height && at.X > 0 && math.Abs(at.Y) < width/2 {
			distances = append(distances, at.X)
		}
	}
	if slices.Sort(distances); len(distances) < fewest {
		return math.Inf(1)
	}
	return distances[fewest-1]
}
