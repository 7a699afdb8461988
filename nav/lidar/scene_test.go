package lidar

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// scene returns how far along a unit ray the first thing lies.
type scene func(from, direction geom.Vec3) float64

// boxes is made of solids, each given as its two ends in x, y and z.
func boxes(solids ...[6]float64) scene {
	return func(from, direction geom.Vec3) float64 {
		nearest := math.Inf(1)
		for _, solid := range solids {
			enter, leave := 0.0, nearest
			for axis := range int32(3) {
				a, b := (solid[2*axis]-along(&from, axis))/along(&direction, axis), (solid[2*axis+1]-along(&from, axis))/along(&direction, axis)
				enter, leave = max(enter, min(a, b)), min(leave, max(a, b))
			}
			if enter < leave {
				nearest = enter
			}
		}
		return nearest
	}
}

// The LIDAR starts at the origin, 0.6 m above the floor.
var (
	floor       = [6]float64{-99, 99, -99, 99, -2, -0.6}
	left, right = [6]float64{-99, 99, 2, 3, -1, 2}, [6]float64{-99, 99, -4, -3, -1, 2}
	front, back = [6]float64{9, 10, -9, 9, -1, 2}, [6]float64{-5, -4, -9, 9, -1, 2}

	openField = boxes(floor)
	corridor  = boxes(floor, left, right)
	room      = boxes(floor, left, right, front, back)
)

// boulders are balls that lie on the floor, with no flat side.
func boulders(from, direction geom.Vec3) float64 {
	nearest := openField(from, direction)
	for n := range 14 {
		at := geom.Heading(2.4 * float64(n)).Scale(2 + 0.15*float64(n))
		offset := geom.Vec3{X: at.X, Y: at.Y, Z: -0.4}.Sub(from)
		ahead := offset.Dot(direction)
		if inside := square(0.35) - offset.Dot(offset) + square(ahead); inside > 0 && ahead > 0 {
			nearest = min(nearest, ahead-math.Sqrt(inside))
		}
	}
	return nearest
}

const sweepTime = 0.1 // seconds

func at(seconds float64) sensor.Time { return sensor.Time(math.Round(seconds * float64(time.Second))) }

// scan returns the sweep that starts at some time, of 16 beams 3° apart whose
// ranges have an error of 1.5 cm.
func (s scene) scan(start float64, worldFromLidar func(seconds float64) geom.Pose) sensor.Scan {
	const firings = 360
	scan, random := sensor.Scan{Time: at(start)}, rand.New(rand.NewPCG(1, math.Float64bits(start)))
	for firing := range firings {
		offset := sweepTime * float64(firing) / firings
		pose := worldFromLidar(start + offset)
		for beam := range 16 {
			ray := geom.FromEuler(0, float64(30-3*beam)*geom.Degree, float64(firing)*geom.Degree).Apply(geom.Vec3{X: 1})
			if length := s(pose.T, pose.R.Apply(ray)); length < 30 {
				scan.Points = append(scan.Points, ray.Scale(length+0.015*random.NormFloat64()))
				scan.Offsets = append(scan.Offsets, float32(offset))
			}
		}
	}
	return scan
}

// from returns a sweep taken at rest. Each moment has its own noise.
func (s scene) from(pose geom.Pose, moment float64) []geom.Vec3 {
	return s.scan(moment, func(float64) geom.Pose { return pose }).Points
}
